"""Serve voices over HTTP, to MaryTTS clients and on a page for trying them.

Example:
  voicewright serve out/voice.vw
  curl 'http://127.0.0.1:59125/process?INPUT_TEXT=Good+morning' -o morning.wav
"""

from __future__ import annotations

import argparse
import warnings
from pathlib import Path

from ...configs.errors import VoicewrightWarning
from ...runtime.voicefile.reader import VoiceFile
from ..serving import add_server_arguments, serve

MARYTTS_PORT = 59125


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "voices", metavar="VOICE", type=Path, nargs="+", help="voice files, the default first"
    )
    add_server_arguments(parser, port=MARYTTS_PORT)


def run(args: argparse.Namespace) -> None:
    from ...apps.speech import speech_routes

    files = [VoiceFile(path) for path in args.voices]
    for file in files:
        file.verify()
    # Warnings about a text quote it, and Python remembers each one that it has shown.
    warnings.filterwarnings("ignore", category=VoicewrightWarning, module=r"voicewright\.(?!cli\.)")
    serve(speech_routes(files), args)
