"""Rises, falls and nulls, drawn from pattern tables and laid on declination lines.

Chowdhury 2006, section 5.5.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import ClassVar

import numpy as np

from ...linguistics.context import phrases_of
from ...quantities import Floats
from ...voicefile.archive import Section
from ..accents import Accents
from ..pattern_tables import Counts, PatternTables
from ..patterns import MOVEMENTS, word_class
from ..semitones import Targets
from ..sentence import Sentence

UNIT = 3
"""Syllables. A word longer than the tables know is made of units of this length."""
EVEN_CHANCES = {"F": 1, "N": 1, "R": 1}
"""The last back-off, for a voice with no tables."""
WIDEST_GLIDE = 5.0
LONGEST_DECLINE = 6.0
"""Semitones, as is the above. A longer syllable or clause moves more slowly."""
MOST_RESETS = 3
"""Clauses after this many start no lower."""
INSET = 0.1
"""The share of a syllable, at either end, in which the pitch moves over to its neighbour's."""


@dataclass(frozen=True)
class Slopes:
    rise: float
    """Semitones a second, as are the next two."""
    fall: float
    declination: float
    start: float
    """Semitones at which the first clause's line starts."""
    reset: float
    """Semitones from the start of one clause's line to the start of the next."""


@dataclass(frozen=True)
class PatternIntonation:
    tables: PatternTables
    slopes: Slopes
    method: str = "word"
    """Whether a clause's pattern is drawn by "word" (the thesis's method 1) or by "clause" (method 2)."""
    stylised: ClassVar[bool] = True

    def targets(self, sentence: Sentence, edges: Floats, accents: Accents, seed: int) -> Targets:
        # With the seed alone, all sentences of one length would have one tune.
        random = Random(f"{seed} {' '.join(sentence.utterance.phones)}".encode(errors="replace"))
        clauses = ([len(word.syllables) for word in phrase] for phrase in phrases_of(sentence.utterance))
        letters = "".join(word for sizes in clauses for word in self.draw(sizes, random))
        return self.lay_out(letters, sentence, edges)

    def draw(self, sizes: Sequence[int], random: Random) -> list[str]:
        """The letters of each word of a clause, given how many syllables each has."""
        choose = word_by_word if self.method == "word" else whole_clause
        classes = choose(self.tables, sizes, random)
        return [spell(self.tables, kind, size, random) for kind, size in zip(classes, sizes, strict=True)]

    def lay_out(self, letters: str, sentence: Sentence, edges: Floats) -> Targets:
        """Each syllable is a straight line, centred on its clause's declination line."""
        start, end = sentence.sung(edges)
        slopes = np.array([{"R": self.slopes.rise, "F": self.slopes.fall, "N": 0.0}[x] for x in letters])
        glides = np.clip(slopes * (end - start), -WIDEST_GLIDE, WIDEST_GLIDE)
        clause, elapsed, length = clause_times(sentence, edges)
        decline = np.clip(self.slopes.declination, -LONGEST_DECLINE / length, LONGEST_DECLINE / length)
        centres = self.slopes.start + self.slopes.reset * clause + decline * elapsed
        places = np.array([INSET, 1 - INSET])
        times = start[:, None] + (end - start)[:, None] * places
        return times.ravel(), (centres[:, None] + glides[:, None] * (places - 0.5)).ravel()


def clause_times(sentence: Sentence, edges: Floats) -> tuple[Floats, Floats, Floats]:
    """For each syllable: the resets before it, its middle's time in its clause, and the clause's length."""
    start, end = sentence.sung(edges)
    pauses = (sentence.phones == 0).nonzero()[0]
    clause = sentence.of_syllables("phrases before").astype(np.intp)
    opening, closing = edges[pauses[clause] + 1], edges[pauses[clause + 1]]
    return np.minimum(clause, MOST_RESETS), (start + end) / 2 - opening, np.maximum(closing - opening, 1e-3)


def word_by_word(tables: PatternTables, sizes: Sequence[int], random: Random) -> str:
    """Draw each word's class, given those before it. Where the tables have no such case, ask for less."""
    classes = ""
    for place, size in enumerate(sizes):
        role = "last" if place == len(sizes) - 1 else "inner" if place else "first"
        choices = (
            _fitting(tables.next_classes(len(sizes), classes), [size])
            or _fitting(tables.classes_at(len(sizes), place), [size])
            or _fitting(tables.classes_as(role), [size])
        )
        classes += _pick(choices or EVEN_CHANCES, random)
    return classes


def whole_clause(tables: PatternTables, sizes: Sequence[int], random: Random) -> str:
    """Draw a clause's pattern at once. Where none fits, put it together from the longest that do."""
    classes = ""
    while rest := sizes[len(classes) :]:
        lengths = (length for length in reversed(tables.lengths) if 0 < length <= len(rest))
        choices = next(filter(None, (_fitting(tables.clauses_of(n), rest) for n in lengths)), None)
        classes += _pick(choices, random) if choices else word_by_word(tables, rest[:1], random)
    return classes


def spell(tables: PatternTables, kind: str, size: int, random: Random) -> str:
    """Spread a word's class over its syllables (section 5.5.2)."""
    if known := tables.words_of(size, kind):
        # Between two, the thesis takes the likelier.
        return max(known, key=known.__getitem__) if len(known) == 2 else _pick(known, random)
    if size > UNIT and tables.words_of(UNIT, kind):
        units = [min(UNIT, size - start) for start in range(0, size, UNIT)]
        joined = "".join(spell(tables, kind if _fits(kind, n) else "N", n, random) for n in units)
        if word_class(joined) == kind:
            return joined
    letters = list(MOVEMENTS[kind])
    while len(letters) < size:
        letters.insert(int(random.random() * (len(letters) + 1)), "N")
    return "".join(letters)


def _fits(kind: str, size: int) -> bool:
    """A word needs a syllable for each turn of its class."""
    return len(MOVEMENTS[kind]) <= size


def _fitting(patterns: Counts, sizes: Sequence[int]) -> Counts:
    return {pattern: count for pattern, count in patterns.items() if all(map(_fits, pattern, sizes))}


def _pick(counts: Counts, random: Random) -> str:
    return random.choices(list(counts), list(counts.values()))[0]


def load(section: Section) -> PatternIntonation:
    meta = section.meta
    return PatternIntonation(
        PatternTables(meta["words"], meta["clauses"]), Slopes(**meta["slopes"]), meta["method"]
    )
