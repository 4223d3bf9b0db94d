"""The four parameters of a window's deviation sequence (Chowdhury 2006, section 3.2.1).

The thesis states them in the sample values of one speaker's 16-bit audio. Here the first three are taken
from the sequence divided by its mean, and all are logarithms, in which each phone's values are near normal.
"""

from __future__ import annotations

import numpy as np

from ....runtime.quantities import Floats, Hertz, Samples, Seconds, to_samples
from ....runtime.signal.levels import decibels
from ...analysis.deviation import deviations
from ...analysis.frames import resample
from ...records import Speaker

MINIMUM, SPREAD, RATE_OF_MINIMA, FLATNESS = range(4)
HIGHEST_RATE = 16000
SHORTEST_WINDOW: Seconds = 0.01
"""Otherwise a window is two of the speaker's usual periods."""
RIPPLE = 0.02
"""The thesis's theta, as a share of the mean deviation: shallower minima come from the higher formants."""


def parameters(samples: Samples, rate: int, times: Floats, speaker: Speaker) -> Floats:
    """Shape (times, 4), for a take at the voice's level.

    Flatness is how far, in decibels below full scale, the sequence's typical step lies. The thesis counts
    steps that round to zero, and the count passes a half exactly where this passes the rounding unit.
    """
    low_rate = min(rate, HIGHEST_RATE)
    width = round(max(SHORTEST_WINDOW, 2 / speaker.pitch_median) * low_rate)
    sequences = deviations(
        resample(samples, rate, low_rate),
        to_samples(times, low_rate),
        width=width,
        delays=int(low_rate / speaker.pitch_floor) + 2,
    )
    flatness = -decibels(np.median(np.abs(np.diff(sequences)), axis=1))
    shapes = sequences / np.maximum(sequences.mean(axis=1, keepdims=True), 1e-20)
    return np.column_stack([*_minima(shapes, low_rate, speaker.pitch_ceiling), flatness])


def _minima(shapes: Floats, rate: int, ceiling: Hertz) -> tuple[Floats, Floats, Floats]:
    inner, falling = shapes[:, 1:-1], np.diff(shapes) < 0
    is_minimum, is_maximum = falling[:, :-1] & ~falling[:, 1:], ~falling[:, :-1] & falling[:, 1:]
    count = np.maximum(is_minimum.sum(axis=1), 1)
    mean = (inner * is_minimum).sum(axis=1) / count
    spread = np.sqrt((np.square(inner - mean[:, None]) * is_minimum).sum(axis=1) / count)
    last_maximum = np.maximum.accumulate(np.where(is_maximum, np.arange(inner.shape[1]), 0), axis=1)
    deep = is_minimum & (np.take_along_axis(inner, last_maximum, 1) - inner > RIPPLE)
    per_second = (deep.sum(axis=1) + 1) * rate / shapes.shape[1]
    lowest = shapes[:, int(rate / ceiling) :].min(axis=1)
    return np.log(lowest + 0.01), np.log(spread + 0.01), np.log(per_second)
