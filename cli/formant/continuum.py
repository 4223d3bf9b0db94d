"""Step evenly from one track to another.

DIR gets 01.track and 01.wav, 02.track and so on. Every step has the same noise.

Example:
  voicewright formant continuum ba.track da.track --steps 9 --out-dir ba-da
"""

from __future__ import annotations

import argparse
import re
from pathlib import Path

from ...configs.errors import VoicewrightError
from ..arguments import bounded
from ..tracks import add_seed_argument, write_sounds

STEP_FILE = re.compile(r"(\d\d)\.(track|wav)")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("first", type=Path, metavar="FIRST")
    parser.add_argument("last", type=Path, metavar="LAST")
    parser.add_argument(
        "--steps", type=bounded(int, 2, 99), default=7, metavar="N", help="with both ends (default: 7)"
    )
    parser.add_argument("--out-dir", required=True, type=Path, metavar="DIR")
    add_seed_argument(parser)


def run(args: argparse.Namespace) -> None:
    from ...pipeline.tools.stimuli.combining import continuum
    from ...runtime.formant.trackfile import read_track, write_track

    ends = read_track(args.first), read_track(args.last)
    try:
        tracks = continuum(*ends, args.steps)
    except VoicewrightError as error:
        raise VoicewrightError(f"{args.first} and {args.last}: {error}") from error
    _check_folder(args.out_dir, args.steps, {args.first.resolve(), args.last.resolve()})
    paths = [args.out_dir / f"{step:02}.track" for step in range(1, args.steps + 1)]
    for path, track in zip(paths, tracks, strict=True):
        write_track(path, track)
    write_sounds({path.with_suffix(".wav"): read_track(path) for path in paths}, args.seed)


def _check_folder(folder: Path, steps: int, ends: set[Path]) -> None:
    for path in sorted(folder.glob("*")):
        if not (step := STEP_FILE.fullmatch(path.name)):
            continue
        if path.resolve() in ends:
            raise VoicewrightError(f"{path}: a step would replace it. Choose another --out-dir.")
        if int(step[1]) > steps:
            raise VoicewrightError(f"{path}: would pass for a step. Remove it, or choose another --out-dir.")
