"""Put the formants of one track, such as a measured one, into another.

Example:
  voicewright analyze formants awa.wav --out-dir measured
  voicewright formant merge made.track measured/awa.track -o natural.track
"""

from __future__ import annotations

import argparse
from pathlib import Path

from ...configs.errors import VoicewrightError
from ..arguments import add_output_argument, bounded

USUAL = "F1,F2,F3,BW1,BW2,BW3"
TIME = bounded(float, 0, 120_000)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("base", type=Path, metavar="BASE", help="gives everything else")
    parser.add_argument("measured", type=Path, metavar="MEASURED")
    add_output_argument(parser, "track file")
    parser.add_argument("--only", metavar="NAMES", help=f"what to take (default: those it has of {USUAL})")
    parser.add_argument("--start", type=TIME, default=0.0, metavar="MS", help="where in BASE it starts")
    parser.add_argument("--end", type=TIME, metavar="MS", help="stretch it to end here")


def run(args: argparse.Namespace) -> None:
    from ...pipeline.tools.stimuli.combining import merge
    from ...runtime.formant.parameters import PARAMETERS
    from ...runtime.formant.trackfile import parameter_name, read_track, write_track

    base, measured = read_track(args.base), read_track(args.measured)
    end = args.start + measured.duration if args.end is None else args.end
    if args.start >= min(end, base.duration):
        raise argparse.ArgumentError(None, f"--start must come before --end, and before {base.duration:g} ms")
    offered = [name for name in measured.curves if PARAMETERS[name].kind != "fixed"]
    asked = [parameter_name(word.strip()) for word in (args.only or USUAL).split(",")]
    names = [name for name in asked if name in offered]
    if not names or (args.only and names != asked):
        raise VoicewrightError(
            f"{args.measured}: has no curve for {', '.join(name for name in asked if name not in offered)}. "
            f"Choose --only from what it has: {', '.join(offered) or 'nothing'}."
        )
    write_track(args.output, merge(base, measured, names, (args.start, end)))
