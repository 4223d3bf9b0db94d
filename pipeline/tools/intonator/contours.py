"""The contours that a recording can be given. Each has a pitch at every frame, voiced or not."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import parselmouth
from scipy.signal import find_peaks

from ....configs.errors import VoicewrightError
from ....configs.sections.analysis import PITCH_LIMITS
from ....corpora.audio.spectra import band_powers
from ....runtime.prosody.patterns import syllable_letters
from ....runtime.prosody.semitones import smoothed, to_hertz, to_semitones
from ....runtime.quantities import FRAME_STEP, Decibels, Floats, Hertz, Ints, Seconds, frame_times
from ....runtime.signal.levels import decibels
from ...analysis.frames import runs
from ...analysis.mfcc import frame_spectra
from ...records import Analysis

FORMANT_BANDS: tuple[Hertz, ...] = (300.0, 800.0, 1600.0, 3200.0)
"""Edges. A nasal or a glide can be as loud as its vowels, but is weaker in one of these bands."""
SYLLABLE_DIP: Decibels = 2.0
"""Within a voiced stretch, a dip this deep in the mean of the bands' levels parts two syllables."""
SHORTEST_SYLLABLE: Seconds = 0.08


def flat(analysis: Analysis, pitch: Hertz | None = None) -> Floats:
    """One pitch throughout: by default the recording's median."""
    return np.full(len(analysis.f0), pitch or analysis.pitch_median)


def stylised(analysis: Analysis, starts: Ints | None = None) -> Floats:
    """Each syllable's regression line, or its mean where the slope could not be heard (section 5.2).

    `starts` are the frames at which syllables start, where an alignment has found them.
    """
    median, lines = analysis.pitch_median, np.zeros(len(analysis.f0))
    for first, last in _voiced_parts(analysis, syllable_starts(analysis) if starts is None else starts):
        pitch = to_semitones(analysis.f0[first:last], median)
        times = (np.arange(len(pitch)) - (len(pitch) - 1) / 2) * FRAME_STEP
        slope = float(times @ pitch) / (float(times @ times) or 1.0)
        heard = syllable_letters(np.array([slope]), np.array([len(pitch) * FRAME_STEP])) != "N"
        lines[first:last] = pitch.mean() + heard * slope * times
    voiced = np.flatnonzero(analysis.f0)
    return to_hertz(np.interp(np.arange(len(lines)), voiced, lines[voiced]), median)


def syllable_starts(analysis: Analysis) -> Ints:
    """The frames at which a syllable starts with no break in voicing: where the formants are weakest."""
    spectra = frame_spectra(analysis.samples, analysis.rate)
    bands = band_powers(spectra, np.linspace(0, analysis.rate / 2, spectra.shape[1]), FORMANT_BANDS)
    sonority, shortest = smoothed(decibels(bands).mean(axis=1)), round(SHORTEST_SYLLABLE / FRAME_STEP)
    starts: list[int] = []
    for first, last in runs(analysis.f0 > 0):
        dips = first + find_peaks(-sonority[first:last], prominence=SYLLABLE_DIP, distance=shortest)[0]
        starts.extend(dips[(dips >= first + shortest // 2) & (dips <= last - shortest // 2)])
    return np.array(starts, np.int64)


def _voiced_parts(analysis: Analysis, starts: Ints) -> Iterator[tuple[int, int]]:
    for first, last in runs(analysis.f0 > 0):
        yield from pairwise([first, *np.unique(starts[(starts > first) & (starts < last)]), last])


def from_pitch_tier(analysis: Analysis, path: Path) -> Floats:
    """Straight lines between a Praat PitchTier's points, level before the first and after the last."""
    points = _read_points(path)
    if not ((points[:, 1] >= PITCH_LIMITS[0]) & (points[:, 1] <= PITCH_LIMITS[1])).all():
        low, high = PITCH_LIMITS
        raise VoicewrightError(f"{path}: it has a point outside {low:g} to {high:g} Hz. Move or remove it.")
    return np.asarray(np.interp(frame_times(analysis.duration), points[:, 0], points[:, 1]))


def _read_points(path: Path) -> Floats:
    cure = 'In Praat, select the PitchTier and choose "Save as text file".'
    if not path.is_file():
        raise VoicewrightError(f"{path}: no such file. Check the path.")
    try:
        tier = parselmouth.read(str(path))
    except parselmouth.PraatError as error:
        raise VoicewrightError(f"{path}: not a PitchTier that can be read. {cure}") from error
    if tier.class_name != "PitchTier":
        raise VoicewrightError(f"{path}: it holds a {tier.class_name}, and not a PitchTier. {cure}")
    call = parselmouth.praat.call
    numbers = range(1, int(call(tier, "Get number of points")) + 1)
    points = np.array(
        [[call(tier, "Get time from index", n), call(tier, "Get value at index", n)] for n in numbers]
    )
    if not len(points) or not np.isfinite(points).all():
        raise VoicewrightError(f"{path}: the PitchTier has no points, or undefined ones. Add some in Praat.")
    return points[np.argsort(points[:, 0], kind="stable")]
