"""Build a voice from a folder of recordings and their text.

Run it again after any change, and only what depends on that change is redone. It writes OUT/voice.vw,
OUT/report/index.html, OUT/labels/, OUT/tables/ and OUT/build.json, and never writes in the corpus.

Example:
  voicewright build recordings --lang en --out my-voice
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Any

from ..arguments import count
from ..languages import add_language_arguments, language_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", type=Path, metavar="CORPUS", help="the recordings and their text")
    add_language_arguments(parser)
    parser.add_argument("--out", required=True, type=Path, help="the folder to build in")
    parser.add_argument("--config", type=Path, metavar="FILE", help="a TOML file of settings")
    parser.add_argument("--engines", type=_engines, metavar="a,b", help="build only these engines")
    parser.add_argument("--workers", type=count, metavar="N", help="processes (default: one a core, up to 4)")
    parser.add_argument("--recalibrate", action="store_true", help="learn again from the corpus as it is now")
    parser.add_argument(
        "--scheduler", metavar="URL", help="share the work through the luigid at this address"
    )
    parser.add_argument("--dry-run", action="store_true", help="list the work, and do none of it")


def run(args: argparse.Namespace) -> None:
    from ...tasks import build

    summary = build(
        args.corpus,
        lang=args.lang,
        out=args.out,
        config=args.config,
        engines=args.engines or (),
        **language_files(args),
        workers=args.workers,
        recalibrate=args.recalibrate,
        scheduler=args.scheduler,
        dry_run=args.dry_run,
        progress=sys.stdout if args.dry_run else sys.stderr,
    )
    if not summary["stages"]:
        print("Nothing to do: no stage's input has changed.", file=sys.stdout if args.dry_run else sys.stderr)
    if not args.dry_run:
        _print_outcome(summary, args.out)


def _print_outcome(summary: dict[str, Any], out: Path) -> None:
    print(
        f"{summary['used']} takes used ({summary['seconds'] / 60:.1f} minutes), "
        f"{len(summary['excluded'])} excluded, {len(summary['suspects'])} suspect."
    )
    print(f"Voice:  {out / 'voice.vw'} ({', '.join(summary['engines'])})")
    print(f"Report: {out / 'report' / 'index.html'}")


def _engines(text: str) -> list[str]:
    from ...runtime.engines import ENGINES

    names = [name.strip() for name in text.split(",") if name.strip()]
    if not names or not set(names) <= set(ENGINES):
        raise argparse.ArgumentTypeError(f"cannot build {text!r}: choose from {', '.join(ENGINES)}")
    return names
