"""Pitch and voicing period by period, from the deviation sequence (Chowdhury 2006, section 3.2.3).

The window is two periods long and moves on by one. The thesis's thresholds suit one speaker at one level,
so here each is a share of the window's own deviation or of the take's speech level.
"""

from __future__ import annotations

import numpy as np

from ....runtime.quantities import Decibels, Floats, Hertz, Samples, Seconds, frame_times
from ..deviation import deviate
from ..filters import low_pass
from ..frames import frame_power, resample, runs
from ..normalise import speech_level

RATE = 8000
BAND: Hertz = 1200.0
"""Removes the ripple of the higher formants, which the thesis discounts with its threshold theta."""
DEFAULT_WINDOW: Seconds = 0.02
UNVOICED_STEP: Seconds = 0.005
FLAT: Decibels = -20.0
"""Relative to the speech. A sequence that stays below this is flat, and the window silent."""
VOICED_MINIMUM = 0.35
"""The deepest minimum of a periodic sound is under this share of the mean deviation."""
FIRST_MINIMUM_SLACK = 0.06
"""Each octave of delay adds this much to a minimum, so that the first of several equal ones is the period."""
PERIOD_CHANGE = 0.25
CONTINUITY = 0.12
"""A minimum within PERIOD_CHANGE of the last period counts as this much deeper."""
SHORTEST_VOICING: Seconds = 0.02
"""Shorter stretches are the isolated errors that section 3.2.5 votes away."""


def track(samples: Samples, rate: int, *, floor: Hertz, ceiling: Hertz) -> Floats:
    """Hertz every 5 ms, zero where unvoiced (Chowdhury 2006, section 3.2.3)."""
    times = frame_times(len(samples) / rate)
    centres, periods = _periods(low_pass(resample(samples, rate, RATE), RATE, BAND), floor, ceiling)
    voiced = periods > 0
    if not voiced.any():
        return np.zeros(len(times), np.float32)
    f0 = RATE / np.interp(times * RATE, centres[voiced], periods[voiced])
    f0[np.interp(times * RATE, centres, voiced) < 0.5] = 0
    for first, last in runs(f0 > 0):
        if times[last - 1] - times[first] < SHORTEST_VOICING:
            f0[first:last] = 0
    return f0.astype(np.float32)


def _periods(signal: Samples, floor: Hertz, ceiling: Hertz) -> tuple[Floats, Floats]:
    """The centre of each window, and its period or zero, both in samples."""
    shortest, longest = max(int(RATE / ceiling), 2), int(np.ceil(RATE / floor))
    flat = 2 * 10 ** ((speech_level(frame_power(signal, RATE)) + FLAT) / 10)
    margin = 2 * longest + round(DEFAULT_WINDOW * RATE)
    padded, sequence = np.pad(signal, margin), np.zeros((1, longest + 2), np.float32)
    centres, periods = [], []
    at, period = 0, 0.0
    while at <= len(signal):
        deviate(padded, np.array([at + margin]), round(2 * period or DEFAULT_WINDOW * RATE), sequence)
        mean = float(sequence[0, shortest:].mean())
        period = _period_of(sequence[0] / mean, shortest, period) if mean > flat else 0.0
        centres.append(at)
        periods.append(period)
        at += round(period or UNVOICED_STEP * RATE)
    return np.array(centres, float), np.array(periods)


def _period_of(sequence: Floats, shortest: int, last_period: float) -> float:
    """The delay of the first deep minimum, or zero if none is deep enough."""
    inner = sequence[shortest:-1]
    delays = np.flatnonzero((inner < sequence[shortest - 1 : -2]) & (inner <= sequence[shortest + 1 :]))
    if not len(delays):
        return 0.0
    delays += shortest
    depths = sequence[delays] - CONTINUITY * (np.abs(delays - last_period) < PERIOD_CHANGE * last_period)
    best = (depths + FIRST_MINIMUM_SLACK * np.log2(delays)).argmin()
    if depths[best] > VOICED_MINIMUM:
        return 0.0
    before, here, after = sequence[delays[best] - 1 : delays[best] + 2].tolist()
    return float(delays[best] + (before - after) / (2 * (before - 2 * here + after)))
