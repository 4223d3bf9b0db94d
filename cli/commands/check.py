"""List every problem in a corpus, without training a voice.

Each problem names its file, line, cause and cure. Many of one kind are counted, with a few examples.
The exit status is 0 if a voice can be built.

Example:
  voicewright check recordings --lang en
"""

from __future__ import annotations

import argparse
import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from ...configs.errors import VoicewrightError
from ..languages import add_language_arguments, language_files
from ..terminal import print_utf8, printable

if TYPE_CHECKING:
    from ...pipeline.quality.checks.inspection import Inspection

MOST_THREADS = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", metavar="CORPUS", type=Path, help="the folder of recordings and their text")
    add_language_arguments(parser)
    parser.add_argument("--config", metavar="FILE", type=Path, help="the settings that the build will use")
    parser.add_argument("--all", action="store_true", help="print every problem, however many are alike")
    parser.add_argument("--json", action="store_true", help="print the findings as JSON")


def run(args: argparse.Namespace) -> None:
    from concurrent.futures import ThreadPoolExecutor

    from ...configs.sections.corpus import CorpusSettings
    from ...configs.sections.restoration import RestorationSettings
    from ...configs.sections.text import TextSettings
    from ...configs.settings import load_settings
    from ...pipeline.quality.checks import Problem
    from ...pipeline.quality.checks.inspection import Inspection, inspect_corpus
    from ...tasks.cache.languages import LanguageFolder

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS))
    try:
        settings = load_settings(args.config)
        text = settings.overridden(TextSettings, **language_files(args))[TextSettings]
        found = inspect_corpus(
            args.corpus,
            args.lang,
            settings[CorpusSettings],
            text,
            settings[RestorationSettings],
            pool=pool,
            cache=LanguageFolder(),
        )
    except VoicewrightError as error:
        if args.json:
            print(_as_json(Inspection("", 0, 0.0, [Problem("corpus", str(error), excludes=True)], [])))
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    print_utf8(_as_json(found) if args.json else _as_text(found, whole=args.all))
    if not found.takes:
        raise VoicewrightError(f"{args.corpus}: no take can be used. The list above says why.")


def _as_json(found: Inspection) -> str:
    return json.dumps({"ok": found.takes > 0, **asdict(found)}, indent=1)


def _as_text(found: Inspection, *, whole: bool) -> str:
    from ...pipeline.quality.checks.folding import folded

    lines = []
    for title, excludes in (("Left out", True), ("Worth a look", False)):
        if messages := [problem.message for problem in found.problems if problem.excludes == excludes]:
            shown = messages if whole else folded(messages, "--all lists them")
            lines += [f"{title} ({len(messages):,}):", *(f"  {printable(each, '?')}" for each in shown), ""]
    size = f"{found.takes}, {found.seconds / 60:.1f} minutes"
    verdict = " A voice can be built." if found.takes else ""
    return "\n".join([*lines, f"Layout: {found.layout}. Usable takes: {size}.{verdict}"])
