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
from ...pipeline.analysis.cleaning import clean
from ...pipeline.analysis.frames import frame_power, runs
from ...pipeline.analysis.measures import measure
from ...pipeline.quality.checks.recording import inspect_recording
from ...pipeline.quality.checks.sound import CLIPPED_SHARE, CUT_LEVEL, LEAST_SNR
from ...pipeline.records import Measures, median_pitch
from ...runtime.prosody.semitones import to_semitones
from ...runtime.quantities import Decibels, Hertz, Seconds
from ...runtime.signal.levels import decibels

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
class CheckedTake:
    measures: Measures
    pitch: Hertz
    """Zero if nothing is voiced."""
    gaps: int


@dataclass(frozen=True)
class Finding:
    name: str
    figure: str
    advice: str = ""
    """Empty if all is well."""


def examine(recording: Recording) -> CheckedTake:
    """At one rate, so that takes of any rate compare. Raises `VoicewrightError` if it holds no speech."""
    inspect_recording(recording)
    samples, _ = clean(recording, RATE, AnalysisSettings())
    measures = measure(recording, frame_power(samples, RATE))
    return CheckedTake(
        measures, median_pitch(first_pass(samples, RATE)), _count_gaps(recording, measures.level)
    )


def _count_gaps(recording: Recording, level: Decibels) -> int:
    """Runs of zeros with speech right up to both ends, which no pause has."""
    samples, reach = recording.samples, round(SHORTEST_GAP * recording.rate)
    zeros = runs(samples == 0)
    gaps = zeros[zeros[:, 1] - zeros[:, 0] >= reach]
    sides = np.stack([gaps[:, 0] - reach, gaps[:, 1]])[..., None] + np.arange(reach)
    levels = decibels(np.square(samples.take(sides, mode="clip")).mean(axis=2))
    return int((levels.min(axis=0) > level - normalise.ACTIVE_RANGE).sum())


def check_take(take: CheckedTake, others: Sequence[CheckedTake]) -> list[Finding]:
    others = others if len(others) >= FEWEST_OTHERS else ()
    return [
        _clipping(take),
        _noise(take, others),
        _level(take, others),
        _pitch(take, others),
        _ends(take),
        _gaps(take),
    ]


def is_clipped(measures: Measures) -> bool:
    return measures.clipped >= CLIPPED_SHARE or measures.peak >= FULL_SCALE


def _clipping(take: CheckedTake) -> Finding:
    advice = "It clipped. Turn the gain down." * is_clipped(take.measures)
    return Finding("Clipping", f"peak {take.measures.peak:.1f} dB", advice)


def _noise(take: CheckedTake, others: Sequence[CheckedTake]) -> Finding:
    figure, least = f"{take.measures.snr:.0f} dB below the speech", LEAST_SNR
    if others:
        usual = median(each.measures.snr for each in others)
        figure, least = f"{figure}; the rest {usual:.0f}", max(least, min(usual - NOISE_LIMIT, QUIET_ENOUGH))
    return Finding(
        "Noise", figure, "Quieten the room, or move nearer the microphone." * (take.measures.snr < least)
    )


def _level(take: CheckedTake, others: Sequence[CheckedTake]) -> Finding:
    figure = f"{take.measures.level:.0f} dB"
    if not others:
        return Finding("Level", figure, "It is faint. Turn the gain up." * (take.measures.level < FAINT))
    usual = median(each.measures.level for each in others)
    side = "louder" if take.measures.level > usual else "quieter"
    advice = f"It is {side} than the rest. Check the gain and distance."
    return Finding(
        "Level", f"{figure}; the rest {usual:.0f}", advice * (abs(take.measures.level - usual) > LEVEL_LIMIT)
    )


def _pitch(take: CheckedTake, others: Sequence[CheckedTake]) -> Finding:
    if not take.pitch:
        return Finding("Pitch", "none", "No voice was heard. Say it aloud.")
    pitches = [each.pitch for each in others if each.pitch]
    if not pitches:
        return Finding("Pitch", f"{take.pitch:.0f} Hz")
    usual = median(pitches)
    off = float(to_semitones(np.array(take.pitch), usual))
    advice = (
        f"It is {abs(off):.0f} semitones {'higher' if off > 0 else 'lower'} than the rest. Speak as before."
    )
    return Finding("Pitch", f"{take.pitch:.0f} Hz; the rest {usual:.0f}", advice * (abs(off) > PITCH_LIMIT))


def _ends(take: CheckedTake) -> Finding:
    levels = {"start": take.measures.first_level, "end": take.measures.last_level}
    cut = [side for side, level in levels.items() if level > CUT_LEVEL and take.measures.snr >= LEAST_SNR]
    figure = f"cut at the {' and '.join(cut)}" if cut else f"whole, {take.measures.duration:.1f} s"
    return Finding("Ends", figure, "Leave a moment of silence at each end." * bool(cut))


def _gaps(take: CheckedTake) -> Finding:
    return Finding(
        "Gaps", str(take.gaps or "none"), "Sound was lost. Close other programs." * bool(take.gaps)
    )
