"""Stored results as the records that the pipeline works on."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, astuple, dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ...configs.errors import VoicewrightError
from ...pipeline.records import (
    AlignedCorpus,
    AlignedTake,
    Alignment,
    Analysis,
    Epochs,
    OnDemand,
    Speaker,
    Treatment,
)
from ...runtime.linguistics.phones import Phone, PhoneSet
from ...runtime.quantities import Flags
from ...runtime.voicefile.archive import Section
from .ledger import Ledger
from .store import DamagedResult, Key, Result, Store

T = TypeVar("T")


class Entry(NamedTuple):
    """Where an aligned take's results are."""

    id: str
    epochs: Key
    alignment: Key


@dataclass(frozen=True)
class Selected:
    """The takes of an aligned corpus."""

    entries: Sequence[Entry]
    carriers: bool


@dataclass(frozen=True)
class Phones:
    rows: Sequence[tuple[str, str, list[str]]]
    """Each one's name, IPA and features."""

    @classmethod
    def of(cls, phoneset: PhoneSet) -> Phones:
        return cls([(phone.name, phone.ipa, sorted(phone.features)) for phone in phoneset.phones])


def sections(*records: Any) -> dict[str, Section]:
    """Dataclasses of JSON values as part of a result, each under the name of its class."""
    return {type(each).__name__: Section(asdict(each)) for each in records}


def record(result: Result, kind: type[T]) -> T:
    return kind(**result[kind.__name__].meta)


def files_result(files: Mapping[str, bytes]) -> Result:
    """Files that are to be published, by their paths in their folder."""
    return {"files": Section(arrays={name: np.frombuffer(data, np.uint8) for name, data in files.items()})}


def files_of(store: Store, key: Key) -> dict[str, bytes]:
    return {name: data.tobytes() for name, data in store.read(key)["files"].arrays.items()}


def speaker_of(store: Store, key: Key) -> Speaker:
    return record(store.read(key), Speaker)


def phoneset_of(store: Store, key: Key) -> PhoneSet:
    rows = record(store.read(key), Phones).rows
    return PhoneSet(Phone(name, ipa, frozenset(features)) for name, ipa, features in rows)


def analysis_of(store: Store, epochs: Key) -> Analysis:
    """The tracks are copied out of the file's bytes, so that keeping one does not keep the audio."""
    source, marks = store.load(epochs, _epochs_of)
    section = store.read(source)["analysis"]
    arrays = {name: array if name == "samples" else array.copy() for name, array in section.arrays.items()}
    own_marks = replace(marks, marks=marks.marks.copy(), voiced=marks.voiced.copy())
    return Analysis.from_section(Section(section.meta, arrays)).with_epochs(own_marks)


def _epochs_of(store: Store, key: Key) -> tuple[Key, Epochs]:
    result = store.read(key)
    return result["source"].meta["key"], Epochs.from_section(result["epochs"])


def alignment_of(store: Store, key: Key) -> tuple[Alignment, tuple[tuple[str, str], ...]]:
    """With the diphones that the take was recorded for."""
    result = store.read(key)
    return Alignment.from_section(result["alignment"]), tuple(map(tuple, result["targets"].meta["diphones"]))


def aligned_takes(store: Store, entries: Sequence[Entry], usable: Sequence[Flags]) -> Sequence[AlignedTake]:
    def read(number: int) -> AlignedTake:
        entry = entries[number]
        alignment, targets = store.load(entry.alignment, alignment_of)
        return AlignedTake(entry.id, analysis_of(store, entry.epochs), alignment, usable[number], targets)

    return OnDemand(read, range(len(entries)))


def corpus_result(corpus: AlignedCorpus, entries: Sequence[Entry], usable: Sequence[Flags]) -> Result:
    """What `corpus_of` opens."""
    flags = {"flags": np.concatenate(usable), "ends": np.cumsum([len(flags) for flags in usable])}
    records = sections(Selected(entries, corpus.carriers), Phones.of(corpus.phoneset), corpus.speaker)
    treatments = {take: astuple(treatment) for take, treatment in corpus.treatments.items()}
    return {**records, "usable": Section(arrays=flags), "rooms": Section(treatments, dict(corpus.originals))}


def corpus_of(store: Store, selection: Key) -> AlignedCorpus:
    result = store.read(selection)
    selected, usable = record(result, Selected), result["usable"].arrays
    entries = [Entry(*row) for row in selected.entries]
    takes = aligned_takes(store, entries, np.split(usable["flags"], usable["ends"][:-1]))
    phoneset, speaker, rooms = (
        phoneset_of(store, selection),
        record(result, Speaker),
        result.get("rooms", Section()),
    )
    treatments = {take: Treatment(*row) for take, row in rooms.meta.items()}
    return AlignedCorpus(takes, phoneset, speaker, selected.carriers, treatments, rooms.arrays)


def open_corpus(out: Path) -> AlignedCorpus:
    """The aligned takes behind the voice that was last built in `out`."""
    store, selection = Store(out), Ledger.of(out).selection
    if not selection:
        raise VoicewrightError(f"{out}: holds no finished build. Give the folder that `build --out` wrote.")

    def guarded(read: Callable[[], T]) -> T:
        try:
            return read()
        except (DamagedResult, KeyError, TypeError) as error:  # Another release lays results out otherwise.
            raise VoicewrightError(
                f"{store.root}: is incomplete or outdated. Run the build again."
            ) from error

    corpus = guarded(lambda: corpus_of(store, selection))
    takes = OnDemand(lambda n: guarded(lambda: corpus.takes[n]), range(len(corpus.takes)))
    return replace(corpus, takes=takes)
