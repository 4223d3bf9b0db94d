"""A language's script: its letters, their case, and the many ways of typing the same thing."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

TYPOGRAPHY = {
    **dict.fromkeys("’‘ʼ`´′", "'"),
    **dict.fromkeys("“”„«»″", '"'),
    **dict.fromkeys("‐‑‒⁃", "-"),
    **dict.fromkeys("∕⁄", "/"),
    "˚": "°",
    "∗": "*",
    "\u200b": " ",
}
FRACTIONS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ⁺⁻"
LINE_BREAK, PARAGRAPH_BREAK = "\u2028\u2029"
"""Unicode's own separators. They are spaces to the eye, and a comma and a full stop to the ear."""
KEPT = frozenset(f"\n\t°ºª…{FRACTIONS}{RAISED}{LINE_BREAK}{PARAGRAPH_BREAK}")
"""Characters whose compatibility forms would lose their meaning."""
LETTER = r"[^\W\d_²³¹¼-¾⁰-ⁿ⅐-⅞]"


class Clean(str):
    """Text that was cleaned and then rewritten. Cleaning it again would undo some of that."""


class Writing:
    def __init__(self, meta: Mapping[str, Any]) -> None:
        self._replace = sorted(meta["replace"].items(), key=lambda pair: (-len(pair[0]), pair))
        self._lower = {ord(capital): small for capital, small in meta["lower"].items()}
        self.letters = frozenset(meta["letters"])
        """Empty where the language has no pack, and any letter is its own."""
        self.vowels = frozenset(meta["vowels"])
        ordinary = {*map(chr, range(ord(" "), ord("~") + 1)), *filter(is_letter, self.letters)}
        self._plain = ordinary - {*TYPOGRAPHY, *(old[-1] for old in meta["replace"])}
        """Characters that cleaning leaves alone. Most words have no others."""

    def clean(self, text: str) -> str:
        """One spelling for each character, digits as 0 to 9, and nothing invisible."""
        if isinstance(text, Clean) or (
            self._plain.issuperset(text) and unicodedata.is_normalized("NFKC", text)
        ):
            return text
        text = unicodedata.normalize("NFC", text)
        for old, new in self._replace:
            text = text.replace(old, new)
        return unicodedata.normalize("NFC", re.sub(r"[^ -_a-~\n]", _plain, text))

    def lower(self, word: str) -> str:
        return word.translate(self._lower).lower().replace("i\u0307", "i")

    def is_native(self, word: str) -> bool:
        """Whether a lower-case word is written in this language's letters alone."""
        return not self.letters or self.letters.issuperset(word.replace("'", "").replace("-", ""))


def letter_pattern(text: str) -> str:
    """A pattern for one letter of this text or any other, since `\\w` leaves out vowel signs."""
    marks = "".join(sorted(c for c in set(text) if unicodedata.category(c)[0] == "M"))
    return f"(?:{LETTER}|[{marks}])" if marks else LETTER


def is_letter(character: str) -> bool:
    """Vowel signs are letters too. The empty string is none."""
    return bool(character) and unicodedata.category(character)[0] in "LM"


def _plain(found: re.Match[str]) -> str:
    character = found[0]
    if character in TYPOGRAPHY or character in KEPT:
        return TYPOGRAPHY.get(character, character)
    category = unicodedata.category(character)
    if category == "Nd":
        return str(unicodedata.digit(character))
    if category == "Cf" or "\ufe00" <= character <= "\ufe0f":
        return ""
    if category in ("Cc", "Cs") or category[0] == "Z":
        return " "
    plain = unicodedata.normalize("NFKC", character)
    if category != "No":
        return plain
    # A lowered or circled digit is no part of the number before it.
    before = found.string[found.start() - 1 : found.start()]
    return f" {plain}" if before.isdecimal() or not "₀" <= character <= "₉" else plain
