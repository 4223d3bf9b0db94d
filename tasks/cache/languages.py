"""Compiled languages, kept in the user's cache folder under the digest of what made them."""

from __future__ import annotations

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


class LanguageFolder:
    """It only saves time, so a folder that cannot be used is no fault. Nor is a user with no home."""

    def load(self, sources: str) -> Section | None:
        with suppress(VoicewrightError, KeyError, RuntimeError):
            return read_archive(_path(sources), mapped=False)["language"]
        return None

    def store(self, sources: str, section: Section) -> None:
        with suppress(OSError, RuntimeError):
            with replacing(_path(sources), durable=True) as file:
                write_archive(file, {"language": section})
            kept = sorted(_path(sources).parent.glob("*.bin"), key=lambda path: -path.stat().st_mtime)
            for path in kept[KEPT_LANGUAGES:]:
                path.unlink()


compile_language = partial(language.compile_language, cache=LanguageFolder())


def _path(sources: str) -> Path:
    name = digest(sources, version_of(language.compile_language))
    return user_cache_path("voicewright", appauthor=False) / "languages" / f"{name}.bin"
