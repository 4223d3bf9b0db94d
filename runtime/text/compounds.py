"""Guessing an English word from the dictionary words in it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from .affixes import weakened
from .lexicon import Lexicon
from .rules.marks import BREAK
from .syllables import MARKS

if TYPE_CHECKING:
    from .graphones import Guess
    from .notation import Notation, Symbols

SHORTEST_WORD, LONGEST_WORD = 3, 16
"""In letters. Shorter entries are mostly abbreviations, and longer ones are hardly ever part of a word."""
TRUSTED_LETTERS = 4
"""Two words this long seldom make up another by chance."""
MARGIN = 2.5
"""Nats. Shorter words are believed only if the model finds their reading almost as likely as its best."""
INFLECTIONS = ("s", "es", "ed", "ing")
LETTER_SOUNDS = {
    **{letters: letters for letters in (*"bdfgklmnprstvwz", "ch", "sh", "th", "ng")},
    **{letter * 2: letter for letter in "bdfglmnprstz"},
    **{
        "a": "ah0",
        "e": "eh",
        "i": "ih",
        "o": "ow",
        "u": "ah0",
        "y": "iy",
        "ee": "iy",
        "oo": "uw",
        "er": "er",
    },
    **{"c": "k", "h": "hh", "j": "jh", "q": "k", "x": "k s", "ck": "k", "ph": "f", "qu": "k w"},
}
"""For what lies between the words, in the CMU dictionary's names."""


def as_compound(
    word: str, guesses: Sequence[Guess], lexicon: Lexicon, readings: Callable[[str], Sequence[Symbols]]
) -> Symbols:
    """The word as two common words, such as `name` and `space`, or else the model's best guess."""
    likely = {_phones(guess.symbols): guess.symbols for guess in reversed(guesses) if guess.cost < MARGIN}
    cuts = range(SHORTEST_WORD, len(word) - SHORTEST_WORD + 1)
    for cut in sorted(cuts, key=lambda cut: abs(2 * cut - len(word))):
        head, tail = word[:cut], word[cut:]
        # What opens with a vowel or a doubled letter is mostly a suffix, as in passages and sitting.
        if tail[0] in f"aeiouy{head[-1]}" or not lexicon.find(head) or not (tails := readings(tail)):
            continue
        if _is_common(head, lexicon) and _is_common(tail, lexicon):
            symbols = (*readings(head)[0], BREAK, *weakened(tails[0]))
            if min(len(head), len(tail)) >= TRUSTED_LETTERS:
                return symbols
            if _phones(symbols) in likely:
                return likely[_phones(symbols)]
    return guesses[0].symbols


def _is_common(word: str, lexicon: Lexicon) -> bool:
    """Whether the dictionary has another form of the word. Most of its entries are names, which have none."""
    stems = {word.removesuffix(ending) for ending in ("e", *INFLECTIONS)} | {word}
    forms = {stem + ending for stem in stems for ending in INFLECTIONS}
    return any(map(lexicon.find, forms - {word}))


def _phones(symbols: Symbols) -> Symbols:
    return tuple(symbol for symbol in symbols if symbol not in MARKS)


def guess_roughly(word: str, lexicon: Lexicon, notation: Notation) -> Symbols:
    """While no model is trained: cover the word with the fewest pieces, the longest at its end."""
    best: list[tuple[int, Symbols]] = [(0, ())]
    for end in range(1, len(word) + 1):
        covers = (
            (best[start][0] + 1, best[start][1] + symbols)
            for start in range(max(end - LONGEST_WORD, 0), end)
            for symbols in _readings(word[start:end], lexicon, notation)
        )
        best.append(min(covers, key=lambda cover: cover[0]))
    return best[-1][1]


def _readings(piece: str, lexicon: Lexicon, notation: Notation) -> Iterator[Symbols]:
    if piece in LETTER_SOUNDS or len(piece) == 1:
        yield tuple(
            symbol for name in LETTER_SOUNDS.get(piece, "").split() for symbol in notation.named(name)
        )
    elif len(piece) >= SHORTEST_WORD:
        # An acronym is listed as its letters, which take more symbols than a word of that length does.
        yield from (entry.symbols for entry in lexicon.find(piece) if len(entry.symbols) <= len(piece) + 2)
