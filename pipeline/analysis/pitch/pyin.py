"""Probabilistic YIN, through `librosa.pyin`."""

from __future__ import annotations

import numpy as np

from ....runtime.quantities import Floats, Hertz, Samples, frame_times
from ....runtime.signal.levels import decibels
from ..frames import frame_power, pitch_at, resample
from ..normalise import ACTIVE_RANGE, speech_level

RATE = 8000
HOP = 80
"""Samples: 10 ms. The search for the best path costs the same for each frame, and is most of the work."""
PERIODS_PER_WINDOW = 2.5
"""Of the lowest pitch. YIN needs two, and more blur where voicing starts and stops."""
LEAST_RANGE = 2.0
"""An octave. librosa refuses a range narrower than the pitch may move in one frame."""


def track(samples: Samples, rate: int, *, floor: Hertz, ceiling: Hertz) -> Floats:
    """Hertz every 5 ms, zero where unvoiced. pYIN ignores level, so faint frames count as unvoiced."""
    import librosa  # It takes seconds to load, which no other method should pay.

    narrow = resample(samples, rate, RATE)
    f0, _, _ = librosa.pyin(
        narrow,
        sr=RATE,
        fmin=floor,
        fmax=max(ceiling, LEAST_RANGE * floor),
        frame_length=2 * round(PERIODS_PER_WINDOW * RATE / floor / 2),
        hop_length=HOP,
        fill_na=0.0,
    )
    centres = np.arange(len(f0)) * HOP / RATE
    power = frame_power(narrow, RATE, times=centres)
    heard = (decibels(power) > speech_level(power) - ACTIVE_RANGE) & (f0 <= ceiling)
    return pitch_at(frame_times(len(samples) / rate), centres, f0 * heard)
