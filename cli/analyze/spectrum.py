"""Print a segment's pitch and formants, and plot its FFT, LPC and averaged LPC spectra.

Example:
  voicewright analyze spectrum take.wav --start 0.42 --end 0.58 -o vowel.png
"""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ...configs.errors import VoicewrightError
from ..arguments import bounded
from ..recordings import keep_input
from ..tracks import add_prediction_arguments

if TYPE_CHECKING:
    from ...runtime.quantities import Floats, Samples

PLOT_SUFFIXES = (".png", ".svg", ".pdf")
SHORTEST, LONGEST = 0.005, 60.0
CONTEXT = 1.0
"""Seconds read on either side of the segment, since a pitch cannot be told from a few periods."""
TIME = bounded(float, 0, 86_400)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a recording, in any audio format")
    parser.add_argument(
        "-o", "--output", type=_plot_path, metavar="PLOT", help="a .png, .svg or .pdf to write"
    )
    parser.add_argument("--start", type=TIME, default=0.0, metavar="SECONDS", help="default: 0")
    parser.add_argument("--end", type=TIME, metavar="SECONDS", help="default: the recording's end")
    parser.add_argument("--window", type=bounded(float, 2, 200), default=25, metavar="MS", help="default: 25")
    add_prediction_arguments(parser, highest=24_000)


def run(args: argparse.Namespace) -> None:
    from ...pipeline.analysis.formants import choose_prediction, segment_spectra
    from ...pipeline.analysis.frames import resample
    from ...pipeline.records import median_pitch

    if args.output:
        keep_input(args.file, args.output)
    samples, rate, f0 = _segment(args.file, args.start, args.end)
    ceiling, order = choose_prediction(f0, rate, ceiling=args.ceiling, order=args.order)
    band = resample(samples, rate, 2 * ceiling)
    spectra = segment_spectra(band, 2 * ceiling, order=order, window=args.window / 1000)
    pitch = median_pitch(f0)
    print("name", "hertz", "bandwidth", "dB", sep="\t")
    print("F0", f"{pitch:.1f}", sep="\t")
    for number, (hertz, bandwidth, amplitude) in enumerate(spectra.formants, 1):
        print(f"F{number}", f"{hertz:.0f}", f"{bandwidth:.0f}", f"{amplitude:.1f}", sep="\t")
    if args.output:
        from ...reports.spectra import plot_spectra

        plot_spectra(args.output, spectra, samples, rate, start=args.start, pitch=pitch)


def _plot_path(text: str) -> Path:
    if Path(text).suffix.lower() not in PLOT_SUFFIXES:
        raise argparse.ArgumentTypeError(f"{text!r} does not end in one of {', '.join(PLOT_SUFFIXES)}")
    return Path(text)


def _segment(path: Path, start: float, end: float | None) -> tuple[Samples, int, Floats]:
    """Its samples, their rate, and the pitch of its frames."""
    from ...configs.sections.analysis import AnalysisSettings
    from ...corpora.audio import audio_duration, read_audio
    from ...pipeline.analysis.single_file import track_file_pitch
    from ...runtime.quantities import to_frames, to_samples

    duration = audio_duration(path)
    end = duration if end is None else min(end, duration)
    if not SHORTEST <= end - start + 1e-9 <= LONGEST:
        raise VoicewrightError(
            f"{path}: cannot analyse from {start:g} s to {end:g} s of its {duration:g} s. "
            f"Set --start and --end from {SHORTEST:g} s to {LONGEST:g} s apart."
        )
    origin = max(start - CONTEXT, 0)
    recording = read_audio(path, (origin, end + CONTEXT))
    span = (start - origin, end - origin)
    samples = recording.samples[slice(*(to_samples(time, recording.rate) for time in span))]
    if not samples.any():
        raise VoicewrightError(f"{path}: silent from {start:g} s to {end:g} s. Choose another segment.")
    try:
        _, f0, _ = track_file_pitch(recording, AnalysisSettings())
    except VoicewrightError as error:
        raise VoicewrightError(f"{path}: {error}") from error
    return samples, recording.rate, f0[to_frames(span[0]) : to_frames(span[1]) + 1]
