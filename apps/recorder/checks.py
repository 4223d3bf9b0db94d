"""What can be said of a take as soon as it is made, by itself and against the rest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from ...configs.sections.analysis import AnalysisSettings
from ...corpora.audio import Recording
from ...pipeline.analysis import normalise
from ...pipeline.analysis.calibration import RATE, first_pass
from ...pipeline.analysis.frames import decibels, frame_power, median_pitch, runs
from ...pipeline.analysis.take import clean
from ...pipeline.quality.checks.problems import Facts
from ...pipeline.quality.checks.recording import inspect_recording
from ...pipeline.quality.checks.sound import CLIPPED_SHARE, CUT_LEVEL, LEAST_SNR
from ...runtime.quantities import Decibels, Hertz, Seconds

FEWEST_OTHERS = 3
"""With fewer, one odd take could be the median."""
# Each limit is a little tighter than that at which a build suspects a take, since another costs only seconds.
LEVEL_LIMIT: Decibels = 6.0
NOISE_LIMIT: Decibels = 8.0
PITCH_LIMIT = 3.0
"""Semitones."""
QUIET_ENOUGH: Decibels = 38.0
"""Noise this far below the speech does no harm, however it compares."""
FAINT: Decibels = -42.0
FULL_SCALE: Decibels = -0.01
SHORTEST_GAP: Seconds = 0.002
"""A busy computer fills the blocks that it lost with zeros, and the least that it can lose is longer."""


@dataclass(frozen=True)
class Measures:
    facts: Facts
    peak: Decibels
    level: Decibels
    snr: Decibels
    pitch: Hertz
    """Zero if nothing is voiced."""
    gaps: int


@dataclass(frozen=True)
class Finding:
    name: str
    figure: str
    advice: str = ""
    """Empty if all is well."""


def measure(recording: Recording) -> Measures:
    """At one rate, so that takes of any rate compare. Raises `VoicewrightError` if it holds no speech."""
    facts = inspect_recording(recording)
    samples, _ = clean(recording, RATE, AnalysisSettings())
    power, f0 = frame_power(samples, RATE), first_pass(samples, RATE)
    level, peak = normalise.speech_level(power), float(decibels(np.abs(recording.samples).max() ** 2))
    return Measures(
        facts,
        peak,
        level,
        level - normalise.noise_level(power),
        median_pitch(f0),
        _count_gaps(recording, level),
    )


def _count_gaps(recording: Recording, level: Decibels) -> int:
    """Runs of zeros with speech right up to both ends, which no pause has."""
    samples, reach = recording.samples, round(SHORTEST_GAP * recording.rate)
    zeros = runs(samples == 0)
    gaps = zeros[zeros[:, 1] - zeros[:, 0] >= reach]
    sides = np.stack([gaps[:, 0] - reach, gaps[:, 1]])[..., None] + np.arange(reach)
    levels = decibels(np.square(samples.take(sides, mode="clip")).mean(axis=2))
    return int((levels.min(axis=0) > level - normalise.ACTIVE_RANGE).sum())


def check_take(take: Measures, others: Sequence[Measures]) -> list[Finding]:
    others = others if len(others) >= FEWEST_OTHERS else ()
    return [
        _clipping(take),
        _noise(take, others),
        _level(take, others),
        _pitch(take, others),
        _ends(take),
        _gaps(take),
    ]


def _clipping(take: Measures) -> Finding:
    clipped = take.facts.clipped >= CLIPPED_SHARE or take.peak >= FULL_SCALE
    return Finding("Clipping", f"peak {take.peak:.1f} dB", "It clipped. Turn the gain down." * clipped)


def _noise(take: Measures, others: Sequence[Measures]) -> Finding:
    figure, least = f"{take.snr:.0f} dB below the speech", LEAST_SNR
    if others:
        usual = median(each.snr for each in others)
        figure, least = f"{figure}; the rest {usual:.0f}", max(least, min(usual - NOISE_LIMIT, QUIET_ENOUGH))
    return Finding("Noise", figure, "Quieten the room, or move nearer the microphone." * (take.snr < least))


def _level(take: Measures, others: Sequence[Measures]) -> Finding:
    figure = f"{take.level:.0f} dB"
    if not others:
        return Finding("Level", figure, "It is faint. Turn the gain up." * (take.level < FAINT))
    usual = median(each.level for each in others)
    advice = (
        f"It is {'louder' if take.level > usual else 'quieter'} than the rest. Check the gain and distance."
    )
    return Finding(
        "Level", f"{figure}; the rest {usual:.0f}", advice * (abs(take.level - usual) > LEVEL_LIMIT)
    )


def _pitch(take: Measures, others: Sequence[Measures]) -> Finding:
    if not take.pitch:
        return Finding("Pitch", "none", "No voice was heard. Say it aloud.")
    pitches = [each.pitch for each in others if each.pitch]
    if not pitches:
        return Finding("Pitch", f"{take.pitch:.0f} Hz")
    usual = median(pitches)
    off = 12 * float(np.log2(take.pitch / usual))
    advice = (
        f"It is {abs(off):.0f} semitones {'higher' if off > 0 else 'lower'} than the rest. Speak as before."
    )
    return Finding("Pitch", f"{take.pitch:.0f} Hz; the rest {usual:.0f}", advice * (abs(off) > PITCH_LIMIT))


def _ends(take: Measures) -> Finding:
    levels = {"start": take.facts.first_level, "end": take.facts.last_level}
    cut = [side for side, level in levels.items() if level > CUT_LEVEL and take.snr >= LEAST_SNR]
    figure = f"cut at the {' and '.join(cut)}" if cut else f"whole, {take.facts.duration:.1f} s"
    return Finding("Ends", figure, "Leave a moment of silence at each end." * bool(cut))


def _gaps(take: Measures) -> Finding:
    return Finding(
        "Gaps", str(take.gaps or "none"), "Sound was lost. Close other programs." * bool(take.gaps)
    )
