"""Give a recording another pitch contour: flat, stylised, or drawn in Praat.

Example:
  voicewright intonate question.wav -o statement.wav --pitch-tier falling.PitchTier
"""

from __future__ import annotations

import argparse
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...configs.sections.analysis import PITCH_LIMITS
from ..arguments import add_output_argument


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a recording, in any audio format")
    add_output_argument(parser, "WAV file")
    contour = parser.add_mutually_exclusive_group(required=True)
    contour.add_argument("--flat", action="store_true", help="one pitch throughout")
    contour.add_argument("--stylised", action="store_true", help="a straight line through each syllable")
    contour.add_argument("--pitch-tier", type=Path, metavar="F", help="the contour of a Praat PitchTier")
    parser.add_argument(
        "--pitch", type=float, metavar="HZ", help="for --flat (default: the recording's median)"
    )


def run(args: argparse.Namespace) -> None:
    from ...pipeline.tools.intonator import contours, intonate
    from ...runtime.formats.wav import write_wav
    from ..recordings import analyse_file, keep_input

    low, high = PITCH_LIMITS
    if args.pitch is not None and not (args.flat and low <= args.pitch <= high):
        raise argparse.ArgumentError(None, f"--pitch goes with --flat, and is from {low:g} to {high:g}")
    keep_input(args.file, args.output)
    analysis = analyse_file(args.file)
    if not analysis.f0.any():
        raise VoicewrightError(
            f"{args.file}: it has no voiced speech, so no pitch to change. Check the file."
        )
    if args.pitch_tier:
        contour = contours.from_pitch_tier(analysis, args.pitch_tier)
    else:
        contour = contours.flat(analysis, args.pitch) if args.flat else contours.stylised(analysis)
    write_wav(args.output, intonate(analysis, contour), analysis.rate)
