"""A pack's prefixes and suffixes: taking them off a spelling, and adding their sounds to a stem's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..linguistics.phones import PhoneSet
from .syllables import MARKS

if TYPE_CHECKING:
    from .notation import Symbols

MIN_STEM_LETTERS = 3
"""Shorter stems match by chance, except before an apostrophe."""
DOUBLED = "="
"""In place of the letters that a stem has lost: it has doubled its last one."""


class Split(NamedTuple):
    """One way to take an affix off a word."""

    stem: str
    affix: str
    restored: str
    """The letters that the stem had lost."""
    context: str
    """The context whose reading the stem has. Empty for the whole word's."""


class Affixes:
    def __init__(self, rows: Sequence[Sequence[Any]], phoneset: PhoneSet) -> None:
        self._phoneset = phoneset
        self._forms: dict[tuple[str, str], list[tuple[Symbols, Sequence[str]]]] = {}
        self._contexts: dict[str, str] = {}
        # The rows of release 0.1.0 have no context.
        for affix, restored, symbols, after, *context in rows:
            self._forms.setdefault((affix, restored), []).append((tuple(symbols), after))
            self._contexts.setdefault(affix, "".join(context))

    def __contains__(self, affix: str) -> bool:
        return affix in self._contexts

    def splits(self, word: str) -> Iterator[Split]:
        for affix, restored in self._forms:
            stem = word.removesuffix(affix[1:]) if affix[0] == "-" else word.removeprefix(affix[:-1])
            if stem == word:
                continue
            if restored != DOUBLED:
                stem += restored
            else:
                stem = stem[:-1] if stem[-1:] == stem[-2:-1] else ""
            if len(stem) >= (1 if "'" in affix else MIN_STEM_LETTERS):
                yield Split(stem, affix, restored, self._contexts[affix])

    def attach(self, affix: str, restored: str, stems: Sequence[Symbols]) -> list[Symbols]:
        """Add the first form that suits each stem's last phone. A stressed affix takes the main stress."""
        ways = []
        for stem in stems:
            last = next((symbol for symbol in reversed(stem) if symbol not in MARKS), None)
            traits = {last, *self._phoneset[last].features} if last else set()
            for symbols, after in self._forms.get((affix, restored), ()):
                if not after or not traits.isdisjoint(after):
                    rest = weakened(stem) if "ˈ" in symbols else stem
                    ways.append(rest + symbols if affix[0] == "-" else symbols + rest)
                    break
        return ways


def weakened(symbols: Symbols) -> Symbols:
    """With a secondary stress for the main one."""
    return tuple("ˌ" if symbol == "ˈ" else symbol for symbol in symbols)
