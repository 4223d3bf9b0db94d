"""Stages that settle which takes, and which of their phones, the voice may use."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from ...configs.errors import VoicewrightError
from ...configs.sections.voice import Stretch
from ...pipeline.records import AlignedCorpus, AlignedTake, Alignment, Analysis
from ...runtime.quantities import Flags, Ints, Seconds
from ...runtime.voicefile.archive import Section
from ..results import Entry, aligned_takes, analysis_of, phoneset_of, placed_of, selection_section, speaker_of
from ..store import Key, Result, Store

REASONS_SHOWN = 20
OVERLAP: Seconds = 0.002
"""A stretch must reach this far into a phone to exclude it, since `say --explain` rounds its times."""


def fit_classifier(store: Store, entries: Sequence[Entry], aligner: Key, speaker: Key) -> Result:
    from ...pipeline.quality import classifier

    corpus = _pruned(store, _aligned(store, entries)[0], aligner, speaker)
    return {"classifier": classifier.fit_classifier(corpus), "phoneset": store.read(aligner)["phoneset"]}


def classify(store: Store, entry: Entry, classifier: Key) -> Result:
    """Which of the take's phones do not sound like their label's type of signal."""
    judge = store.load(classifier, _judge_of)
    places: Ints = np.zeros(0, np.int64)
    judged = 0
    if judge and not store.fault(entry.alignment):
        places, judged = judge(
            analysis_of(store, entry.analysis), placed_of(store, entry.alignment).alignment
        )
    return {"doubts": Section({"judged": judged}, {"places": places})}


def _judge_of(store: Store, key: Key) -> Callable[[Analysis, Alignment], tuple[Ints, int]] | None:
    from ...pipeline.quality.classifier import Classifier, disagreement

    if store.fault(key):
        return None
    classifier = Classifier.from_section(store.read(key)["classifier"])
    return partial(disagreement, classifier, phoneset=phoneset_of(store, key))


def select(
    store: Store,
    entries: Sequence[Entry],
    doubts: Mapping[str, Key],
    aligner: Key,
    speaker: Key,
    carriers: bool,
    unwanted: Sequence[Stretch],
) -> Result:
    from ...pipeline.quality.suspects import rank_suspects

    entries, faults = _aligned(store, entries)
    corpus = replace(_pruned(store, entries, aligner, speaker), carriers=carriers)
    doubted = {entry.id: store.read(doubts[entry.id])["doubts"] for entry in entries}
    suspects = rank_suspects(
        corpus, {take: (d.arrays["places"], d.meta["judged"]) for take, d in doubted.items()}
    )
    spoilt = {suspect.id: list(suspect.spoilt) for suspect in suspects}
    usable, seconds, diphones = [], 0.0, set()
    for take in corpus.takes:
        take.usable[spoilt.get(take.id, [])] = False
        take.usable[_overlapped(take, unwanted)] = False
        usable.append(take.usable)
        seconds += take.analysis.duration
        diphones |= _usable_diphones(take)
    findings = {
        "faults": faults,
        "suspects": [{"id": suspect.id, "reason": suspect.reason} for suspect in suspects],
        "used": len(entries),
        "seconds": round(seconds, 2),
        "diphones": sorted(diphones),
    }
    return {"selection": selection_section(corpus, entries, usable), "findings": Section(findings)}


def _aligned(store: Store, entries: Sequence[Entry]) -> tuple[list[Entry], dict[str, str]]:
    """The takes that could be aligned, and why each of the others could not."""
    faults = {entry.id: cause for entry in entries if (cause := store.fault(entry.alignment))}
    if len(faults) == len(entries):
        raise nothing_usable(f"{take}: {cause}" for take, cause in faults.items())
    return [entry for entry in entries if entry.id not in faults], faults


def _pruned(store: Store, entries: Sequence[Entry], aligner: Key, speaker: Key) -> AlignedCorpus:
    from ...pipeline.quality.pruning import usable_phones

    phoneset = phoneset_of(store, aligner)
    usable = usable_phones([store.load(entry.alignment, placed_of).alignment for entry in entries], phoneset)
    return AlignedCorpus(aligned_takes(store, entries, usable), phoneset, speaker_of(store, speaker))


def nothing_usable(reasons: Iterable[str]) -> VoicewrightError:
    return VoicewrightError("\n  ".join(["no take can be used:", *islice(reasons, REASONS_SHOWN)]))


def _overlapped(take: AlignedTake, stretches: Sequence[Stretch]) -> Flags:
    edges = take.alignment.edges + take.analysis.offset
    hit = np.zeros(len(edges) - 1, dtype=bool)
    for stretch in stretches:
        if stretch.take == take.id:
            margin = min(OVERLAP, (stretch.end - stretch.start) / 3)
            hit |= (edges[:-1] < stretch.end - margin) & (edges[1:] > stretch.start + margin)
    return hit


def _usable_diphones(take: AlignedTake) -> set[str]:
    phones = take.alignment.utterance.phones
    return {f"{phones[n]}-{phones[n + 1]}" for n in np.flatnonzero(take.usable[:-1] & take.usable[1:])}
