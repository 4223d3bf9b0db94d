"""The zeros that give a cascade the spectrum of Klatt's parallel formants (Kulkarni 1992, section 3.4).

The thesis corrects the amplitudes first, and its text does not say how. The rules here are those of Klatt's
synthesizer, in the form that gives table 3.3 back: the branches add with one sign, the first three sound even
at 0 dB, and the bypass is left out.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce

import numpy as np

from ....configs.errors import VoicewrightError
from ....runtime.formant.filters import feedback
from ....runtime.formant.parameters import FORMANTS, PARAMETERS, TABLE_RATE, ZEROS
from ....runtime.quantities import Floats, Hertz

AMPLITUDES = tuple(f"A{n}" for n in range(1, len(FORMANTS) + 1))
BRANCH_GAINS = np.array([-58.0, -65, -73, -78, -79, -80])
"""Decibels, which make equal amplitudes imitate the cascade of a neutral vowel."""
NEUTRAL_F1: Hertz = 500.0
NEUTRAL_F2: Hertz = 1500.0
ALWAYS_SOUNDING = 3
PROXIMITY_STEP: Hertz = 50.0
PROXIMITY_REACH = np.array([550.0, 600, 700])
"""Hertz between neighbours among the first four formants. Each step closer raises them by a decibel more."""
PROXIMITY_RANGE = (1, 10)
"""Decibels."""


def zeros_from_amplitudes(parameters: Mapping[str, float], rate: int = TABLE_RATE) -> dict[str, float]:
    """FZ1 to FZ5 and BZ1 to BZ5, from formants, bandwidths and the amplitudes A1 to A6 in decibels."""
    frequencies, bandwidths = np.array(
        [[parameters.get(name, PARAMETERS[name].default) for name in pair] for pair in FORMANTS], dtype=float
    ).T
    gains = _gains(np.array([parameters.get(name, 0.0) for name in AMPLITUDES]), frequencies)
    b, c = feedback(frequencies, bandwidths, rate)
    sections = list(np.column_stack([np.ones_like(b), -b, -c]))
    others = [reduce(np.convolve, sections[:n] + sections[n + 1 :]) for n in range(len(sections))]
    roots = np.roots((gains * (1 - b - c)) @ np.array(others))
    roots = roots[roots.imag > 0]
    if len(roots) < len(ZEROS):
        raise VoicewrightError(
            "these amplitudes give a zero on the real axis, which no antiresonator has. "
            "Narrow the bandwidths, or bring the amplitudes closer together."
        )
    roots = roots[np.argsort(np.angle(roots))]
    found = np.column_stack([np.angle(roots) / 2, np.abs(np.log(np.abs(roots)))]) * rate / np.pi
    return {name: float(found[n, side]) for n, pair in enumerate(ZEROS) for side, name in enumerate(pair)}


def _gains(amplitudes: Floats, frequencies: Floats) -> Floats:
    """In a cascade, formants rise with those below them, and when they near each other."""
    first, second = frequencies[0] / NEUTRAL_F1, frequencies[1] / NEUTRAL_F2
    skirts = np.array([1, first**2 / second, *[(first * second) ** 2] * (len(FORMANTS) - 2)])
    boosts = np.clip(np.rint((PROXIMITY_REACH - np.diff(frequencies[:4])) / PROXIMITY_STEP), *PROXIMITY_RANGE)
    proximity = np.pad(boosts, (0, 3)) + 2 * np.pad(boosts, (1, 2))
    sounding = (amplitudes > 0) | (np.arange(len(amplitudes)) < ALWAYS_SOUNDING)
    return np.asarray(sounding * skirts * 10 ** ((amplitudes + BRANCH_GAINS + proximity) / 20))
