"""Scripts that are written without spaces between words, parted into pieces that can be spoken."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator
from itertools import groupby

from .tokens import MAX_WORD_LETTERS
from .writing import is_letter

SCRIPTS = (
    ("\u0e01", "\u0e4e", "Thai"),
    ("\u0e81", "\u0edf", "Lao"),
    ("\u1000", "\u109f", "Burmese"),
    ("\u1780", "\u17d7", "Khmer"),
    ("\u3005", "\u3007", "Han"),
    ("\u3041", "\u309e", "hiragana"),
    ("\u30a1", "\u30fe", "katakana"),
    ("\u3400", "\u9fff", "Han"),
    ("\uf900", "\ufaff", "Han"),
    ("\U00020000", "\U000323af", "Han"),
)
"""The first and last letter of each. A regular expression of these would take milliseconds to compile."""
LEADING = "っッเแโใไເແໂໃໄ\u1039\u17d2"
"""What belongs with the next letter: a doubling, a vowel that is written first, or a stacking sign."""
TRAILING = "ぁぃぅぇぉゃゅょゎんァィゥェォャュョヮンーゝゞヽヾะาำๅๆະາຳໆ"
"""What belongs with the letter before, as combining marks do."""
LONGEST_PIECE = 16
"""Letters, about as many as in a long word. eSpeak NG drops the end of a run of over 60."""


def parted(run: str, is_listed: Callable[[str], bool]) -> Iterator[str]:
    """The longest words that a lexicon lists, single Han characters, and short pieces of what is left.

    Without a dictionary the true words cannot be known, so a piece ends where the script changes.
    """
    piece, start = "", 0
    while start < len(run):
        ends = range(min(start + LONGEST_PIECE, len(run)), start, -1)
        word = next((run[start:e] for e in ends if _may_part(run, e) and is_listed(run[start:e])), "")
        word = word or (run[start] if is_han(run[start]) else "")
        full = len(piece) >= LONGEST_PIECE or _script(run[start]) != _script(piece[:1])
        if piece and (word or (full and _may_part(run, start)) or len(piece) >= 2 * LONGEST_PIECE):
            yield piece
            piece = ""
        if word:
            yield word
        else:
            piece += run[start]
        start += len(word) or 1
    if piece:
        yield piece


def spaced(text: str) -> str:
    """The text with spaces inside any run of such letters that is too long for a word."""
    runs = ("".join(run) for _, run in groupby(text, is_unspaced))
    return "".join(
        " ".join(parted(run, lambda _: False)) if len(run) > MAX_WORD_LETTERS and is_unspaced(run[0]) else run
        for run in runs
    )


def is_unspaced(letter: str) -> bool:
    return bool(_script(letter)) and is_letter(letter)


def is_han(text: str) -> bool:
    return bool(text) and all(_script(letter) == "Han" for letter in text)


def _script(letter: str) -> str:
    return (
        ""
        if letter.isascii()
        else next((name for first, last, name in SCRIPTS if first <= letter <= last), "")
    )


def _may_part(run: str, place: int) -> bool:
    if place == len(run):
        return True
    trails = run[place] in TRAILING or unicodedata.category(run[place])[0] == "M"
    return is_han(run[place - 1]) or not (trails or run[place - 1] in LEADING)
