"""Power on the decibel scale."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..quantities import Floats

POWER_FLOOR = 1e-10
"""-100 dB, about the quantisation noise of 16-bit audio. It keeps digital silence finite."""


def decibels(power: ArrayLike, *, floor: float = POWER_FLOOR) -> Floats:
    """A mean square as decibels relative to full scale. Less power than `floor` counts as that."""
    return np.asarray(10 * np.log10(np.maximum(power, floor)))
