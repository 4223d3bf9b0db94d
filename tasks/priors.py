"""Training priors: build each listed corpus, and hand all their aligned takes to each trainer."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import TextIO

from ..configs.errors import VoicewrightError
from ..configs.priors import SUFFIX
from ..configs.priors.listing import ListedCorpus
from ..configs.settings import suggest
from ..corpora import read_corpus
from ..pipeline.inventories import units
from ..pipeline.prosody import prior as prosody_prior
from ..pipeline.records import AlignedCorpus
from ..runtime.formats.files import replacing
from ..runtime.voicefile.archive import Section, write_archive
from .building import build
from .cache.ledger import Ledger
from .cache.results import open_corpus

TRAINERS: Mapping[str, Callable[[Sequence[AlignedCorpus]], Section]] = {
    "units": units.train_prior,
    "prosody": prosody_prior.train_prior,
}
"""Each makes the file NAME.prior, whose section NAME is what it returns."""
CHEAPEST_ENGINE = "diphone"
"""A build must make a voice, though only its aligned takes are wanted."""


def without_speakers(
    listed: Mapping[str, ListedCorpus], speakers: Collection[str]
) -> dict[str, ListedCorpus]:
    known = dict.fromkeys(corpus.speaker for corpus in listed.values())
    for speaker in speakers:
        if speaker not in known:
            raise VoicewrightError(f"no listed corpus has the speaker {speaker!r}. {suggest(speaker, known)}")
    kept = {name: corpus for name, corpus in listed.items() if corpus.speaker not in speakers}
    if not kept:
        raise VoicewrightError("no corpus is left to train on. List more, or leave fewer speakers out.")
    return kept


def aligned_corpora(
    listed: Mapping[str, ListedCorpus], folder: Path, work: Path, *, reuse: bool, progress: TextIO | None
) -> list[AlignedCorpus]:
    """Build `folder/NAME` in `work/NAME`. With `reuse`, a finished build there is taken as it is."""
    unbuilt = [name for name in listed if not (reuse and Ledger.of(work / name).selection)]
    if missing := [name for name in unbuilt if not (folder / name).is_dir()]:
        raise VoicewrightError(
            f"{folder}: holds no folder {', '.join(missing)}. Put each listed corpus there, or a link to it."
        )
    for name in unbuilt:
        corpus, source = listed[name], folder / name
        if corpus.takes or corpus.unspoken:
            source = copy_takes(source, work / f"{name}.takes", corpus.takes, corpus.unspoken)
        build(source, lang=corpus.lang, out=work / name, engines=[CHEAPEST_ENGINE], progress=progress)
    return [open_corpus(work / name) for name in listed]


def copy_takes(source: Path, target: Path, count: int | None, unspoken: str = "") -> Path:
    """Make a corpus of another's first takes, with only their sound and text."""
    takes = [take for take in read_corpus(source).takes if take.text and not take.span][:count]
    if not takes:
        raise VoicewrightError(f"{source}: has no takes with text in files of their own. Use it whole.")
    (target / "wav").mkdir(parents=True, exist_ok=True)
    for take in takes:
        shutil.copyfile(take.audio, target / "wav" / (take.id + take.audio.suffix))
    dropped = dict.fromkeys(map(ord, unspoken + "|"))
    lines = (f"{take.id}|{take.text.translate(dropped)}\n" for take in takes)
    (target / "metadata.csv").write_text("".join(lines), encoding="utf-8")
    return target


def write_prior(
    name: str, corpora: Sequence[AlignedCorpus], listed: Mapping[str, ListedCorpus], out: Path
) -> Path:
    """Train one prior, and write it in the folder `out` with its credit."""
    credit = "\n".join(dict.fromkeys(corpus.credit for corpus in listed.values()))
    sections = {name: TRAINERS[name](corpora), "credit": Section({"text": credit})}
    with replacing(out / (name + SUFFIX)) as file:
        write_archive(file, sections)
    return out / (name + SUFFIX)
