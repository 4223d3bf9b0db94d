"""Text to the words that a reader would say, with their punctuation."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..linguistics.utterance import PUNCTUATION
from .abbreviations import Abbreviations, among_capitals, around
from .formats import Formats
from .marks import IN_CODE, MARKS, MINUS, SILENT, as_sign, follows_number
from .marks import warn as warn
from .traced import CLOSE, OPEN, Traced
from .writing import LINE_BREAK, PARAGRAPH_BREAK, Writing, is_letter, letter_pattern

MAX_WORD_LETTERS = 100
"""A longer run of letters is data rather than a word, and is left out."""
MAX_SPELLED_LETTERS = 3
"""Unknown words in capitals are spelled up to this length, and longer ones if they cannot be said."""
LATIN_VOWELS = frozenset("aeiouy")
OPERATORS = frozenset(f"=+×÷^²³≠≤≥{MINUS}")
"""A letter beside one of these is a variable, and no word."""
OPERATOR_NEXT = f"[/*<>=+×÷^²³{MINUS}]| [/*<>=+×÷≠≤≥→{MINUS}] "
BREAKS = LINE_BREAK + PARAGRAPH_BREAK
NOT_A_WORD = rf"\d{{1,30}}(?:[.,:]\d{{1,30}}){{0,9}}|\.{{2,}}|-{{2,}}|[^\s{OPEN}{CLOSE}]|[{BREAKS}]"
JOINT = (
    r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})"
    "|(?<=[A-Za-z])(?=[\u0370-\u1cff])|(?<=[\u0370-\u1cff])(?=[A-Za-z])"
)
"""Where words are run together: at a capital, as in VoiceMail, or between Latin and another script."""
SETTLED = " \ufffc "
"""Stands in the text for tokens that are already settled."""
AN_ADDRESS = "\x04"
"""Stands in the text for an e-mail or web address."""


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
        self.formats = Formats(meta, self.writing)
        self.abbreviations = Abbreviations(meta, self.writing)
        self._expansion, self._openers = self.abbreviations.expansion, self.abbreviations.openers
        self._own_letters: str = meta["writing"]["letters"]
        self._letter_names: Mapping[str, str] = meta["letters"]
        self._pronouns = {word for word, kind in meta["classes"].items() if kind == "pronoun"}
        self.reads_signs = bool(meta["espeak"])
        """Whether eSpeak NG names the digits and signs."""
        self._is_acronym, self._is_known, self._respell = is_acronym, is_known, respell

    def __call__(self, pieces: Sequence[str | list[Token]]) -> list[Token]:
        """Read pieces of text as one, among which may be tokens that are already settled."""
        cleaned = (self.writing.clean(piece) if isinstance(piece, str) else SETTLED for piece in pieces)
        traced, addresses = self._set_addresses_aside(Traced.of(cleaned))
        traced = self.formats.expand(traced)
        # With all the language's own signs in it, one pattern serves for nearly every text.
        word = f"{letter_pattern(traced.text + self._own_letters)}++"
        pattern = rf"{word}(?:['.-]{word}){{0,12}}(?:\.(?!\.))?|{NOT_A_WORD}"
        shouted = " " in traced.text.strip() and all(map(str.isupper, filter(str.isalpha, traced.text)))
        tokens: list[Token] = []
        for found in re.finditer(pattern, traced.text):
            origin, count = traced.origins[found.start()], len(tokens)
            if not isinstance(piece := pieces[origin], str):
                tokens += piece
            elif found[0] == AN_ADDRESS:
                tokens += addresses.pop(0)
            elif len(found[0]) > MAX_WORD_LETTERS and found[0][0] not in ".-":
                warn(
                    f"{found[0][:20]!r}... has over {MAX_WORD_LETTERS} letters, so it is left out. Split it."
                )
            elif self._is_ordinary(found[0]):
                tokens.append(Token(found[0]))
            elif is_letter(found[0][0]):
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

    def can_spell(self, word: str) -> bool:
        """Whether each letter of a lower-case word has a name."""
        return self._letter_names.keys() >= set(word)

    def literally(self, written: str) -> list[Token]:
        """A word that is no abbreviation, whatever it looks like."""
        word = self.writing.lower(written)
        if len(parts := re.split(JOINT, written)) > 1 and not self._is_known(word):
            return [token for part in parts for token in self.literally(part)]
        if self.can_spell(word) and (len(word) == 1 or self._cannot_be_said(word)):
            return self.spell(word)
        return [Token(part) for part in self._native(word).split()]

    def named(self, mark: str, place: str = IN_CODE) -> list[Token]:
        """The name of a mark that must not go unsaid. If it has none, there is a warning."""
        if spoken := self.abbreviations.name(mark, place):
            return self.phrase(spoken)
        if self.reads_signs:
            return [Token(mark)]
        name = unicodedata.name(mark, f"U+{ord(mark):04X}").lower()
        warn(f"Cannot read {mark!r} ({name}), so it is left out. Write it as a word.")
        return []

    def phrase(self, spoken: str) -> list[Token]:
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

    def _set_addresses_aside(self, traced: Traced) -> tuple[Traced, list[list[Token]]]:
        if not re.search(r"\w\.\w\w|://", traced.text):
            return traced, []
        from .addresses import ADDRESS, read_address

        found = [read_address(address[0], self) for address in re.finditer(ADDRESS, traced.text)]
        return traced.sub(ADDRESS, AN_ADDRESS), found

    def _add_mark(self, tokens: list[Token], found: re.Match[str]) -> None:
        mark = found[0]
        before, after = around(found)
        if mark[0].isdecimal() and self.reads_signs:
            tokens.append(Token(mark))
        elif mark[0].isdecimal():
            warn(f"Cannot read {mark!r}, as this language has no rules for numbers. Write it in words.")
        elif sign := as_sign(mark, before, after):
            tokens += self.named(*sign) * (2 if mark == "--" and sign[1] == IN_CODE else 1)
        elif len(mark) > 1 or (mark == "-" and before[-1:].isspace() and after[:1].isspace()):
            punctuate(tokens, "." if mark[0] == "." and not after.lstrip()[:1].islower() else ";")
        elif mark in MARKS:
            punctuate(tokens, MARKS[mark])
        elif spoken := self._expansion(mark, found):
            tokens += self.phrase(spoken)
        elif mark not in SILENT:
            tokens += self.named(mark)

    def _is_ordinary(self, written: str) -> bool:
        """Whether a word is in the language's small letters, and read as it stands. Most are."""
        letters, vowels = self.writing.letters, self.writing.vowels
        plain = (
            len(written) > 1
            and letters.issuperset(written)
            and is_letter(written[0])
            and written == written.lower()
        )
        return (
            plain and not (vowels and vowels.isdisjoint(written)) and written not in self.abbreviations.rows
        )

    def _add_word(self, tokens: list[Token], found: re.Match[str], shouted: bool) -> None:
        written, bare = found[0], found[0].rstrip(".")
        ends = written != bare
        if ends and (spoken := self._expansion(written, found)):
            tokens += self.phrase(spoken)
            if self._ends_sentence(found):
                punctuate(tokens, ".")
            return
        if self._is_initials(written):
            tokens += self.spell(bare.replace(".", ""))
            ends &= self._ends_sentence(found)
        else:
            tokens += self._compound(bare, found, shouted)
        if written != bare and found.string.startswith(OPEN, found.end()):  # As in A.1 and x.5.
            tokens += self.named(".")
        elif ends:
            punctuate(tokens, ".")

    def _ends_sentence(self, abbreviation: re.Match[str]) -> bool:
        """An abbreviation's dot is also a full stop at the text's end, or before a capital function word."""
        following = re.findall(r"\w+", around(abbreviation)[1])
        return not following or self.abbreviations.opens_sentence(following[0])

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
            return self.phrase(spoken)
        if ("-" in written or "." in written) and self._is_known(self.writing.lower(written)):
            return self._simple(written, found, shouted)
        if "." in written:
            return self._dotted(written.split("."), found, shouted)
        parts = written.split("-")
        plain = written.isascii() and written[1:].islower()
        if (
            len(parts) == 1
            and not plain
            and re.search(JOINT, written)
            and not self._is_known(self.writing.lower(written))
        ):
            parts = re.split(JOINT, written)
        if len(parts) > 1:
            return _with_signs_joined([t for part in parts for t in self._compound(part, found, shouted)])
        return self._simple(written, found, shouted)

    def _dotted(self, parts: list[str], found: re.Match[str], shouted: bool) -> list[Token]:
        """An address such as example.org, or abbreviations or sentences with no space between them."""
        tokens: list[Token] = []
        for part, following in zip(parts, [*parts[1:], ""], strict=True):
            spoken = self._expansion(f"{part}.", found) if following else ""
            tokens += self.phrase(spoken) if spoken else self._compound(part, found, shouted)
            if following.islower() and not spoken:
                tokens += self.phrase(self.abbreviations.name("."))
            elif following.istitle() and len(part) > 1 and not spoken:
                punctuate(tokens, ".")
        return tokens

    def _simple(self, written: str, found: re.Match[str], shouted: bool) -> list[Token]:
        if len(written) == 1 and (symbol := self._symbol(written, found)) is not None:
            return symbol
        stem, ending = re.split(r"(?='|(?<=[A-Z]{2})s$|$)", written, maxsplit=1)
        if not self._is_spelled(stem, found, shouted) or (len(stem) == 1 and ending):
            opens = around(found)[0].rstrip(f" \"'(\n{OPEN}")[-1:] in f".?!{PARAGRAPH_BREAK}"
            proper = written[:1].isupper() and (bool(ending) or not opens)
            return [Token(part, proper=proper) for part in self._native(self.writing.lower(written)).split()]
        tokens = self.spell(stem)
        if ending:
            tokens[-1].text += self._native("'" + self.writing.lower(ending).lstrip("'"))
        return tokens

    def _symbol(self, letter: str, found: re.Match[str]) -> list[Token] | None:
        """A foreign letter that stands for something. The μ of μg must not be respelt as m."""
        if letter.isascii() or self.writing.is_native(self.writing.lower(letter)):
            return None
        if "Α" <= letter <= "ω":
            return self.phrase(unicodedata.name(letter, "").rpartition(" ")[2].replace("LAMDA", "lambda"))
        return self.named(letter) if follows_number(around(found)[0]) and letter.isupper() else None

    def _is_spelled(self, written: str, found: re.Match[str], shouted: bool) -> bool:
        word = self.writing.lower(written)
        if not self.can_spell(word):
            return False
        if len(word) <= 2 and written.isupper() and found.string.startswith(written + OPEN, found.start()):
            return True  # As in A4 and CO2.
        if len(word) == 1:
            return word.upper() != word and self._is_letter_name(written, found, shouted)
        if not written.isupper() or shouted or (word in self._openers and among_capitals(found)):
            return self._cannot_be_said(word)
        verdict = self._is_acronym(word)
        if verdict is not None:
            return verdict
        shape = "".join("v" if letter in self._vowels(word) else "c" for letter in word)
        return len(word) <= MAX_SPELLED_LETTERS or bool(re.search("^ccc|ccc$|cccc|vvv", shape))

    def _is_letter_name(self, letter: str, found: re.Match[str], shouted: bool) -> bool:
        """Whether a letter is not the word that it spells, as "a" and "I" may be."""
        before, after = around(found)
        last = before.rstrip()[-1:]
        if last in OPERATORS or re.match(OPERATOR_NEXT, after):
            return True
        named = letter.isupper() and not shouted and (last.isalnum() or last == CLOSE or "-" in found[0])
        return self.writing.lower(letter) not in (self._pronouns if named else self._openers)

    def _cannot_be_said(self, word: str) -> bool:
        vowels = self._vowels(word)
        return bool(vowels) and vowels.isdisjoint(word) and not self._is_known(word)

    def _vowels(self, word: str) -> frozenset[str]:
        return self.writing.vowels if self.writing.is_native(word) else LATIN_VOWELS

    def _native(self, word: str) -> str:
        return word if self.writing.is_native(word) else self._respell(word)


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
