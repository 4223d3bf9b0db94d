"""A pack's allophones.tsv: narrow IPA, as an aligner writes it, read by its neighbours."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, NamedTuple

from ...runtime.text import ipa
from ...runtime.text.notation import Notation, Symbols
from ...runtime.text.syllables import MARKS
from .sheets import Row, read_rows

NEAREST = "="
"""Among a line's phones, the nearest to its IPA."""
APPROXIMATE = "approximate"
_APART = re.compile("([ˈˌ./\\[\\]]|[lɫmn]\u0329)")
"""Marks, brackets and syllabic consonants, which are known without spaces around them."""

Choices = tuple[Symbols, ...]
"""The ways to read one written phone, the likeliest first."""


class Allophone(NamedTuple):
    choices: Choices
    before: frozenset[str]
    after: frozenset[str]
    approximate: bool


class Allophones:
    """`lines` are those of `read_allophones`."""

    def __init__(self, lines: Iterable[Sequence[Any]], notation: Notation) -> None:
        self._notation = notation
        self._lines: dict[str, list[Allophone]] = {}
        for sound, choices, before, after, approximate in lines:
            line = Allophone(tuple(map(tuple, choices)), frozenset(before), frozenset(after), approximate)
            self._lines.setdefault(sound, []).append(line)

    def find(self, sounds: Sequence[str]) -> list[Allophone | None]:
        """The first line that fits each of a word's written phones, if any does."""
        spelt = [ipa.canonical(sound) for sound in sounds]
        places = [place for place, sound in enumerate(spelt) if sound not in MARKS]
        padded = ["", *(spelt[place] for place in places), ""]
        found: list[Allophone | None] = [None] * len(sounds)
        for number, place in enumerate(places):
            found[place] = self._fitting(*padded[number : number + 3])
        return found

    def approximated(self, sounds: Sequence[str], *, by_name: bool) -> dict[str, Choices]:
        """Those of a word's sounds that the language lacks, and how each is read."""
        lacking: dict[str, Choices] = {}
        for sound, line in zip(sounds, self.find(sounds), strict=True):
            if line is None and not by_name:
                for segment, symbols in self._notation.approximated(sound).items():
                    context_free = self._fitting("", segment, "")
                    if not context_free or context_free.approximate or symbols not in context_free.choices:
                        lacking[segment] = (symbols,)
            elif line and line.approximate:
                lacking[ipa.canonical(sound)] = (self._fitting("", ipa.canonical(sound), "") or line).choices
        return lacking

    def _fitting(self, previous: str, sound: str, following: str) -> Allophone | None:
        for line in self._lines.get(sound, ()):
            if (not line.before or following in line.before) and (not line.after or previous in line.after):
                return line
        return None


def split_sounds(written: str) -> list[str]:
    """The parts of an IPA pronunciation that may each have a line."""
    return _APART.sub(r" \1 ", written).split()


def choose(word: Sequence[Choices], known: Sequence[Sequence[str]]) -> list[Symbols]:
    """For each sound, the choice that brings the word nearest to one of its `known` pronunciations."""
    chosen = [choices[0] for choices in word]

    def likeness(place: int, choice: Symbols) -> float:
        way = [s for each in (*chosen[:place], choice, *chosen[place + 1 :]) for s in each if s not in MARKS]
        return max(
            SequenceMatcher(None, way, [s for s in other if s not in MARKS]).ratio() for other in known
        )

    for place, choices in enumerate(word):
        if known and len(choices) > 1:
            scores = [likeness(place, choice) for choice in choices]
            chosen[place] = choices[scores.index(max(scores))]
    return chosen


def read_allophones(path: Path, notation: Notation) -> list[list[Any]]:
    """One line for each IPA sound in each row, as JSON values."""
    lines = []
    for row in read_rows(path, ("IPA", "phones", "before", "after", APPROXIMATE), required=2):
        sounds, _, before, after, _ = (ipa.canonical(cell).split() for cell in row.cells)
        if row.cells[4] not in ("", APPROXIMATE):
            raise row.error(f"{row.cells[4]!r} means nothing here. Write {APPROXIMATE}, or nothing.")
        for sound in sounds:
            if not notation.is_ipa(sound):
                raise row.error(f"{sound!r} is not IPA. Correct it.")
            choices = [_choice(row, sound, names, notation) for names in row.cells[1].split("|")]
            lines.append([sound, choices, before, after, bool(row.cells[4])])
    return lines


def _choice(row: Row, sound: str, names: str, notation: Notation) -> list[str]:
    found = [notation.read_ipa(sound) if name == NEAREST else notation.named(name) for name in names.split()]
    if not all(found) or MARKS.issuperset(sum(found, ())):
        raise row.error(f"{names.strip()!r} does not name phones. Use the names of phones.tsv.")
    return [symbol for symbols in found for symbol in symbols]
