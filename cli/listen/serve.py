"""Give a test to listeners in their browsers, and store each answer as it comes.

Example:
  voicewright listen serve better --host 0.0.0.0
"""

from __future__ import annotations

import argparse
from pathlib import Path

from ..serving import add_server_arguments, serve

PORT = 59126


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("test", metavar="TEST", type=Path, help="the folder that `listen create` made")
    add_server_arguments(parser, port=PORT)


def run(args: argparse.Namespace) -> None:
    from ...apps.listening import listening_routes
    from ...reports.listening.answers import Answers
    from ...reports.listening.folder import read_design

    design = read_design(args.test)
    with Answers(args.test, design) as answers:
        serve(listening_routes(args.test, design, answers), args)
