"""Bringing takes to a common footing: one level, short silences at the ends."""

from __future__ import annotations

import numpy as np

from ...runtime.quantities import FRAME_STEP, Decibels, Flags, Floats, Samples, Seconds, to_samples
from ...runtime.signal.levels import decibels
from .frames import runs

ACTIVE_RANGE: Decibels = 25.0
"""Frames this close to the loud ones count towards the level of speech."""
AUDIBLE_RANGE: Decibels = 45.0
"""The weakest fricatives lie about this far below the vowels."""
NOISE_MARGIN: Decibels = 8.0
SHORTEST_SOUND: Seconds = 0.05
"""Anything briefer, alone in the silence, is a click."""
LOUD_FRAMES = 10
"""The loud level is that of the tenth loudest frame, which a click does not reach."""
PEAK_LIMIT = 0.98


def _loud_level(levels: Floats) -> Decibels:
    return float(np.sort(levels)[-min(LOUD_FRAMES, len(levels))])


def speech_level(power: Floats) -> Decibels:
    """The mean level of the frames that hold speech, however long the pauses are."""
    levels = decibels(power)
    return float(decibels(power[levels >= _loud_level(levels) - ACTIVE_RANGE].mean()))


def noise_level(power: Floats) -> Decibels:
    """The level of the quietest twentieth of the frames."""
    return float(decibels(np.percentile(power, 5)))


def audible(power: Floats) -> Flags:
    """Which frames stand clear of the background."""
    levels = decibels(power)
    loud = _loud_level(levels)
    threshold = max(loud - AUDIBLE_RANGE, noise_level(power) + NOISE_MARGIN)
    return levels >= min(threshold, loud - ACTIVE_RANGE)


def speech_span(power: Floats) -> tuple[Seconds, Seconds]:
    """When the first sound starts and the last one ends."""
    sounds = runs(audible(power)) * FRAME_STEP
    lasting = sounds[sounds[:, 1] - sounds[:, 0] >= SHORTEST_SOUND]
    sounds = lasting if len(lasting) else sounds
    return float(sounds[0, 0]), float(sounds[-1, 1])


def kept_samples(span: tuple[Seconds, Seconds], rate: int, *, margin: Seconds) -> slice:
    """The speech, with a margin of silence at either end."""
    return slice(int(to_samples(max(span[0] - margin, 0), rate)), int(to_samples(span[1] + margin, rate)))


def level_gain(samples: Samples, level: Decibels, *, target: Decibels) -> float:
    """The factor that brings speech to the target level, or as near as it can go without clipping."""
    return float(min(10 ** ((target - level) / 20), PEAK_LIMIT / max(np.abs(samples).max(), 1e-9)))
