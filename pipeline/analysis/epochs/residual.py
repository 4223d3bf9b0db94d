"""The default epochs: peaks of the LPC residual, borne out by the troughs of the waveform.

The residual places a closure sharply in a firm voice, and is all noise in a breathy one, where the
glottal waveform and the recording itself still dip at each closure.
"""

from __future__ import annotations

import numpy as np

from ....runtime.quantities import FRAME_STEP, Decibels, Flags, Floats, Hertz, Ints, Samples, Seconds
from ....runtime.signal.levels import decibels
from ..filters import low_pass, moving_mean, smooth
from ..frames import frame_power, runs
from ..normalise import speech_level
from ..source import Source
from .train import best_train, levelled

RESIDUAL_SMOOTHING: Seconds = 0.0004
GLOTTAL_SMOOTHING: Seconds = 0.0006
DRIFT: Seconds = 0.012
RESIDUAL_WEIGHT, GLOTTAL_WEIGHT, WAVEFORM_WEIGHT = 0.25, 0.4, 0.35
VOICE_BAND: Hertz = 1000.0
IRREGULAR_REACH: Seconds = 0.03
"""How far beyond tracked voicing the glottis may go on closing irregularly."""
IRREGULAR_LEVEL: Decibels = -15.0
"""How loud the voice band must stay there, relative to the speech."""


def find(source: Source, f0: Floats) -> Ints:
    """The sample number of each glottal closure, rising. `f0` is hertz every 5 ms, zero where unvoiced."""
    return best_train(closure_evidence(source), source.rate, f0, glottis_active(source, f0))


def closure_evidence(source: Source) -> Samples:
    """For each sample, how much it looks like a closure, relative to the level around it."""
    rate = source.rate
    glottal = _blur(source.glottal, rate, GLOTTAL_SMOOTHING)
    evidence = RESIDUAL_WEIGHT * levelled(_blur(source.residual, rate, RESIDUAL_SMOOTHING), rate)
    evidence -= GLOTTAL_WEIGHT * levelled(glottal - moving_mean(glottal, round(DRIFT * rate)), rate)
    evidence -= WAVEFORM_WEIGHT * levelled(source.samples, rate)
    return evidence


def glottis_active(source: Source, f0: Floats) -> Flags:
    """The voiced frames, and those beside them that are too irregular to track and too strong for noise."""
    power = frame_power(low_pass(source.samples, source.rate, VOICE_BAND), source.rate, window=0.01)
    strong = decibels(power) > speech_level(power) + IRREGULAR_LEVEL
    near = smooth((f0 > 0).astype(np.float32), np.ones(2 * round(IRREGULAR_REACH / FRAME_STEP) + 1)) > 0
    active = (f0 > 0) | (strong & near)
    for first, last in runs(active):
        active[first:last] = f0[first:last].any()
    return active


def _blur(signal: Samples, rate: int, width: Seconds) -> Samples:
    return smooth(signal, np.hanning(2 * round(width * rate / 2) + 3)[1:-1])
