"""Scripts that are written without spaces between words, parted into pieces that can be spoken."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator

HAN = "\u3005\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
SCRIPTS = {
    "hiragana": "\u3041-\u3096\u3099\u309a\u309d\u309e",
    "katakana": "\u30a1-\u30fa\u30fc-\u30fe",
    "thai": "\u0e01-\u0e3a\u0e40-\u0e4e",
    "lao": "\u0e81-\u0ece\u0edc-\u0edf",
    "burmese": "\u1000-\u103f\u1050-\u108f",
    "khmer": "\u1780-\u17d3\u17d7",
}
UNSPACED = HAN + "".join(SCRIPTS.values())
"""As the inside of a character class."""
LEADING = "っッเแโใไເແໂໃໄ\u1039\u17d2"
"""What belongs with the next letter: a doubling, a vowel that is written first, or a stacking sign."""
TRAILING = "ぁぃぅぇぉゃゅょゎんァィゥェォャュョヮンーゝゞヽヾะาำๅๆະາຳໆ"
"""What belongs with the letter before, as combining marks do."""
LONGEST_PIECE = 16
"""Letters, about as many as in a long word. eSpeak NG drops the end of a run of over 60."""


def parted(run: str, is_listed: Callable[[str], object]) -> Iterator[str]:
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


def spaced(text: str, is_listed: Callable[[str], object]) -> str:
    """The text with spaces between the pieces of any such script."""
    if text.isascii():
        return text
    return re.sub(f"[{UNSPACED}]+", lambda run: " ".join(parted(run[0], is_listed)), text)


def is_han(text: str) -> bool:
    return bool(re.fullmatch(f"[{HAN}]+", text))


def _script(letter: str) -> str:
    return next((name for name, letters in SCRIPTS.items() if re.match(f"[{letters}]", letter)), "")


def _may_part(run: str, place: int) -> bool:
    if place == len(run):
        return True
    trails = run[place] in TRAILING or unicodedata.category(run[place])[0] == "M"
    return is_han(run[place - 1]) or not (trails or run[place - 1] in LEADING)
