"""Simplified inverse filter tracking (Chowdhury 1998, section 4.2.1, after Markel).

The formants are filtered out, and the period is the highest peak of what is left's autocorrelation. The
thesis sets the voicing threshold by eye for each sound. Here it is fixed, and a change of voicing has a cost.
"""

from __future__ import annotations

import numpy as np

from ....runtime.quantities import Decibels, Floats, Hertz, Samples, Seconds, frame_times
from ....runtime.signal.levels import decibels
from ..frames import frame_power, resample
from ..lpc import excitation
from ..normalise import speech_level
from .candidates import best_path, lag_range, peaks_of, similarity

FILTER_RATE = 2000
"""Hertz. Below half of this there are at most two formants, and a short filter flattens them."""
PEAK_RATE = 8000
"""The error signal is interpolated to this rate, since its peaks are a sample wide."""
WINDOW: Seconds = 0.015
VOICING_THRESHOLD = 0.42
SILENCE: Decibels = -20.0
"""Relative to the speech. Inverse filtering would otherwise find a pitch in the faintest hum."""
OCTAVE_COST, JUMP_COST, SWITCH_COST = 0.03, 0.7, 0.4


def track(samples: Samples, rate: int, *, floor: Hertz, ceiling: Hertz) -> Floats:
    """Hertz every 5 ms, zero where unvoiced (Chowdhury 1998, section 4.2.1)."""
    times, lags = frame_times(len(samples) / rate), lag_range(PEAK_RATE, floor, ceiling)
    low = resample(samples, rate, FILTER_RATE)
    error = resample(excitation(low, FILTER_RATE), FILTER_RATE, PEAK_RATE)
    likeness = similarity(error, PEAK_RATE, times, lags, window=WINDOW)
    power = frame_power(low, FILTER_RATE, window=WINDOW, times=times)
    unvoiced = np.where(decibels(power) > speech_level(power) + SILENCE, VOICING_THRESHOLD, 1.5)
    found = peaks_of(likeness, PEAK_RATE, lags, octave_cost=OCTAVE_COST)
    return best_path(found, unvoiced, jump_cost=JUMP_COST, switch_cost=SWITCH_COST)
