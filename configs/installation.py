"""What to tell someone whose installation can speak but lacks a library of the builder."""

from __future__ import annotations

import sys

from .errors import VoicewrightError

NEWEST_FOR_BUILDING = (3, 13)
"""The newest Python that Luigi installs on."""


def not_installed(library: str) -> VoicewrightError:
    if library == "luigi" and sys.version_info[:2] > NEWEST_FOR_BUILDING:
        newest, ours = (
            ".".join(map(str, version[:2])) for version in (NEWEST_FOR_BUILDING, sys.version_info)
        )
        return VoicewrightError(
            f"building needs Luigi, which does not run on Python {ours}. "
            f"Install Voicewright on Python {newest} to build. The voice will speak here too."
        )
    return VoicewrightError(
        f"this needs the library {library}, which is not installed. "
        "Run `pip install .` in Voicewright's folder, without --no-deps."
    )
