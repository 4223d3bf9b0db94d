"""The licence and credit that come with a corpus."""

from __future__ import annotations

from ...configs.errors import VoicewrightError
from ..text.encodings import TextReader
from .folder import File, Folder

CREDIT_FILES = r"(credits?|authors|attribution|copying|licen[cs]e|notice)([-_.][^/]*)?"
_LONGEST = 40_000
"""Characters kept of each file: enough for the longest common licence."""


def read_credit(folder: Folder) -> str:
    """Who is credited, then the terms."""
    recorded = {file.key for file in folder.audio}
    files = [file for file in folder.matching(CREDIT_FILES) if file.key not in recorded]
    files.sort(key=lambda file: file.key[-1].startswith(("copying", "licen")))
    return "\n\n".join(filter(None, (_text(folder, file)[:_LONGEST].strip() for file in files[:8])))


def _text(folder: Folder, file: File) -> str:
    """A licence in an odd encoding or format must not stop a build."""
    for reader in (TextReader(folder.reader.lang), TextReader(encoding="latin-1")):
        try:
            return reader.read(folder.path(file), file.name)
        except VoicewrightError:
            continue
    return f"See {file.name} in the corpus."
