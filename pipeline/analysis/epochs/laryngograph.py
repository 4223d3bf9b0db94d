"""Epochs from a laryngograph, whose signal changes fastest as the vocal folds meet."""

from __future__ import annotations

import numpy as np

from ....runtime.quantities import Floats, Ints, Samples, Seconds
from ..filters import low_pass
from ..source import Source, skewnesses
from .residual import closure_evidence, glottis_active
from .train import best_train, levelled

BAND = 3000.0
"""Hertz. Above this the derivative holds only noise."""
DELAYS: tuple[Seconds, Seconds] = (-0.001, 0.003)
"""Sound takes up to this long to reach a microphone a metre away, unless someone has already undone that."""
LEAST_SKEW = 1.0
"""A derivative that is less lopsided than this has no closures in it: the electrodes have slipped."""


def find(source: Source, f0: Floats, contact: Samples) -> Ints | None:
    """The closures, moved to when the microphone heard them. None if the contact signal shows none."""
    rate = source.rate
    slope = low_pass(np.diff(contact, prepend=contact[:1]), rate, min(BAND, 0.4 * rate))
    skew = float(np.median(skewnesses(slope, rate, f0)))
    if abs(skew) < LEAST_SKEW:
        return None
    closures = best_train(
        levelled(slope * np.float32(np.sign(skew)), rate), rate, f0, glottis_active(source, f0)
    )
    delays = np.arange(round(DELAYS[0] * rate), round(DELAYS[1] * rate) + 1)
    heard = closure_evidence(source).take(closures[:, None] + delays, mode="clip").sum(axis=0)
    epochs = closures + delays[heard.argmax()]
    return np.asarray(epochs[(epochs >= 0) & (epochs < len(source.samples))])
