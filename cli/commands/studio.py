"""Make a voice on one local page: record, build, mend and download it.

Everything is kept in FOLDER, as files that the other commands take too. Run it again to go on where you
left off.

Example:
  voicewright studio my-voice
"""

from __future__ import annotations

import argparse
import os
import sys
import threading
from contextlib import closing
from pathlib import Path

from ..serving import add_server_arguments, serve

PORT = 8735
PROGRAM = (sys.executable, "-P", "-m", "voicewright.cli")
"""With -P, a file in the current folder cannot pass for one of our modules."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="a new folder, or one to go on with")
    parser.add_argument("--lang", help="a language code, or the folder of a pack (default: ask on the page)")
    parser.add_argument("--no-browser", action="store_true", help="only print the page's address")
    add_server_arguments(parser, port=PORT)


def run(args: argparse.Namespace) -> None:
    from ...apps.studio.folder import StudioFolder
    from ...apps.studio.languages import choose_language, lasting_name
    from ...apps.studio.routes import studio_mounts
    from ...apps.studio.state import Studio

    folder, lang = StudioFolder(args.folder), args.lang and lasting_name(args.lang)
    folder.prepare()
    folder.keep_caches_inside()
    if lang:
        choose_language(folder, lang)
    with closing(Studio(folder, PROGRAM)) as studio:
        serve(studio_mounts(studio), args, on_start=None if args.no_browser else _open_browser)


def _open_browser(url: str) -> None:
    """Only for a person at a desktop. With no display, a text browser would take over the terminal."""
    import webbrowser

    has_display = sys.platform in ("darwin", "win32") or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if has_display and sys.stderr.isatty():
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
