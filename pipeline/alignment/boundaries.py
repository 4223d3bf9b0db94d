"""Move each boundary to where the sound changes.

The models find the right phones, but nothing in their training says on which side of a boundary a transition
belongs. A vowel that often ends a word, say, learns the room's echo and then claims every stop's closure.
"""

from __future__ import annotations

import numpy as np

from ...runtime.linguistics.phones import PhoneSet
from ...runtime.quantities import Decibels, Flags, Floats, Ints
from ..analysis.mfcc import BANDS, band_basis
from .features import STATIC

LOUDNESS_POWER = 0.3
"""Loudness grows as this power of a band's energy, so faint echo and noise count for little."""
REACH = 24
"""Frames. No boundary between two phones moves further."""
TRUST = 14.0
"""Frames: the standard deviation of the prior around the models' boundary."""
MARGIN = 2
"""Frames that a phone keeps on either side of its middle."""
ONSET, OFFSET = 0.25, 0.15
"""Speech starts and stops at these shares of the way, in decibels, from the pause's level to its own."""
DEEPEST_PAUSE: Decibels = 60.0
"""Under the speech. Digital silence is taken to be no quieter."""
CLOSURE = 10
"""Frames. After a pause, a voiceless stop's closure cannot be heard, and is given this usual length."""


def refine(mfcc: Floats, starts: Ints, phones: Ints, phoneset: PhoneSet) -> Ints:
    """New frames for each phone's start, then the end. An empty pause stays empty."""
    moved = _at_spectral_steps(_loudness(mfcc), starts)
    beside_pause = np.append(phones == 0, False) | np.append(False, phones == 0)
    refined = np.where(beside_pause, starts, moved)
    voiceless = ~phoneset.having("voiced")[phones]
    # Sounds such as f and h are too faint for their level to show them, so there the models know best.
    faint = voiceless & phoneset.having("fricative")[phones] & ~phoneset.having("sibilant")[phones]
    closed = voiceless & phoneset.having("stop", "affricate")[phones]
    _fit_pauses(mfcc[:, 0], refined, phones == 0, faint, closed)
    return refined


def _loudness(mfcc: Floats) -> Floats:
    """The smoothed mel spectrum, in the middle of each pair of bands."""
    bands = np.exp(mfcc[:, 1:STATIC] @ band_basis(STATIC - 1, np.arange(0.5, BANDS, 2)))
    return np.asarray((bands * 10 ** (mfcc[:, :1] / 10) / bands.sum(axis=1, keepdims=True)) ** LOUDNESS_POWER)


def _at_spectral_steps(loudness: Floats, starts: Ints) -> Ints:
    """Between the middles of each two phones, the cut that best parts the frames into two steady sounds."""
    middles, edges = (starts[:-1] + starts[1:]) // 2, starts[1:-1]
    low, high = (
        np.maximum(middles[:-1], edges - REACH)[:, None],
        np.minimum(middles[1:], edges + REACH)[:, None],
    )
    shifts = np.arange(-REACH, REACH + 1)
    cuts = np.clip(edges[:, None] + shifts, low, high)
    allowed = (cuts - low >= MARGIN) & (high - cuts >= MARGIN)
    before, after = (np.maximum(count, 1).astype(np.float32) for count in (cuts - low, high - cuts))
    totals = np.cumsum(np.pad(loudness, ((1, 0), (0, 0))), axis=0)
    at_cuts = totals[cuts]
    step = (totals[high] - at_cuts) / after[..., None] - (at_cuts - totals[low]) / before[..., None]
    explained = np.einsum("bcf,bcf->bc", step, step) * before * after / (before + after)
    best = np.where(allowed, explained * np.exp(-0.5 * (shifts / TRUST) ** 2), -1).argmax(axis=1)
    return np.concatenate(
        [starts[:1], np.where(allowed.any(axis=1), edges + shifts[best], edges), starts[-1:]]
    )


def _fit_pauses(level: Floats, starts: Ints, pauses: Flags, faint: Flags, closed: Flags) -> None:
    """Move each pause's ends, in place, to where the level sinks into its noise and rises out again."""
    speech = np.percentile(level, 90)
    for place in np.flatnonzero(pauses & (np.diff(starts) > 2 * MARGIN)):
        start, end = starts[place : place + 2]
        floor = max(np.percentile(level[start:end], 30), speech - DEEPEST_PAUSE)
        height, middle = (level - floor) / max(speech - floor, 1), (start + end) // 2
        if place > 0 and not faint[place - 1]:
            inside = starts[place - 1] + 2 * MARGIN
            starts[place] = inside + _sounding(height[inside : middle - 1] > OFFSET, start - inside)
        if place < len(pauses) - 1 and not faint[place + 1]:
            inside = starts[place + 2] - 2 * MARGIN
            onset = inside - _sounding(height[middle:inside][::-1] > ONSET, inside - end)
            starts[place + 1] = max(onset - CLOSURE * closed[place + 1], middle + 1)


def _sounding(loud: Flags, expected: int) -> int:
    """How many frames a sound lasts. Past the `expected` number, a dip ends it: what follows is a breath."""
    frames = np.flatnonzero(loud)
    if not len(frames):
        return expected
    dips = np.flatnonzero((np.diff(frames) > 1) & (frames[1:] > expected))
    return int(frames[dips[0] if len(dips) else -1]) + 1
