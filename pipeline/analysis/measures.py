"""The measures of a recording that tell a faulty take from a sound one."""

from __future__ import annotations

import numpy as np

from ...corpora.audio import Recording
from ...runtime.quantities import Floats, Samples
from ...runtime.signal.levels import decibels
from ..records import Measures
from .frames import frame_power, runs
from .normalise import noise_level, speech_level

CLIPPED_RUN = 3
"""Samples in a row at the extreme. A natural peak touches it once."""
FLAT_TOP = 0.999
NEAR_PEAK, CROWDED = 0.96, 0.01
"""Unclipped speech keeps far less than this share of its samples so near its peak."""


def measure(recording: Recording, power: Floats | None = None) -> Measures:
    """The levels are read from `power`, each frame's mean square, which may be that of a cleaned copy."""
    samples = recording.samples
    if power is None:
        power = frame_power(samples - samples.mean(), recording.rate)
    level, sizes, flat_tops = speech_level(power), np.abs(samples), _flat_tops(samples)
    peak = sizes.max()
    near_peak = np.count_nonzero(sizes > NEAR_PEAK * peak) / len(sizes)
    return Measures(
        duration=round(recording.duration, 4),
        level=level,
        noise=noise_level(power),
        peak=float(decibels(float(peak) ** 2)),
        first_level=round(float(decibels(power[0])) - level, 1),
        last_level=round(float(decibels(power[-1])) - level, 1),
        flat_tops=round(flat_tops, 6),
        clipped=round(max(flat_tops, float(near_peak) if near_peak > CROWDED else 0.0), 6),
    )


def _flat_tops(samples: Samples) -> float:
    """Their share of the samples, even if the take was turned down after it clipped."""
    flat = runs((samples >= FLAT_TOP * samples.max()) | (samples <= FLAT_TOP * samples.min()))
    lengths = flat[:, 1] - flat[:, 0]
    lengths = lengths[lengths >= CLIPPED_RUN]
    return float(lengths.sum() / len(samples)) if len(lengths) > 2 else 0.0
