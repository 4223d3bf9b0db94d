"""Comparing two recordings that may be copies of one take, such as the raw and the cleaned one."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...runtime.quantities import Decibels, Floats, Hertz, Seconds
from .recording import Recording

_FRAME: Seconds = 0.01
_FLOOR: Decibels = 25.0
"""Below a take's loudest frames. Cleaning changes all that is quieter."""
_QUIET_ENOUGH: Decibels = 50.0
"""Below the speech. A quieter background is no better, and may only have been gated."""
_BAND_EDGE: Decibels = 60.0
"""Below the strongest frequency."""
_WIDE_ENOUGH: Hertz = 7000.0
_FLAT_TOP = 0.99
_SHORTEST = 20
"""Frames, below which nothing can be told."""


@dataclass(frozen=True)
class Quality:
    snr: Decibels
    bandwidth: Hertz
    clipped: float
    """The share of samples at the peak."""


@dataclass(frozen=True)
class Comparison:
    likeness: float
    """The correlation of their loudness contours, where these fit best. Zero if that cannot be told."""
    lag: Seconds
    """Between their starts."""
    qualities: tuple[Quality, Quality]
    """Over the stretch that they share, since a trimmed copy has less silence to show its noise in."""


def compare_recordings(first: Recording, second: Recording) -> Comparison:
    levels = _levels(first), _levels(second)
    likeness, lag = _best_fit(*(np.maximum(each, np.percentile(each, 95) - _FLOOR) for each in levels))
    shared = levels[0][max(lag, 0) :], levels[1][max(-lag, 0) :]
    length = min(map(len, shared))
    qualities = _quality(first, shared[0][:length]), _quality(second, shared[1][:length])
    return Comparison(likeness, abs(lag) * _FRAME, qualities)


def _levels(recording: Recording) -> Floats:
    step = _FRAME * recording.rate
    starts = np.arange(0, len(recording.samples), step).astype(int)
    power = np.add.reduceat(np.square(recording.samples, dtype=np.float64), starts) / step
    return np.asarray(10 * np.log10(power + 1e-12))


def _best_fit(first: Floats, second: Floats) -> tuple[float, int]:
    """The correlation, and the frame of the first at which the second starts. Either may be padded."""
    centred = [each - each.mean() for each in (first, second)]
    lag = int(np.argmax(np.correlate(centred[0], centred[1], "full"))) - len(second) + 1
    ours, theirs = first[max(lag, 0) :], second[max(-lag, 0) :]
    length = min(len(ours), len(theirs))
    ours, theirs = ours[:length], theirs[:length]
    if length < max(_SHORTEST, min(len(first), len(second)) / 2) or not (np.ptp(ours) and np.ptp(theirs)):
        return 0.0, 0
    return float(np.corrcoef(ours, theirs)[0, 1]), lag


def _quality(recording: Recording, levels: Floats) -> Quality:
    noise, speech = np.percentile(levels, [5, 95])
    size = round(2 * _FRAME * recording.rate)
    frames = np.pad(recording.samples, (0, -len(recording.samples) % size)).reshape(-1, size)
    power = np.square(np.abs(np.fft.rfft(frames * np.hanning(size)))).mean(axis=0)
    edge = np.flatnonzero(power >= power.max() * 10 ** (-_BAND_EDGE / 10))[-1] * recording.rate / size
    heights = np.abs(recording.samples)
    clipped = np.mean(heights > _FLAT_TOP * heights.max())
    return Quality(min(speech - noise, _QUIET_ENOUGH), min(edge, _WIDE_ENOUGH), float(clipped))
