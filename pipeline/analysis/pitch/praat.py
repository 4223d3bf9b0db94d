"""Praat's autocorrelation tracker (Boersma 1993), through Parselmouth."""

from __future__ import annotations

import numpy as np
import parselmouth

from ....runtime.quantities import Floats, Hertz, Samples, Seconds, frame_times
from ..frames import pitch_at, resample

RATE = 8000
STEP: Seconds = 0.01
PERIODS_PER_WINDOW = 3
CANDIDATES = 5


def track(samples: Samples, rate: int, *, floor: Hertz, ceiling: Hertz) -> Floats:
    """Hertz every 5 ms, zero where unvoiced, from the signal at 8 kHz (Boersma 1993)."""
    return track_as_is(
        resample(samples, rate, RATE), RATE, frame_times(len(samples) / rate), floor=floor, ceiling=ceiling
    )


def track_as_is(
    samples: Samples, rate: int, times: Floats, *, floor: Hertz, ceiling: Hertz, step: Seconds = STEP
) -> Floats:
    """Hertz at each time, zero where unvoiced, from the signal at its own rate."""
    margin = round(PERIODS_PER_WINDOW / floor * rate)
    sound = parselmouth.Sound(np.pad(samples, margin).astype(np.float64), rate, -(margin + 0.5) / rate)
    pitch = sound.to_pitch_ac(step, floor, max_number_of_candidates=CANDIDATES, pitch_ceiling=ceiling)
    return pitch_at(times, pitch.xs(), pitch.selected_array["frequency"])
