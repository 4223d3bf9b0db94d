"""Serve voices to Home Assistant, to OpenAI and MaryTTS clients, and on a page for trying them.

Example:
  voicewright serve out/voice.vw --wyoming 10200
  curl 'http://127.0.0.1:59125/process?INPUT_TEXT=Good+morning' -o morning.wav
"""

from __future__ import annotations

import argparse
import os
import re
import sys
import warnings
from contextlib import ExitStack
from pathlib import Path

from ...configs.errors import VoicewrightError, VoicewrightWarning
from ...runtime.voicefile.reader import VoiceFile
from ..serving import add_server_arguments, serve

MARYTTS_PORT = 59125
KEY_VARIABLE = "VOICEWRIGHT_API_KEY"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "voices", metavar="VOICE", type=Path, nargs="+", help="voice files, the default first"
    )
    parser.add_argument(
        "--wyoming", metavar="PORT", type=int, help="also speak Home Assistant's protocol, usually on 10200"
    )
    parser.add_argument(
        "--api-key", metavar="KEY", help=f"what HTTP clients must send (default: ${KEY_VARIABLE}, or none)"
    )
    add_server_arguments(parser, port=MARYTTS_PORT)


def run(args: argparse.Namespace) -> None:
    from ...apps.speech import speech_routes

    key = _key(args)
    files = [VoiceFile(path) for path in args.voices]
    for file in files:
        file.verify()
    # Warnings about a text quote it, and Python remembers each one that it has shown.
    warnings.filterwarnings("ignore", category=VoicewrightWarning, module=r"voicewright\.(?!cli\.)")
    with ExitStack() as others:
        if args.wyoming is not None:
            from ...apps.speech.wyoming import WyomingServer

            wyoming = others.enter_context(WyomingServer(files, host=args.host, port=args.wyoming))
            aside = " That protocol has no keys, so it is open to all who reach it." if key else ""
            print(f"Serving Wyoming on port {wyoming.port}.{aside}", file=sys.stderr)
        serve(speech_routes(files, key=key), args, guarded=bool(key) and args.wyoming is None)


def _key(args: argparse.Namespace) -> str:
    """An empty one is refused, since a script's unset variable would silently leave the server open."""
    key: str | None = os.environ.get(KEY_VARIABLE) if args.api_key is None else args.api_key
    if key is not None and not re.fullmatch(r"[\w.~+/-]+=*", key, re.ASCII):
        raise VoicewrightError(
            f"the key in --api-key or {KEY_VARIABLE} cannot be sent in a header. "
            "Give one of Latin letters, digits and - . _ ~ + /, or give none."
        )
    return key or ""
