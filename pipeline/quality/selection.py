"""Settling which phones of an aligned corpus the engines may use."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...configs.sections.voice import Stretch
from ...runtime.quantities import Flags, Seconds
from ..records import AlignedCorpus, AlignedTake, Doubts, Selection
from .suspects import rank_suspects

OVERLAP: Seconds = 0.002
"""A stretch must reach this far into a phone to exclude it, since `say --explain` rounds its times."""


def select_phones(
    corpus: AlignedCorpus, doubts: Mapping[str, Doubts], unwanted: Sequence[Stretch]
) -> tuple[list[Flags], Selection]:
    """For each take, its usable phones less those that a suspect's fault spoils or the user has excluded."""
    disagreements = {take: (np.array(each.places, np.int64), each.judged) for take, each in doubts.items()}
    suspects = rank_suspects(corpus, disagreements)
    spoilt = {suspect.id: list(suspect.spoilt) for suspect in suspects}
    usable, seconds, diphones = [], 0.0, set()
    for take in corpus.takes:
        flags = take.usable & ~_overlapped(take, unwanted)
        flags[spoilt.get(take.id, [])] = False
        usable.append(flags)
        seconds += take.analysis.duration
        phones = take.alignment.utterance.phones
        diphones |= {f"{phones[n]}-{phones[n + 1]}" for n in np.flatnonzero(flags[:-1] & flags[1:])}
    reasons = [(suspect.id, suspect.reason) for suspect in suspects]
    return usable, Selection(len(usable), round(seconds, 2), sorted(diphones), reasons)


def _overlapped(take: AlignedTake, stretches: Sequence[Stretch]) -> Flags:
    edges = take.alignment.edges + take.analysis.offset
    hit = np.zeros(len(edges) - 1, dtype=bool)
    for stretch in stretches:
        if stretch.take == take.id:
            margin = min(OVERLAP, (stretch.end - stretch.start) / 3)
            hit |= (edges[:-1] < stretch.end - margin) & (edges[1:] > stretch.start + margin)
    return hit
