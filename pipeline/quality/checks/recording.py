"""The quick measures of one recording."""

from __future__ import annotations

import hashlib
import json

import numpy as np

from ....configs.errors import VoicewrightError
from ....corpora.audio import Recording
from ....corpora.audio.spectra import power_spectra
from ....runtime.quantities import FRAME_STEP, Floats, Hertz, Samples
from ...analysis import measures, normalise
from ...analysis.frames import decibels, frame_power
from ...analysis.usable import check_intact, check_level
from .problems import Facts

_DIGITS = 32
_FLAT = 6.0
"""Decibels. Speech rises and falls by far more than this, and a tone or hiss does not."""
_NEAR_PEAK, _CROWDED = 0.96, 0.01
"""Unclipped speech keeps far less than this share of its samples so near its peak."""
_CLIFF = 30.0
"""Decibels. A filter or a codec cuts off by more than this, and a voice only slopes."""
_BAND: Hertz = 250.0
_CLIFF_BANDS = 3
_LOWEST_CLIFF: Hertz = 2500.0
"""Below this, the fall after a vowel's formants can be as steep."""


def inspect_recording(recording: Recording) -> Facts:
    """Raises `VoicewrightError`, with the reason, if it holds no speech."""
    check_intact(recording)
    samples, rate = recording.samples - recording.samples.mean(), recording.rate
    power = frame_power(samples, rate)
    level, noise = normalise.speech_level(power), normalise.noise_level(power)
    check_level(level)
    if level - noise < _FLAT and recording.duration > 1 and np.ptp(decibels(power[2:-2])) < _FLAT:
        raise VoicewrightError("the recording is a steady noise or tone, with no speech. Record it again.")
    return Facts(
        digest=_digest(recording),
        duration=round(recording.duration, 4),
        speech=round(float(normalise.audible(power).sum()) * FRAME_STEP, 3),
        snr=round(level - noise, 1),
        clipped=round(clipped_share(recording.samples), 6),
        bandwidth=_bandwidth(power_spectra(samples, rate, hop=1)[0].mean(axis=0), rate),
        first_level=round(float(decibels(power[0])) - level, 1),
        last_level=round(float(decibels(power[-1])) - level, 1),
    )


def _digest(recording: Recording) -> str:
    """Users' corrected TextGrids hold this as their stamp, so its form can never change."""
    channels = [each for each in (recording.samples, recording.laryngograph) if each is not None]
    hashes = [hashlib.sha256(np.ascontiguousarray(each).data).hexdigest() for each in channels]
    return hashlib.sha256(json.dumps([recording.rate, hashes]).encode()).hexdigest()[:_DIGITS]


def clipped_share(samples: Samples) -> float:
    """The share of samples in flat tops, also where later noise or resampling has roughened those."""
    near_peak = float(np.mean(np.abs(samples) > _NEAR_PEAK * np.abs(samples).max()))
    return max(measures.clipped_share(samples), near_peak if near_peak > _CROWDED else 0.0)


def _bandwidth(spectrum: Floats, rate: int) -> Hertz:
    """Where the spectrum falls off a cliff and stays down, or else half the rate."""
    width = max(round(_BAND / (rate / 2) * len(spectrum)), 1)
    levels = 10 * np.log10(spectrum[: len(spectrum) // width * width].reshape(-1, width).mean(axis=1) + 1e-20)
    above = np.maximum.accumulate(levels[::-1])[::-1]
    cliffs = np.flatnonzero(levels[:-_CLIFF_BANDS] - above[_CLIFF_BANDS:] > _CLIFF)
    cliffs = cliffs[cliffs * _BAND >= _LOWEST_CLIFF]
    return float((cliffs[-1] + 1) * _BAND) if len(cliffs) else rate / 2
