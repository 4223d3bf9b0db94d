"""What was found in each chapter, as the takes of a manifest and the reasons why the rest is left out."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from ....configs.sections.corpus import CorpusSettings
from ....corpora.manifest import BY_SETTING, Book, Chapter, Exclusion, Manifest, Take
from ....corpora.reading import corrected_texts, settled, unknown_ids
from ....corpora.text.cleaning import name_key
from ....runtime.quantities import Seconds
from ....runtime.voicefile.archive import Section

UNPRINTED, DEPARTS = "unprinted", "departs"
_UNREADABLE = "cannot be read. Check its permissions."
_QUOTED = 60
"""Characters of text in a reason."""


class Stretch(NamedTuple):
    """Some of a chapter's speech, from one pause to another."""

    start: Seconds
    end: Seconds
    doubt: str = ""
    """Why it is not a take."""
    text: str = ""
    first: int = 0
    last: int = -1
    """Its first and last passages."""
    part: str = ""
    """Which words it has, counted from its first passage's start. Empty if it is just that passage."""

    @property
    def passages(self) -> range:
        return range(self.first, self.last + 1)


@dataclass(frozen=True)
class Stretches:
    found: Sequence[Stretch]

    def to_section(self) -> Section:
        return Section({"found": self.found})

    @classmethod
    def from_section(cls, section: Section) -> Stretches:
        return cls([Stretch(*row) for row in section.meta["found"]])


def with_chapters(
    manifest: Manifest, found: Mapping[str, Stretches | str], settings: CorpusSettings
) -> Manifest:
    """The manifest with its books as takes. `found` has each chapter's stretches by id, or else its fault.

    A take that has a file of its own keeps that.
    """
    own = {name_key(take.id) for take in manifest.takes}
    every = [each for book in manifest.books for each in _outcomes(manifest, book, found, settings)]
    outcomes = [each for each in every if name_key(each.id) not in own]
    labels = {name_key(path.stem): path for path in manifest.corrections}
    takes = [replace(t, labels=labels.get(name_key(t.id))) for t in outcomes if isinstance(t, Take)]
    excluded = dict.fromkeys(each for each in outcomes if isinstance(each, Exclusion))
    whole = replace(
        manifest, takes=(*manifest.takes, *takes), excluded=(*manifest.excluded, *excluded), books=()
    )
    return settled(replace(whole, notes=whole.notes + unknown_ids(whole, settings)), settings)


def _outcomes(
    manifest: Manifest, book: Book, found: Mapping[str, Stretches | str], settings: CorpusSettings
) -> Iterator[Take | Exclusion]:
    """Doubtful speech is a take after all if the settings give its text."""
    unwanted, vouched = {name_key(id) for id in settings.exclude}, corrected_texts(settings)
    heard: set[int] = set()
    for chapter in book.chapters:
        place, result = manifest.place(chapter.audio), found.get(chapter.id, _UNREADABLE)
        if isinstance(result, str) or all(each.doubt for each in result.found):
            yield Exclusion(chapter.id, f"{place}: {result if isinstance(result, str) else _foreign(book)}")
            continue
        stretches = _with_cues_left_out(result.found) if book.timed else result.found
        heard.update(number for each in stretches for number in each.passages)
        for each, id in zip(stretches, _ids(book, chapter, stretches), strict=True):
            origin = book.passages[each.first].origin
            sentences = [book.take_id(chapter, book.passages[number]) for number in each.passages]
            if excluded := [sentence for sentence in sentences if name_key(sentence) in unwanted]:
                yield from (Exclusion(sentence, BY_SETTING) for sentence in excluded)
            elif each.doubt and name_key(id) not in vouched:
                yield Exclusion(id, _reason(each, place, origin))
            else:
                yield Take(id, chapter.audio, each.text, origin, (each.start, each.end))
    if heard:
        yield from _unheard(book, heard)


def _with_cues_left_out(stretches: Sequence[Stretch]) -> list[Stretch]:
    """A cue that no take has any of is listed under its own id, and not again as a doubt."""
    used = {number for each in stretches if not each.doubt for number in each.passages}
    return [each for each in stretches if used.issuperset(each.passages)]


def _ids(book: Book, chapter: Chapter, stretches: Sequence[Stretch]) -> Iterator[str]:
    """A take is named by its words, so that a setting never comes to mean others. A doubt is by its time."""
    readings: Counter[str] = Counter()
    for each in stretches:
        id = book.take_id(chapter, book.passages[each.first]) + each.part
        id = f"{chapter.id}_at{10 * each.start:06.0f}" if each.doubt else id
        readings[id] += 1
        yield f"{id}_take{readings[id]}" if readings[id] > 1 else id


def _reason(stretch: Stretch, place: str, origin: str) -> str:
    where = f"from {stretch.start:.1f} to {stretch.end:.1f} s"
    if stretch.doubt == UNPRINTED:
        return f"{place}: the speech {where} is not in the text. Nothing needs to be done, unless you add it."
    cause = f"no sure match for the speech {where} of {place}, which is most like {_quoted(stretch.text)}"
    return f"{origin}: {cause}. Correct the text if it differs."


def _foreign(book: Book) -> str:
    return (
        f"none of its speech surely matches the text at {book.passages[0].origin}. Check that the text is "
        "this recording's, and the language."
    )


def _unheard(book: Book, heard: set[int]) -> Iterator[Exclusion]:
    """Each cue is listed. Of running text, each run of sentences is."""
    missing = [number for number in range(len(book.passages)) if number not in heard]
    for _, run in groupby(enumerate(missing), lambda pair: pair[1] - (0 if book.timed else pair[0])):
        first, *others = (book.passages[number] for _, number in run)
        extent = f" and the next {len(others):,} of its sentences" if others else ""
        cause = f"not found in the speech: {_quoted(first.text)}{extent}"
        cure = "Check its words and times." if book.timed else "Nothing needs to be done, if it was not read."
        yield Exclusion(book.take_id(book.chapters[0], first), f"{first.origin}: {cause}. {cure}")


def _quoted(text: str) -> str:
    return repr(textwrap.shorten(text, _QUOTED, placeholder="…"))
