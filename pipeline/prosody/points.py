"""Learning three pitch points for each syllable (Vural 2003, section 3.9.5)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...runtime.prosody.accents import Accents
from ...runtime.prosody.intonation.points import POINTS, pitch_context, point_context
from ...runtime.prosody.intonation.regression import terms
from ...runtime.quantities import Floats
from .examples import Example
from .fitting import Boosted, fit_boosted, fit_ridge

OUTLYING = 4.0
"""Standard deviations. A point beyond is creak or a tracking error, and is drawn in."""
PENALTY = 200.0
"""Frames that hold each regression weight at zero."""


@dataclass(frozen=True)
class Points:
    """Every syllable of the training sentences."""

    rows: Floats
    heights: Floats
    """Mean semitones in each part of the syllable. Shape (syllables, POINTS)."""
    frames: Floats
    """How many voiced frames each height rests on."""

    @classmethod
    def of(cls, examples: Sequence[Example], accents: Sequence[Accents]) -> Points:
        rows = [pitch_context(e.sentence, a) for e, a in zip(examples, accents, strict=True)]
        totals, frames = np.concatenate([_measure(example) for example in examples], axis=1)
        heights = totals / np.maximum(frames, 1)
        reach = OUTLYING * heights.std()
        return cls(np.concatenate(rows), np.clip(heights, -reach, reach), frames)


def fit_point_trees(points: Points, trees: int) -> Boosted:
    """Boosted trees for a syllable's three pitch points, in semitones (Vural 2003, section 3.9.5)."""
    frames = points.frames.ravel()
    heard = frames > 0 if frames.any() else frames == 0
    weights = np.maximum(frames[heard], 1)
    rows, heights = point_context(points.rows)[heard], points.heights.ravel()[heard]
    return fit_boosted(rows, heights, trees=trees, weights=weights / weights.mean())


def fit_point_lines(points: Points) -> Floats:
    """Shape (terms, POINTS)."""
    rows = terms(points.rows)
    lines = [fit_ridge(rows, points.heights[:, i], points.frames[:, i], PENALTY) for i in range(POINTS)]
    return np.column_stack(lines).astype(np.float32)


def _measure(example: Example) -> Floats:
    return example.sums_in_parts(example.pitch - example.drift, *example.sentence.sung(example.edges), POINTS)
