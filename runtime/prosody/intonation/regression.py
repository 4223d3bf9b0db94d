"""Three points a syllable, each by linear regression (Vural 2003, section 3.9.5)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...quantities import Floats
from ...voicefile.archive import Section
from ..accents import Accents
from ..semitones import Targets
from ..sentence import Sentence
from .points import pitch_context, point_times

LARGEST_COUNT = 12
"""Counts stop here, or a line fitted to short sentences would run away in a long one."""


@dataclass(frozen=True)
class LinearIntonation:
    weights: Floats
    """Shape (terms, POINTS)."""
    stylised: ClassVar[bool] = False

    def targets(self, sentence: Sentence, edges: Floats, accents: Accents, seed: int) -> Targets:
        return point_times(sentence, edges), np.ravel(terms(pitch_context(sentence, accents)) @ self.weights)


def terms(rows: Floats) -> Floats:
    """A constant, each feature, and its nearness to zero, since a boundary's effect fades with distance."""
    capped = np.minimum(rows, LARGEST_COUNT)
    return np.concatenate([np.ones((len(rows), 1)), capped, 1 / (1 + np.abs(rows))], axis=1, dtype=np.float32)


def load(section: Section) -> LinearIntonation:
    return LinearIntonation(section.arrays["weights"])
