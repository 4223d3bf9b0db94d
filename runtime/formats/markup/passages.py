"""Cutting text of any length into passages, so that the front end never holds a whole book."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ....configs.errors import VoicewrightError

MAX_TEXT = 10_000_000
"""Characters in one text: three times War and Peace."""
MAX_PASSAGE = 4000
"""Characters. Few paragraphs are longer."""

BLANK_LINE = re.compile(r"\n\s*\n")
CUTS = (r"(?s).*(?:[^\W\d]{6}\.|[?!।])[\"'”’)]*\s", r"(?s).*[.,;:]\s", r"(?s).*\s")
"""Where to cut a long paragraph, best first. A stop after a long word is seldom an abbreviation's."""


def check_length(length: int, limit: int = MAX_TEXT, *, cure: str = "Speak it in parts.") -> None:
    if length > limit:
        raise VoicewrightError(f"The text is longer than the limit of {limit:,} characters. {cure}")


def in_pieces(text: str | Iterable[str]) -> Iterator[str]:
    """The text in pieces of at most MAX_PASSAGE characters. One that is too long is refused on sight."""
    length = 0
    for part in [text] if isinstance(text, str) else text:
        if not isinstance(part, str):
            raise TypeError(f"text must be str, not {type(part).__name__}: open files in text mode")
        length += len(part)
        check_length(length)
        for start in range(0, len(part), MAX_PASSAGE):
            yield part[start : start + MAX_PASSAGE]


def passages(pieces: Iterable[str]) -> Iterator[str]:
    """Each paragraph as soon as it has ended. The cuts do not depend on how the text came in pieces."""
    pending = ""
    for piece in pieces:
        pending += piece
        while cut := _next_cut(pending):
            yield pending[:cut]
            pending = pending[cut:]
    yield pending


def best_cut(text: str) -> int:
    """The length of the longest start of `text` that ends where a speaker might stop."""
    matches = (re.match(pattern, text) for pattern in CUTS)
    return next((match.end() for match in matches if match), len(text))


def _next_cut(text: str) -> int:
    if blank := BLANK_LINE.search(text, 0, MAX_PASSAGE):
        return blank.end()
    return best_cut(text[:MAX_PASSAGE]) if len(text) > MAX_PASSAGE else 0
