"""A track measured from a recording: its pitch, its voicing and its first three formants."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....configs.errors import VoicewrightError
from ....runtime.formant.filters import FULL_SCALE, voicing_gain
from ....runtime.formant.parameters import FORMANTS, PARAMETERS, TABLE_RATE
from ....runtime.formant.track import MILLISECOND, Track, curve, steady
from ....runtime.formant.trackfile import LONGEST
from ....runtime.quantities import Floats, Hertz, Samples, to_frames
from ....runtime.signal.levels import decibels
from ...analysis.formants import CEILINGS, STEP, TRACKED, track_formants
from ...analysis.frames import frame_power, resample

UPPER_FORMANTS = {"F4": 0.72, "F5": 0.9, "BW4": 0.15, "BW5": 0.3}
"""As shares of the ceiling. They are not measured, so they are wide: they only keep the top from sagging."""


def measure_track(samples: Samples, rate: int, f0: Floats, *, ceiling: Hertz, order: int) -> Track:
    """`f0` has a value for each frame. Formants run straight through what is not voiced."""
    duration, band_rate = len(samples) / rate, round(2 * ceiling)
    if duration > LONGEST * MILLISECOND:
        raise VoicewrightError(f"longer than the {LONGEST * MILLISECOND:g} s of a track. Cut out a part.")
    seconds = np.arange(0, duration - MILLISECOND, STEP)
    pitch, times = f0.take(to_frames(seconds), mode="clip"), np.rint(seconds / MILLISECOND)
    if not (voiced := pitch > 0).any():
        raise VoicewrightError("nothing in it is voiced. `voicewright analyze spectrum` measures noise too.")
    found = track_formants(resample(samples, rate, band_rate), band_rate, seconds[voiced], order=order)
    own_rate = max(band_rate, TABLE_RATE)
    columns = {name: found[side][:, n] for n in range(TRACKED) for side, name in enumerate(FORMANTS[n])}
    curves = {
        name: curve(times[voiced], _within_limits(column, name, own_rate))
        for name, column in (columns | {"F0": pitch[voiced]}).items()
    }
    fixed = {name: share * min(own_rate / 2, CEILINGS[1]) for name, share in UPPER_FORMANTS.items()}
    curves |= {name: steady(round(value)) for name, value in (fixed | {"SR": own_rate, "NF": 5}).items()}
    track = Track(round(duration / MILLISECOND, 1), curves)
    levels = decibels(frame_power(samples, rate, times=seconds)) + FULL_SCALE
    av = _within_limits(levels - voicing_gain(track.values(times), own_rate), "AV", own_rate)
    return replace(track, curves=curves | {"AV": curve(times, av * voiced)})


def _within_limits(values: Floats, name: str, rate: int) -> Floats:
    low, high = PARAMETERS[name].limits(rate)
    return np.rint(values).clip(low, np.floor(high))
