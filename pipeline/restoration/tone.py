"""Matching the tone of the sittings."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import fft

from ...runtime.quantities import Decibels, Floats, Hertz, Samples
from .bands import CENTRES, between, cosines

_MOST_CHANGE: Decibels = 12.0
"""Raising a band further would bring up more noise than speech."""
_EMPTY: Decibels = 20.0
"""A band that differs by more lies past the limit of a low rate or a codec, and has no tone."""
_VOICED = between(200, 8000)
"""Lower bands follow the speaker's pitch, more than the microphone."""
_USUAL = np.interp(np.log(CENTRES), np.log([250, 600, 1200, 2500, 4000, 7000]), [-8, -12, -23, -25, -26, -34])
"""A `Survey.tone`: the mean of six speakers in English, Italian and Russian, three of them men."""
_MOST_BALANCING: Decibels = 6.0
_BOOM, _PRESENCE = between(200, 500), between(1000, 5000)
_DULL: Decibels = 4.7
"""Studio recordings of five speakers gave from -4 to 2.5, and desk microphones 5 and 6."""
_BROAD = 4
"""Cepstra that hold a microphone's tilt and presence, and none of a speaker's formants."""
_RUMBLE_CUT: Decibels = -30.0
"""An octave below the voice's lowest pitch."""


def mean_tone(tones: Sequence[Floats], weights: Sequence[float]) -> Floats:
    """A band that one sitting lacks altogether does not drag the others down."""
    levels = np.array(tones)
    return np.asarray(np.average(np.maximum(levels, levels.max(axis=0) - _MOST_CHANGE), 0, weights))


def balanced(tone: Floats) -> Floats:
    """Moved towards the tone of most speech, in its broad shape alone."""
    return np.asarray(tone + tone_change(tone, _USUAL, detail=_BROAD).clip(-_MOST_BALANCING, _MOST_BALANCING))


def is_dull(tone: Floats) -> bool:
    """Whether it booms, as a voice does close to a microphone, or lacks the range that carries the words."""
    lacking = _lacking(tone, _USUAL)
    return bool(lacking[_PRESENCE].mean() - lacking[_BOOM].mean() > _DULL)


def tone_change(tone: Floats, wanted: Floats, *, detail: int) -> Floats:
    """The decibels to add in each band, smoothed to `detail` cepstra. Their mean is about zero."""
    lacking = _lacking(tone, wanted)[_VOICED].clip(-_MOST_CHANGE, _MOST_CHANGE)
    basis = cosines(len(lacking), detail)[:, 1:]
    return np.asarray(np.interp(CENTRES, CENTRES[_VOICED], basis @ (lacking @ basis)))


def equalise(samples: Samples, rate: int, change: Floats, *, lowest: Hertz) -> Samples:
    """Add decibels in each band, and cut the rumble and thumps below `lowest`. Nothing is delayed."""
    size = fft.next_fast_len(len(samples) + rate // 10, real=True)
    hertz = fft.rfftfreq(size, 1 / rate)
    gains = np.interp(hertz, CENTRES, change) + np.interp(hertz, (lowest / 2, lowest), (_RUMBLE_CUT, 0))
    spectrum = fft.rfft(samples, size) * (10 ** (gains / 20)).astype(np.float32)
    return np.asarray(fft.irfft(spectrum, size)[: len(samples)])


def _lacking(tone: Floats, wanted: Floats) -> Floats:
    lacking = wanted - tone - np.quantile((wanted - tone)[_VOICED], 0.5, method="lower")
    known = np.convolve(np.abs(lacking) > _EMPTY, np.ones(3), "same") == 0  # Its neighbour is half empty.
    return np.asarray(np.interp(CENTRES, CENTRES[known], lacking[known]) if known.any() else 0 * lacking)
