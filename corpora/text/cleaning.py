"""One spelling for text and names that differ only in how they were typed or saved."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from collections.abc import Iterator

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
# Joiners change letter shapes in Arabic and Indic scripts, so they stay after those letters.
_IDLE_JOINERS = re.compile("(?<![\u0600-\u0dff\u200c\u200d])[\u200c\u200d]+")
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]")
_COLOURS = re.compile(r"\x1b\[[\d;]*m")
"""Of text that was copied from a terminal."""
_QUOTES = str.maketrans(dict.fromkeys("‘’‚‛", "'") | dict.fromkeys("“”„‟", '"'))
_ACCENT_AS_APOSTROPHE = re.compile(r"(?<=[A-Za-z])[´`ʼ](?=[A-Za-z])")
_MISREAD_UTF8 = re.compile("[ÂÃÄÅ][\x80-\xbfŸžœšŒŠŽ‡–]|â€|à[¤-©]")
_UNSAFE_IN_NAME = re.compile('[\x00-\x1f\x7f-\x9f\ud800-\udfff/\\\\:*?"<>|]')
_LONGEST_ID = 200
"""Bytes. File systems allow 255, and an ending is added."""


def clean_text(text: str) -> str:
    """Composed letters, straight quotes, single spaces and nothing invisible."""
    if "\x1b" in text:
        text = _COLOURS.sub("", text)
    if not text.isascii():
        text = _IDLE_JOINERS.sub("", _INVISIBLE.sub("", _undo_misreading(text)))
        text = unicodedata.normalize("NFC", text).translate(_QUOTES)
    return " ".join(_CONTROLS.sub(" ", _ACCENT_AS_APOSTROPHE.sub("'", text)).split())


def _undo_misreading(text: str) -> str:
    """Restore UTF-8 that a spreadsheet opened as Windows text and saved again."""
    if _MISREAD_UTF8.search(text):
        try:
            return b"".join(c.encode("latin-1" if c < "\u0100" else "cp1252") for c in text).decode("utf-8")
        except UnicodeError:
            pass
    return text


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is neither blank nor a comment, with its number."""
    for number, line in enumerate(text.split("\n"), 1):
        bare = _INVISIBLE.sub("", line).strip()
        if bare and not bare.startswith(("#", ";", "//")):
            yield number, line


def name_key(name: str) -> str:
    """What two spellings of one file name have in common."""
    return clean_text(name).casefold()


def safe_id(name: str) -> str:
    """A name that is one ordinary file's on any system."""
    safe = _UNSAFE_IN_NAME.sub("_", unicodedata.normalize("NFC", name)).strip().lstrip(".") or "_"
    encoded = safe.encode()
    if len(encoded) <= _LONGEST_ID:
        return safe
    digest = hashlib.sha256(encoded).hexdigest()[:12]
    return f"{encoded[: _LONGEST_ID - len(digest) - 1].decode(errors='ignore')}_{digest}"
