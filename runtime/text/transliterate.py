"""Latin spellings of names put back into a language's own script, as learnt from a user's list.

A word that the list lacks is read by a joint n-gram model. Its tokens are graphones: one Latin letter,
paired with the native letters that it stands for there.
"""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from functools import cached_property

import numpy as np

from ..quantities import Array
from ..voicefile.archive import Section
from .lexicon import Lexicon

ORDER = 6
"""Graphones in an n-gram."""
BITS = 10
"""Of one graphone's number. An n-gram is packed into one 64-bit key, its last graphone lowest."""
EDGE = 1
"""The number that stands before and after every word. Graphones are numbered from the next."""
BEAM = 16
"""Readings kept after each letter."""
MASKS = np.array([(1 << BITS * n) - 1 for n in range(ORDER + 1)])
"""What keeps the last n graphones of a key."""


class Spellings:
    def __init__(self, section: Section) -> None:
        self._listed = Lexicon(section.part("listed"))
        self._model = section.part("model")

    def __contains__(self, word: str) -> bool:
        return bool(self._listed.find(word))

    def respell(self, word: str) -> str:
        """A lower-case word in native letters. Empty if the list neither holds it nor taught its letters."""
        if entries := self._listed.find(word):
            return "".join(entries[0].symbols)
        if not word or not all(letter in self._choices for letter in word):
            return ""
        return unicodedata.normalize("NFC", self._search(word))

    @cached_property
    def _choices(self) -> dict[str, dict[int, str]]:
        """For each Latin letter, the native letters of each of its graphones."""
        choices: defaultdict[str, dict[int, str]] = defaultdict(dict)
        for number, (letter, native) in enumerate(self._model.meta["graphones"], EDGE + 1):
            choices[letter][number] = native
        return dict(choices)

    def _search(self, word: str) -> str:
        keys = np.array([sum(EDGE << BITS * n for n in range(ORDER))])
        scores, readings = np.zeros(1), [""]
        for choices in (*(self._choices[letter] for letter in word), {EDGE: ""}):
            natives = list(choices.values())
            keys = ((keys[:, None] & MASKS[-2]) << BITS | np.array(list(choices))).ravel()
            scores = np.repeat(scores, len(natives)) + np.log(self._probabilities(keys))
            best = np.argsort(-scores, kind="stable")[:BEAM]
            keys, scores = keys[best], scores[best]
            readings = [readings[n // len(natives)] + natives[n % len(natives)] for n in best.tolist()]
        return readings[0]

    def _probabilities(self, keys: Array) -> Array:
        """Of each key's last graphone after the others, interpolating from short histories to long."""
        arrays = self._model.arrays
        grams = keys & MASKS[1:, None]
        shares = _look_up(arrays["grams"], arrays["shares"], grams, absent=0.0)
        rests = _look_up(arrays["histories"], arrays["rests"], grams >> BITS, absent=1.0)
        probabilities = np.full(len(keys), 2.0**-BITS)
        for share, rest in zip(shares, rests, strict=True):
            probabilities = share + rest * probabilities
        return probabilities


def _look_up(keys: Array, values: Array, wanted: Array, *, absent: float) -> Array:
    places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[places] == wanted, values[places], absent)
