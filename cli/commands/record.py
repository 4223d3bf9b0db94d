"""Record a corpus's prompts, or its re-record list, on a local page.

Each take is checked at once and saved in the corpus, where the next build finds it. The take that it
replaces is kept in CORPUS/.earlier.

Example:
  voicewright record recordings --prompts my-voice/report/rerecord.tsv
"""

from __future__ import annotations

import argparse
import threading
from pathlib import Path

from ..serving import add_server_arguments, serve

PORT = 8734


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", metavar="CORPUS", type=Path, help="the folder of recordings and their text")
    parser.add_argument(
        "--prompts", metavar="FILE", type=Path, help="record only these: a re-record list, or any prompts"
    )
    parser.add_argument("--lang", default="", help="the prompts' language, which chooses their font")
    parser.add_argument("--config", metavar="FILE", type=Path, help="the settings that the build will use")
    add_server_arguments(parser, port=PORT)


def run(args: argparse.Namespace) -> None:
    from ...apps.recorder import Sitting, recording_routes
    from ...configs.sections.corpus import CorpusSettings
    from ...configs.settings import load_settings
    from ...corpora.recording.sitting import plan_sitting

    settings = load_settings(args.config)[CorpusSettings]
    found, reasons = plan_sitting(args.corpus, args.prompts, settings, lang=args.lang)
    sitting = Sitting(args.corpus, found, reasons)
    threading.Thread(target=sitting.listen_to_the_rest, daemon=True).start()
    serve(recording_routes(sitting, args.lang), args)
