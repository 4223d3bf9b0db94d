"""Finding the voice among a recording's channels, and a laryngograph beside it.

Channels are never mixed: opposite phases would cancel, and two microphones would filter each other.
"""

from __future__ import annotations

import numpy as np

from ...runtime.quantities import Decibels, Floats, Samples
from ...runtime.signal.levels import decibels
from .spectra import band_powers, coarse_spectra

_BANDS = (70, 450, 900, 1600, 2500, 3600)
"""Hertz. The formants move between these, and the first holds the fundamental."""
_QUIETEST = 1e-14
"""-140 dB, so that a dead channel lies far below even a faint one."""
_DEAD: Decibels = -60.0
"""Below the loudest channel."""
_CLEARLY_LOUDER: Decibels = 6.0
_LOUD_FRAMES: Decibels = 15.0
"""Frames within this of the loudest are vowels and other voiced sounds."""
_SAME_SOUND = 0.8
"""Two microphones' spectra change together with at least this correlation."""
_FOLLOWS_VOICING = 0.5
"""The least correlation between a laryngograph's level and that of the voice's fundamental."""


def separate_channels(channels: Floats, rate: int) -> tuple[Samples, Samples | None]:
    """The speech and any laryngograph signal in `channels`, of shape (samples, channels)."""
    tracks = [np.ascontiguousarray(track, dtype=np.float32) for track in channels.T]
    if len(tracks) == 1:
        return tracks[0], None
    levels = decibels(np.array([track.var(dtype=np.float64) for track in tracks]), floor=_QUIETEST)
    first, second = sorted(np.argsort(-levels, kind="stable")[:2])
    gain = levels[second] - levels[first]
    louder = tracks[second if gain > _CLEARLY_LOUDER else first]
    if -abs(gain) < _DEAD:
        return louder, None
    return _tell_apart(tracks[first], tracks[second], rate) or (louder, None)


def _tell_apart(first: Samples, second: Samples, rate: int) -> tuple[Samples, Samples | None] | None:
    """Speech changes colour as the mouth moves. A laryngograph, hum and hiss do not.

    None if both channels carry the same sound.
    """
    bands = [
        decibels(band_powers(*coarse_spectra(track, rate), _BANDS), floor=_QUIETEST)
        for track in (first, second)
    ]
    fundamental = bands[0][:, 0] + bands[1][:, 0]
    loud = fundamental > fundamental.max() - 2 * _LOUD_FRAMES
    colours = [_colour_changes(levels[loud]) for levels in bands]
    if _correlation(*colours) > _SAME_SOUND:
        return None
    speech, other = (second, first) if colours[1].std() > colours[0].std() else (first, second)
    follows = _correlation(bands[0][:, 0], bands[1][:, 0]) > _FOLLOWS_VOICING
    return speech, other if follows else None


def _colour_changes(levels: Floats) -> Floats:
    """Band levels less each frame's mean and each band's."""
    shapes = levels - levels.mean(axis=1, keepdims=True)
    return np.asarray(shapes - shapes.mean(axis=0))


def _correlation(first: Floats, second: Floats) -> float:
    scale = first.std() * second.std()
    return float(((first - first.mean()) * (second - second.mean())).mean() / scale) if scale else 0.0
