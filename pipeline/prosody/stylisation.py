"""Stylising each syllable as a rise, a fall or null, and counting the patterns.

Chowdhury 2006, sections 5.2 and 5.4.2.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...runtime.prosody.intonation.rfn import clause_times
from ...runtime.prosody.patterns import syllable_letters, word_class
from ...runtime.quantities import FRAME_STEP, Floats
from .examples import Example

if TYPE_CHECKING:
    import pandas as pd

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


def syllable_table(examples: Sequence[Example]) -> pd.DataFrame:
    """A row for each syllable: its `sentence`, `clause` and `word` by number, and its stylised line.

    `resets` and `elapsed` place it on the declination line, as `clause_times` does.
    """
    import pandas as pd  # On first use, since whatever imports this package would wait for it.

    rows = []
    for number, example in enumerate(examples):
        sentence, lines = example.sentence, stylise(example)
        places = sentence.of_syllables("phrases before"), sentence.utterance.word_of_syllable
        resets, elapsed, _ = clause_times(sentence, example.edges)
        columns = *places, resets, elapsed, lines.letters, lines.slopes, lines.heights, lines.durations
        rows += [(number, *row) for row in zip(*columns, strict=True)]
    names = ["sentence", "clause", "word", "resets", "elapsed", "letter", "slope", "height", "duration"]
    return pd.DataFrame(rows, columns=names)


def count_patterns(syllables: pd.DataFrame) -> dict[str, dict[str, int]]:
    """How often each word's pattern of syllables occurs, and each clause's pattern of word classes."""
    words = syllables.groupby(["sentence", "clause", "word"])["letter"].sum()  # Summing text joins it.
    clauses = words.map(word_class).groupby(["sentence", "clause"]).sum()
    return {
        "words": words.value_counts().sort_index().to_dict(),
        "clauses": clauses.value_counts().sort_index().to_dict(),
    }
