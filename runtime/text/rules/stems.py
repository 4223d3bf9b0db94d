"""A list of stems that break the rules. One is respelled where it starts a word and a real ending follows."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass, field

from .alphabet import Alphabet, Mistake
from .marks import MARKS
from .rule import Rule

MARK_CATEGORIES = ("Lm", "Sk")
"""Unicode's modifier letters and symbols, such as ː, ʲ and ˘, which a stem's spelling lacks."""


@dataclass
class Stems:
    where: Rule
    """Has no focus. It is tried at the end of a stem."""
    said: dict[str, str] = field(default_factory=dict)
    written: dict[str, int] = field(default_factory=dict)
    """The symbols that the list can bring into a word, each with the first line that does so."""

    def add(self, entry: str, line: int, alphabet: Alphabet) -> None:
        """An entry is `spelling=respelling`, or a spelling with marks in it."""
        spelling, paired, respelling = entry.partition("=")
        if not paired:
            spelling, respelling = "".join(letter for letter in entry if not _is_mark(letter)), entry
        if not spelling or not respelling or "=" in respelling:
            raise Mistake(f"'{entry}' is not a stem. Write it with its marks, or as spelling=respelling.")
        stem, said = ("".join(map(alphabet.declare, text)) for text in (spelling, respelling))
        if self.said.setdefault(stem, said) != said:
            raise Mistake(f"'{spelling}' is already in this list. Keep one of its entries.")
        for code in set(said).difference(stem):
            self.written.setdefault(code, line)

    def apply(self, word: str, word_class: str) -> str:
        """The longest stem wins, so one with no marks shields itself from a shorter one."""
        for end in range(len(word), 0, -1):
            if word[:end] in self.said and self.where.holds(word, end, word_class):
                return self.said[word[:end]] + word[end:]
        return word


def _is_mark(symbol: str) -> bool:
    return symbol in MARKS or unicodedata.category(symbol) in MARK_CATEGORIES
