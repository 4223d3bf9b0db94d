"""Stored results as the records that the pipeline works on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar, overload

import numpy as np

from ..configs.errors import VoicewrightError
from ..pipeline.records import AlignedCorpus, AlignedTake, Alignment, Analysis, Speaker
from ..runtime.linguistics.phones import Phone, PhoneSet
from ..runtime.quantities import Flags
from ..runtime.voicefile.archive import Section
from .ledger import Ledger
from .store import DamagedResult, Key, Store

if TYPE_CHECKING:
    from ..pipeline.transcripts import Transcript
    from ..runtime.text.language import Language

Row = TypeVar("Row")
Item = TypeVar("Item")


class Entry(NamedTuple):
    """Where an aligned take's results are."""

    id: str
    analysis: Key
    alignment: Key


class Placed(NamedTuple):
    alignment: Alignment
    targets: tuple[tuple[str, str], ...]


class OnDemand(Sequence[Item]):
    """Items that are read when asked for, so that hours of audio are never in memory at once."""

    def __init__(self, read: Callable[[Row], Item], rows: Sequence[Row]) -> None:
        self._items = [partial(read, row) for row in rows]

    def __len__(self) -> int:
        return len(self._items)

    @overload
    def __getitem__(self, place: int) -> Item: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Item]: ...
    def __getitem__(self, place: int | slice) -> Item | Sequence[Item]:
        if isinstance(place, slice):
            return OnDemand(lambda read: read(), self._items[place])
        return self._items[place]()


def open_corpus(out: Path) -> AlignedCorpus:
    """The aligned takes behind the voice that was last built in `out`."""
    store, selection = Store(out), Ledger.of(out).selection
    if not selection:
        raise VoicewrightError(f"{out}: holds no finished build. Give the folder that `build --out` wrote.")

    def guarded(read: Callable[[], Item]) -> Item:
        try:
            return read()
        except DamagedResult as error:
            raise VoicewrightError(f"{store.root}: is incomplete. Run the build again.") from error

    corpus = guarded(lambda: corpus_of(store, selection))
    takes = OnDemand(lambda n: guarded(lambda: corpus.takes[n]), range(len(corpus.takes)))
    return AlignedCorpus(takes, corpus.phoneset, corpus.speaker, corpus.carriers)


def selection_section(corpus: AlignedCorpus, entries: Sequence[Entry], usable: Sequence[Flags]) -> Section:
    """What `corpus_of` opens."""
    phones, speaker = phoneset_to_json(corpus.phoneset), asdict(corpus.speaker)
    meta = {"takes": entries, "phones": phones, "speaker": speaker, "carriers": corpus.carriers}
    return Section(
        meta, {"usable": np.concatenate(usable), "ends": np.cumsum([len(flags) for flags in usable])}
    )


def corpus_of(store: Store, selection: Key) -> AlignedCorpus:
    section = store.read(selection)["selection"]
    meta, usable = section.meta, np.split(section.arrays["usable"], section.arrays["ends"][:-1])
    takes = aligned_takes(store, [Entry(*row) for row in meta["takes"]], usable)
    return AlignedCorpus(
        takes, phoneset_from_json(meta["phones"]), Speaker(**meta["speaker"]), meta["carriers"]
    )


def aligned_takes(store: Store, entries: Sequence[Entry], usable: Sequence[Flags]) -> Sequence[AlignedTake]:
    def read(number: int) -> AlignedTake:
        entry = entries[number]
        alignment, targets = store.load(entry.alignment, placed_of)
        return AlignedTake(entry.id, analysis_of(store, entry.analysis), alignment, usable[number], targets)

    return OnDemand(read, range(len(entries)))


def analysis_of(store: Store, key: Key) -> Analysis:
    """Each array is copied out of the file's bytes, so that keeping a pitch track does not keep the audio."""
    section = store.read(key)["analysis"]
    return Analysis.from_section(Section(section.meta, {n: a.copy() for n, a in section.arrays.items()}))


def placed_of(store: Store, key: Key) -> Placed:
    result = store.read(key)
    return Placed(
        Alignment.from_section(result["alignment"]), tuple(map(tuple, result["targets"].meta["diphones"]))
    )


def transcript_of(store: Store, key: Key) -> Transcript:
    from ..pipeline.transcripts import Transcript

    return Transcript.from_section(store.read(key)["transcript"])


def speaker_of(store: Store, key: Key) -> Speaker:
    return Speaker(**store.read(key)["speaker"].meta)


def language_of(store: Store, key: Key) -> Language:
    from ..runtime.text.language import Language

    return Language.from_section(store.read(key)["language"])


def phoneset_to_json(phoneset: PhoneSet) -> list[tuple[str, str, list[str]]]:
    return [(phone.name, phone.ipa, sorted(phone.features)) for phone in phoneset.phones]


def phoneset_from_json(rows: Sequence[tuple[str, str, list[str]]]) -> PhoneSet:
    return PhoneSet(Phone(name, ipa, frozenset(features)) for name, ipa, features in rows)


def phoneset_of(store: Store, key: Key) -> PhoneSet:
    return phoneset_from_json(store.read(key)["phoneset"].meta["phones"])
