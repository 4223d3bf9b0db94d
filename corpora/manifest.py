"""What every corpus layout is read into."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from ..runtime.quantities import Seconds

Span = tuple[Seconds, Seconds]
FEWEST_SENTENCES = 5
"""Fewer, among carrier words, are strays."""
BY_SETTING = "excluded by the setting corpus.exclude."


@dataclass(frozen=True)
class IndexedDiphone:
    """Where a diphone index places one diphone in its recording. Names are spelt as in the index."""

    left: str
    right: str
    start: Seconds
    boundary: Seconds
    end: Seconds


@dataclass(frozen=True)
class Take:
    """One recording and what is known of its content: text, phones, labels or indexed diphones."""

    id: str
    """Safe as a file name: it holds no separator, and differs from every other id in more than case."""
    audio: Path
    text: str = ""
    origin: str = ""
    """The file and line that list it, relative to the corpus. For messages only."""
    span: Span | None = None
    """Its place in a long recording. Without one, it is the whole file."""
    labels: Path | None = None
    """A file of given phone labels."""
    phones: tuple[str, ...] = ()
    """A carrier word's prompt, with every name for silence turned into PAUSE."""
    targets: tuple[tuple[str, str], ...] = ()
    """The diphones that a carrier word was recorded for."""
    diphones: tuple[IndexedDiphone, ...] = ()

    @property
    def worded(self) -> bool:
        """Whether anything but its labels tells what it says."""
        return bool(self.text or self.phones or self.diphones)


@dataclass(frozen=True)
class Exclusion:
    """A take that is left out. The reason names the file, the cause and the cure."""

    id: str
    reason: str


@dataclass(frozen=True)
class Prompt:
    """One entry of a prompt list, before it is matched with audio."""

    id: str
    text: str
    origin: str = ""
    phones: tuple[str, ...] = ()
    targets: tuple[tuple[str, str], ...] = ()
    labels: Path | None = None

    def take(self, audio: Path, span: Span | None = None) -> Take:
        return Take(self.id, audio, self.text, self.origin, span, self.labels, self.phones, self.targets)


@dataclass(frozen=True)
class Session:
    """A long recording of many prompts, which has yet to be split into takes."""

    audio: Path
    prompts: tuple[Prompt, ...]


@dataclass(frozen=True)
class Passage:
    """A sentence of running text, or a cue of timed text."""

    id: str
    """Follows from its words, so that it outlasts changes to the rest of the text and to the recording."""
    text: str
    origin: str
    span: Span | None = None
    """A cue's rough place in the recording."""
    opens: bool = True
    """Whether it begins a paragraph."""


@dataclass(frozen=True)
class Chapter:
    """One recording of a book."""

    id: str
    audio: Path


@dataclass(frozen=True)
class Book:
    """A text, and the long recordings in which some of it is read."""

    passages: tuple[Passage, ...]
    chapters: tuple[Chapter, ...]
    named: bool = False
    """Whether the corpus gives each passage the id of its take."""

    def take_id(self, chapter: Chapter, passage: Passage) -> str:
        return passage.id if self.named else f"{chapter.id}_{passage.id}"

    @property
    def supposed_takes(self) -> list[Take]:
        """Each passage as a take of the first chapter, for what is judged before any is found."""
        first = self.chapters[0]
        return [
            Take(self.take_id(first, each), first.audio, each.text, each.origin) for each in self.passages
        ]

    @property
    def timed(self) -> bool:
        return self.passages[0].span is not None


@dataclass(frozen=True)
class Manifest:
    root: Path
    layout: str
    takes: tuple[Take, ...]
    """In order of id."""
    excluded: tuple[Exclusion, ...] = ()
    credit: str = ""
    """The corpus's own licence and credit, which the voice carries."""
    sessions: tuple[Session, ...] = ()
    notes: tuple[str, ...] = ()
    """What the user should know about how the corpus was read."""
    books: tuple[Book, ...] = ()
    corrections: tuple[Path, ...] = ()
    """Label files for takes that have yet to be cut from the books, each named after its take."""

    @property
    def carriers(self) -> bool:
        """Whether it is carrier words or single units. Sentences stay such, however many words are added."""
        if self.books:
            return False
        words = sum(bool(take.targets or take.phones or take.diphones) for take in self.listed)
        return self.layout == "units" or len(self.listed) - words < min(words, FEWEST_SENTENCES)

    @property
    def listed(self) -> tuple[Take, ...]:
        """The takes, then the prompts and passages that have yet to be found in a long recording."""
        known = {take.id.casefold() for take in self.takes}
        waiting = {p.id: p.take(session.audio) for session in self.sessions for p in session.prompts}
        waiting |= {take.id: take for book in self.books for take in book.supposed_takes}
        return (*self.takes, *(take for id, take in waiting.items() if id.casefold() not in known))

    @property
    def long_recordings(self) -> tuple[Path, ...]:
        """Those that have yet to be split."""
        chapters = (chapter.audio for book in self.books for chapter in book.chapters)
        return (*(session.audio for session in self.sessions), *chapters)

    def place(self, path: Path) -> str:
        """A file's name within the corpus, so that a message is the same wherever that is moved."""
        return Path(os.path.relpath(path, self.root)).as_posix()

    def audio_place(self, take: Take) -> str:
        return self.place(take.audio) + (f" at {take.span[0]:.1f} s ({take.id})" if take.span else "")
