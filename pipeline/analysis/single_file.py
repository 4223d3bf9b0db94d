"""Analysing a recording that belongs to no corpus. It keeps its rate, its level and its times."""

from __future__ import annotations

from ...configs.sections.analysis import AnalysisSettings
from ...corpora.audio import Recording
from ...runtime.quantities import Floats, Hertz, Samples
from ..records import Analysis
from . import pitch
from .calibration import WIDEST_RANGE, first_pass, pitch_range
from .cleaning import clean
from .marks import fill_marks
from .mfcc import frame_spectra, mfcc
from .source import Source
from .take import contact_signal, find_epochs
from .usable import check_intact

Limits = tuple[Hertz, Hertz]


def track_file_pitch(
    recording: Recording, settings: AnalysisSettings, *, limits: Limits | None = None
) -> tuple[Samples, Floats, Limits]:
    """The samples without offset or hum, their pitch, and the range that it was sought in."""
    check_intact(recording)
    samples, _ = clean(recording, recording.rate, settings)
    if limits is None:
        rough = first_pass(samples, recording.rate)
        limits = pitch_range(rough) if rough.any() else WIDEST_RANGE
    f0 = pitch.METHODS[settings.pitch](samples, recording.rate, floor=limits[0], ceiling=limits[1])
    return samples, f0, limits


def analyse_file(
    recording: Recording, settings: AnalysisSettings, *, limits: Limits | None = None
) -> Analysis:
    """The samples are upright, and `polarity` is the sign that made them so."""
    samples, f0, limits = track_file_pitch(recording, settings, limits=limits)
    rate = recording.rate
    source = Source.of(samples, rate)
    polarity = source.polarity(f0)
    source = source.times(polarity)
    epochs = find_epochs(source, f0, contact_signal(recording, rate), settings)
    marks, voiced = fill_marks(epochs, len(samples), rate, floor=limits[0])
    cepstra = mfcc(frame_spectra(source.samples, rate), rate)
    return Analysis(
        source.samples, rate, 0.0, recording.duration, f0, cepstra, marks, voiced, polarity=polarity
    )
