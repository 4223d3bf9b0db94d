"""Compiled languages, kept in the user's cache folder under the digest of what made them."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...runtime.formats.files import replacing
from ...runtime.voicefile.archive import Section, read_archive, write_archive

KEPT_LANGUAGES = 64
"""Each edit of a pack or lexicon makes a new file, so the oldest go."""


def load(digest: str) -> Section | None:
    try:
        return read_archive(_folder() / f"{digest}.bin", mapped=False)["language"]
    except (VoicewrightError, KeyError, RuntimeError):
        return None


def store(digest: str, section: Section) -> None:
    """Keep a language if the folder can be written. The cache only saves time."""
    with suppress(OSError, RuntimeError):
        with replacing(_folder() / f"{digest}.bin", durable=True) as file:
            write_archive(file, {"language": section})
        for path in sorted(_folder().glob("*.bin"), key=lambda path: -path.stat().st_mtime)[KEPT_LANGUAGES:]:
            path.unlink()


def _folder() -> Path:
    """Raises RuntimeError for a user with no home."""
    chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    usual = "Library/Caches" if sys.platform == "darwin" else ".cache"
    return (Path(chosen) if chosen else Path.home() / usual) / "voicewright" / "languages"
