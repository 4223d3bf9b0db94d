"""Edit a track in a local web page, by dragging its points.

A file that does not exist yet starts as a vowel, and is written when you save.

Example:
  voicewright formant edit asa.track
"""

from __future__ import annotations

import argparse
from pathlib import Path

from ..serving import add_server_arguments, serve

PORT = 8739


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("track", type=Path, metavar="TRACK")
    add_server_arguments(parser, port=PORT)


def run(args: argparse.Namespace) -> None:
    from ...apps.formant_editor import editor_routes

    serve(editor_routes(args.track), args)
