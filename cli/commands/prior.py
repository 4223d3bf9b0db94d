"""Train priors on several speakers' recordings, for builds to adapt to their own speaker.

Voicewright comes with its priors trained, so few need this. Each listed corpus is built in WORK, where a
second run finds it done.

Example:
  voicewright prior corpora --work builds --out my-priors
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpora", type=Path, metavar="DIR", help="a folder that holds each listed corpus")
    parser.add_argument("--work", required=True, type=Path, help="the folder to build them in")
    parser.add_argument("--out", required=True, type=Path, help="the folder to write the priors in")
    parser.add_argument("--list", type=Path, metavar="FILE", help="the corpora (default: as shipped)")
    parser.add_argument("--without", action="append", default=[], metavar="SPEAKER", help="leave one out")
    parser.add_argument("--only", metavar="NAME", help="train only this prior, such as units")
    parser.add_argument("--reuse", action="store_true", help="take the builds in WORK as they are")


def run(args: argparse.Namespace) -> None:
    from ...configs.priors import LISTING
    from ...configs.priors.listing import read_listing
    from ...tasks.priors import TRAINERS, aligned_corpora, without_speakers, write_prior

    if args.only and args.only not in TRAINERS:
        raise argparse.ArgumentError(None, f"--only: choose from {', '.join(TRAINERS)}")
    listed = without_speakers(read_listing(args.list or LISTING), args.without)
    corpora = aligned_corpora(listed, args.corpora, args.work, reuse=args.reuse, progress=sys.stderr)
    for name in [args.only] if args.only else TRAINERS:
        path = write_prior(name, corpora, listed, args.out)
        print(f"{path}: {path.stat().st_size / 1e6:.2f} MB, from {', '.join(listed)}")
