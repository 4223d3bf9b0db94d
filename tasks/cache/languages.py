"""Compiled languages, kept in the user's cache folder under the digest of what made them."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import partial
from pathlib import Path

from platformdirs import user_cache_path

from ...configs.digests import digest
from ...configs.errors import VoicewrightError
from ...configs.versions import version_of
from ...pipeline import language
from ...runtime.formats.files import replacing
from ...runtime.voicefile.archive import Section, read_archive, write_archive

KEPT_LANGUAGES = 64
"""Each edit of a pack or lexicon makes a new file, so the oldest go."""
CACHE_VARIABLE = "VOICEWRIGHT_CACHE"
"""In the environment, it names another folder to write in. The user's own is then only read."""


class LanguageFolder:
    """It only saves time, so a folder that cannot be used is no fault. Nor is a user with no home."""

    def load(self, sources: str) -> Section | None:
        for folder in dict.fromkeys([os.environ.get(CACHE_VARIABLE), None]):
            with suppress(VoicewrightError, KeyError, RuntimeError):
                return read_archive(_path(sources, folder), mapped=False)["language"]
        return None

    def store(self, sources: str, section: Section) -> None:
        with suppress(OSError, RuntimeError):
            target = _path(sources, os.environ.get(CACHE_VARIABLE))
            with replacing(target, durable=True) as file:
                write_archive(file, {"language": section})
            kept = sorted(target.parent.glob("*.bin"), key=lambda path: -path.stat().st_mtime)
            for path in kept[KEPT_LANGUAGES:]:
                path.unlink()


compile_language = partial(language.compile_language, cache=LanguageFolder())


def _path(sources: str, folder: str | None) -> Path:
    name = digest(sources, version_of(language.compile_language))
    return Path(folder or user_cache_path("voicewright", appauthor=False), "languages", f"{name}.bin")
