"""Stylising each syllable as a rise, a fall or null, and counting the patterns.

Chowdhury 2006, sections 5.2 and 5.4.2.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...runtime.linguistics.context import phrases_of
from ...runtime.prosody.patterns import syllable_letters, word_class
from ...runtime.quantities import FRAME_STEP, Floats
from .examples import Example

FEWEST_FRAMES = 4
"""A syllable with fewer voiced frames is null."""


@dataclass(frozen=True)
class Stylised:
    """A sentence's syllables, each with the regression line through its pitch."""

    letters: str
    slopes: Floats
    """Semitones a second."""
    heights: Floats
    """Semitones at the line's middle."""
    durations: Floats
    """Seconds of voicing."""


def stylise(example: Example) -> Stylised:
    spans, time = example.sentence.sung(example.edges), example.times
    frames = example.sums(np.ones(len(time)), *spans)
    times, heights, squares, products = (
        example.sums(track, *spans) / np.maximum(frames, 1)
        for track in (time, example.pitch, time**2, time * example.pitch)
    )
    variances = np.where(frames >= FEWEST_FRAMES, squares - times**2, np.inf)
    slopes, durations = (products - times * heights) / variances, frames * FRAME_STEP
    return Stylised(syllable_letters(slopes, durations), slopes, heights, durations)


def count_patterns(examples: Sequence[Example], stylised: Sequence[Stylised]) -> dict[str, dict[str, int]]:
    """How often each word's pattern of syllables occurs, and each clause's pattern of word classes."""
    words: Counter[str] = Counter()
    clauses: Counter[str] = Counter()
    for example, lines in zip(examples, stylised, strict=True):
        for clause in _clauses(example, lines.letters):
            words.update(clause)
            clauses["".join(map(word_class, clause))] += 1
    return {"words": dict(sorted(words.items())), "clauses": dict(sorted(clauses.items()))}


def _clauses(example: Example, letters: str) -> Iterator[list[str]]:
    remaining = iter(letters)
    for phrase in phrases_of(example.sentence.utterance):
        yield ["".join(next(remaining) for _ in word.syllables) for word in phrase]
