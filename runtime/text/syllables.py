"""From a written pronunciation to syllables with stress and tone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ..linguistics.phones import PhoneSet
from ..linguistics.utterance import PRIMARY, SECONDARY, UNSTRESSED, Pronunciation
from .rules import marks
from .rules.marks import BREAK, TONES, to_syllables

if TYPE_CHECKING:
    from .rules.program import Rules

NO_STRESS = "˘"
"""Keeps a word with no stress mark from taking the language's default stress."""
MARKS = frozenset({*marks.MARKS, NO_STRESS})
DEFAULT_STRESS = {"first": 0, "last": -1, "penultimate": -2}


class Syllabifier:
    """Divides by the pack's rules or, without any, gives each vowel the longest onset allowed."""

    def __init__(self, phoneset: PhoneSet, meta: Mapping[str, Any], rules: Rules | None) -> None:
        self._phoneset, self._rules = phoneset, rules
        self._vowels = {phone.name for phone in phoneset.phones if "vowel" in phone.features}
        self._onsets = {tuple(onset.split()) for onset in meta["syllables"]["onsets"]}
        self._codas = set(meta["syllables"]["codas"])
        self._default = DEFAULT_STRESS.get(meta["stress"]["default"])

    def __call__(self, symbols: Sequence[str]) -> Pronunciation:
        """Syllables for phones and MARKS. Without a phone there are none."""
        divided: Sequence[str]
        if self._rules is None:
            divided = self._divide(symbols)
        else:
            divided = (
                symbols if BREAK in symbols else self._rules.apply([s for s in symbols if s != NO_STRESS])
            )
        syllables = to_syllables(divided, self._phoneset)
        if NO_STRESS in symbols and "ˈ" not in symbols:
            return tuple(replace(s, stress=UNSTRESSED) if s.stress == PRIMARY else s for s in syllables)
        if not syllables or self._default is None or any(s.stress == PRIMARY for s in syllables):
            return syllables
        return stressed_on(syllables, max(self._default, -len(syllables)) % len(syllables))

    def _divide(self, symbols: Sequence[str]) -> list[str]:
        nuclei = [place for place, symbol in enumerate(symbols) if symbol in self._vowels]
        divided = list(symbols[: nuclei[0] + 1] if nuclei else symbols)
        for previous, nucleus in pairwise(nuclei):
            between = list(symbols[previous + 1 : nucleus])
            divided += [*(between if BREAK in between else self._break(between)), symbols[nucleus]]
        return divided + list(symbols[nuclei[-1] + 1 :] if nuclei else ())

    def _break(self, between: list[str]) -> list[str]:
        """Divide what stands between two vowels. A tone just after the first is its own."""
        own = between[:1] if between and between[0] in TONES else []
        signs = [symbol for symbol in between[len(own) :] if symbol in MARKS]
        cluster = [symbol for symbol in between if symbol not in MARKS]
        start = next(place for place in range(len(cluster) + 1) if self._may_open(cluster[place:]))
        return [*own, *cluster[:start], BREAK, *signs, *cluster[start:]]

    def _may_open(self, cluster: list[str]) -> bool:
        return tuple(cluster) in self._onsets if len(cluster) > 1 else self._codas.isdisjoint(cluster)


def stressed_on(syllables: Pronunciation, main: int) -> Pronunciation:
    """Give one syllable the main stress. Others that had it keep a secondary one."""
    return tuple(
        replace(s, stress=PRIMARY if place == main else SECONDARY if s.stress else UNSTRESSED)
        for place, s in enumerate(syllables)
    )
