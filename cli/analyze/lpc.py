"""Tabulate the pitch, gain and LPC filter of recordings, or resynthesise them.

Each NAME.tsv has a line a frame: seconds, hertz, gain, source, and the reflection coefficients.

Example:
  voicewright analyze lpc ka.wav --out-dir lpc --resynthesise
"""

from __future__ import annotations

import argparse
from functools import partial
from typing import TYPE_CHECKING, get_args

from ...configs.sections.lpc import Excitation, LpcSettings
from ..arguments import bounded
from ..recordings import add_file_arguments, add_range_argument, write_each

if TYPE_CHECKING:
    from ...corpora.audio import Recording

FRAME = bounded(float, 0.005, 0.1)
"""Seconds."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument(
        "--frame", type=FRAME, default=0.02, metavar="S", help="seconds a line (default: %(default)s)"
    )
    parser.add_argument(
        "--excitation",
        choices=get_args(Excitation),
        default=LpcSettings().excitation,
        help="of voiced frames (default: %(default)s)",
    )
    parser.add_argument(
        "--resynthesise", action="store_true", help="write the sound made from the table, as NAME.wav"
    )
    add_range_argument(parser)


def run(args: argparse.Namespace) -> None:
    write_each(args, partial(_result, args), suffix=".wav" if args.resynthesise else ".tsv")


def _result(args: argparse.Namespace, recording: Recording) -> str | bytes:
    from ...configs.sections.analysis import AnalysisSettings
    from ...pipeline.analysis.single_file import analyse_file
    from ...pipeline.tools.vocoder import format_table, resynthesise, tabulate
    from ...runtime.formats.wav import wav_bytes

    analysis = analyse_file(recording, AnalysisSettings(), limits=args.range)
    table = tabulate(analysis, step=args.frame, excitation=args.excitation)
    return wav_bytes(resynthesise(table), table.rate) if args.resynthesise else format_table(table)
