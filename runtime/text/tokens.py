"""Text to the words that a reader would say, with their punctuation."""

from __future__ import annotations

import re
import unicodedata
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...configs.errors import VoicewrightWarning
from ..linguistics.utterance import PUNCTUATION
from .formats import Formats
from .traced import Traced
from .writing import Writing, letter_pattern

MARKS = {
    **dict.fromkeys(",،、", ","),
    **dict.fromkeys(";:—–―()[]{}…؛", ";"),
    **dict.fromkeys(".।॥。۔։።|", "."),
    **dict.fromkeys("?؟", "?"),
    "!": "!",
}
SILENT = frozenset("\"'*_-~^<>\\¦¿¡•·‹›/")
"""Marks that a reader passes over, unless the pack gives them a name."""
MAX_WORD_LETTERS = 100
"""A longer run of letters is data rather than a word, and is left out."""
MAX_SPELLED_LETTERS = 3
"""Unknown words in capitals are spelled up to this length, and longer ones if they cannot be said."""
PLACES = ("before-name", "after-name", "inside", "between-words")
"""Where an abbreviation may be limited to."""
NEIGHBOURHOOD = 40
"""Characters either side of a word that may bear on how it is read."""
LATIN_VOWELS = frozenset("aeiouy")
NOT_A_WORD = r"\d{1,30}(?:[.,:]\d{1,30}){0,9}|\.{2,}|-{2,}|\S"
JOINT = (
    r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})"
    "|(?<=[A-Za-z])(?=[\u0370-\u1cff])|(?<=[\u0370-\u1cff])(?=[A-Za-z])"
)
"""Where words are run together: at a capital, as in VoiceMail, or between Latin and another script."""
SETTLED = " \ufffc "
"""Stands in the text for tokens that are already settled."""


@dataclass
class Token:
    """A word in lower case, in the language's own script."""

    text: str
    punctuation: str = ""
    spelled: bool = False
    """Whether it is the name of a letter."""
    proper: bool = False
    """Whether it is written as a name: with a capital that no sentence opening explains."""
    symbols: tuple[str, ...] = ()
    """Its phones, if the user gave them."""
    origin: int = 0
    """The piece of the input that it came from."""
    heard: tuple[str, ...] = ()
    """Its phones in its clause, if eSpeak NG read that."""


class Tokenizer:
    def __init__(
        self,
        meta: Mapping[str, Any],
        *,
        is_acronym: Callable[[str], bool | None],
        is_known: Callable[[str], bool],
        respell: Callable[[str], str],
    ) -> None:
        """The callables take a lower-case word. They ask the lexicon, and write a foreign word natively."""
        self.writing = Writing(meta["writing"])
        self.formats = Formats(meta)
        self._abbreviations: Mapping[str, Sequence[Sequence[str]]] = meta["abbreviations"]
        self._letter_names: Mapping[str, str] = meta["letters"]
        self._openers = {word for word, kind in meta["classes"].items() if kind != "verb"}
        self._pronouns = {word for word, kind in meta["classes"].items() if kind == "pronoun"}
        self._reads_signs = bool(meta["espeak"])
        self._is_acronym, self._is_known, self._respell = is_acronym, is_known, respell

    def __call__(self, pieces: Sequence[str | list[Token]]) -> list[Token]:
        """Read pieces of text as one, among which may be tokens that are already settled."""
        cleaned = (self.writing.clean(piece) if isinstance(piece, str) else SETTLED for piece in pieces)
        traced = self.formats.expand(Traced.of(cleaned))
        word = f"{letter_pattern(traced.text)}++"
        pattern = rf"{word}(?:['.-]{word}){{0,12}}(?:\.(?!\.))?|{NOT_A_WORD}"
        shouted = " " in traced.text.strip() and all(map(str.isupper, filter(str.isalpha, traced.text)))
        tokens: list[Token] = []
        for found in re.finditer(pattern, traced.text):
            origin, count = traced.origins[found.start()], len(tokens)
            if not isinstance(piece := pieces[origin], str):
                tokens += piece
            elif len(found[0]) > MAX_WORD_LETTERS and found[0][0] not in ".-":
                warn(
                    f"{found[0][:20]!r}... has over {MAX_WORD_LETTERS} letters, so it is left out. Split it."
                )
            elif unicodedata.category(found[0][0])[0] in "LM":
                self._add_word(tokens, found, shouted)
            else:
                self._add_mark(tokens, found)
            for token in tokens[count:]:
                token.origin = origin
        return [token for token in tokens if token.text]

    def spell(self, word: str) -> list[Token]:
        """The names of a word's letters."""
        names = (self._letter_names.get(letter, letter) for letter in self.writing.lower(word))
        return [Token(self._native(part), spelled=True) for name in names for part in name.split()]

    def _add_mark(self, tokens: list[Token], found: re.Match[str]) -> None:
        mark = found[0]
        before, after = _around(found)
        if mark[0].isdigit() and self._reads_signs:
            tokens.append(Token(mark))
        elif mark[0] in "0123456789":
            warn(f"Cannot read {mark!r}, as this language has no rules for numbers. Write it in words.")
        elif len(mark) > 1 or (mark == "-" and before[-1:].isspace() and after[:1].isspace()):
            punctuate(tokens, "." if mark[0] == "." and not after.lstrip()[:1].islower() else ";")
        elif mark in MARKS:
            punctuate(tokens, MARKS[mark])
        elif spoken := self._expansion(mark, found):
            tokens += self._phrase(spoken)
        elif mark not in SILENT and self._reads_signs:
            tokens.append(Token(mark))
        elif mark not in SILENT:
            name = unicodedata.name(mark, f"U+{ord(mark):04X}").lower()
            warn(f"Cannot read {mark!r} ({name}), so it is left out. Write it as a word.")

    def _add_word(self, tokens: list[Token], found: re.Match[str], shouted: bool) -> None:
        written, bare = found[0], found[0].rstrip(".")
        ends = written != bare
        if ends and (spoken := self._expansion(written, found)):
            tokens += self._phrase(spoken)
            ends = self._ends_sentence(found)
        elif self._is_initials(written):
            tokens += self.spell(bare.replace(".", ""))
            ends &= self._ends_sentence(found)
        else:
            tokens += self._compound(bare, found, shouted)
        if ends:
            punctuate(tokens, ".")

    def _ends_sentence(self, abbreviation: re.Match[str]) -> bool:
        """An abbreviation's dot is also a full stop at the text's end, or before a capital function word."""
        following = re.findall(r"\w+", _around(abbreviation)[1])
        return not following or self._opens_sentence(following[0])

    def _opens_sentence(self, word: str) -> bool:
        return word.istitle() and self.writing.lower(word) in self._openers and word != "A"

    def _is_initials(self, written: str) -> bool:
        letters = written.rstrip(".").split(".")
        cased = all(len(letter) == 1 and letter.lower() != letter.upper() for letter in letters)
        initial = (
            written[0].isupper()
            and written[-1] == "."
            and self.writing.lower(written[0]) not in self._pronouns
        )
        return cased and (len(letters) > 1 or initial)

    def _compound(self, written: str, found: re.Match[str], shouted: bool) -> list[Token]:
        """Read a word whole if the pack knows it so, and otherwise part by part."""
        if spoken := self._expansion(written, found):
            return self._phrase(spoken)
        if ("-" in written or "." in written) and self._is_known(self.writing.lower(written)):
            return self._simple(written, found, shouted)
        if "." in written:
            return self._dotted(written.split("."), found, shouted)
        parts = written.split("-")
        if len(parts) == 1 and re.search(JOINT, written) and not self._is_known(self.writing.lower(written)):
            parts = re.split(JOINT, written)
        if len(parts) > 1:
            return _with_signs_joined([t for part in parts for t in self._compound(part, found, shouted)])
        return self._simple(written, found, shouted)

    def _dotted(self, parts: list[str], found: re.Match[str], shouted: bool) -> list[Token]:
        """An address such as example.org, or abbreviations or sentences with no space between them."""
        tokens: list[Token] = []
        for part, following in zip(parts, [*parts[1:], ""], strict=True):
            spoken = self._expansion(f"{part}.", found) if following else ""
            tokens += self._phrase(spoken) if spoken else self._compound(part, found, shouted)
            if following.islower() and not spoken:
                tokens += self._phrase(self._expansion(".", found))
            elif following.istitle() and len(part) > 1 and not spoken:
                punctuate(tokens, ".")
        return tokens

    def _simple(self, written: str, found: re.Match[str], shouted: bool) -> list[Token]:
        stem, ending = re.split(r"(?='|(?<=[A-Z]{2})s$|$)", written, maxsplit=1)
        if not self._is_spelled(stem, found, shouted) or (len(stem) == 1 and ending):
            opens = _around(found)[0].rstrip(" \"'(\n")[-1:] in ".?!"
            proper = written[:1].isupper() and (bool(ending) or not opens)
            return [Token(part, proper=proper) for part in self._native(self.writing.lower(written)).split()]
        tokens = self.spell(stem)
        if ending:
            tokens[-1].text += self._native("'" + self.writing.lower(ending).lstrip("'"))
        return tokens

    def _is_spelled(self, written: str, found: re.Match[str], shouted: bool) -> bool:
        word = self.writing.lower(written)
        if not self._letter_names.keys() >= set(word):
            return False
        if len(word) == 1:
            before = _around(found)[0].rstrip()
            named = written.isupper() and not shouted and (before[-1:].isalnum() or "-" in found[0])
            return word.upper() != word and word not in (self._pronouns if named else self._openers)
        vowels = self.writing.vowels if self.writing.is_native(word) else LATIN_VOWELS
        if not written.isupper() or shouted or (word in self._openers and _among_capitals(found)):
            return bool(vowels) and vowels.isdisjoint(word) and not self._is_known(word)
        verdict = self._is_acronym(word)
        if verdict is not None:
            return verdict
        shape = "".join("v" if letter in vowels else "c" for letter in word)
        return len(word) <= MAX_SPELLED_LETTERS or bool(re.search("^ccc|ccc$|cccc|vvv", shape))

    def _native(self, word: str) -> str:
        return word if self.writing.is_native(word) else self._respell(word)

    def _expansion(self, written: str, found: re.Match[str]) -> str:
        """What an abbreviation or symbol stands for here. Empty if it is none."""
        rows = self._abbreviations.get(written) or self._abbreviations.get(self.writing.lower(written), ())
        return next((spoken for spoken, place in rows if not place or self._stands(place, found)), "")

    def _stands(self, place: str, found: re.Match[str]) -> bool:
        before, after = _around(found)
        if place == "inside":
            return before[-1:].isalnum() and after[:1].isalnum()
        previous, following = (before.split() or [""])[-1], (after.split() or [""])[0]
        if place == "between-words":
            return bool(re.search(r"[\w,] $", before) and re.match(r" \w", after))
        if place == "after-name":
            return previous.isalpha() and previous.istitle() and not self._opens_sentence(previous)
        return following[:1].isupper() and not self._opens_sentence(following)

    def _phrase(self, spoken: str) -> list[Token]:
        """The words of an expansion, in which a single capital stands for its name."""
        return [
            token
            for word in spoken.split()
            for token in (
                self.spell(word)
                if len(word) == 1 and word.isupper()
                else [Token(self._native(self.writing.lower(word)))]
            )
        ]


def warn(message: str) -> None:
    warnings.warn(message, VoicewrightWarning, stacklevel=2)


def _around(found: re.Match[str]) -> tuple[str, str]:
    start, end = found.span()
    return found.string[max(start - NEIGHBOURHOOD, 0) : start], found.string[end : end + NEIGHBOURHOOD]


def _among_capitals(found: re.Match[str]) -> bool:
    before, after = _around(found)
    return any(word.isupper() for word in (*before.split()[-1:], *after.split()[:1]))


def _with_signs_joined(tokens: list[Token]) -> list[Token]:
    """An ending that opens with a vowel sign belongs to the foreign word before it."""
    joined: list[Token] = []
    for token in tokens:
        if joined and token.text and unicodedata.category(token.text[0])[0] == "M":
            joined[-1].text += token.text
        else:
            joined.append(token)
    return joined


def punctuate(tokens: list[Token], mark: str) -> None:
    """Of several marks after a word the strongest holds, and a question outranks an exclamation."""
    if tokens and tokens[-1].punctuation != "?":
        tokens[-1].punctuation = max(tokens[-1].punctuation, mark, key=PUNCTUATION.index)
