"""A joint-sequence model of spelling and sound (Bisani and Ney 2008), for words that no lexicon lists.

A graphone is a letter, what the language's rules make of it if there are any, and its true sound. An n-gram
model scores sequences of them. Words are read from the end, where stress is decided.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..models.ngrams import EDGE, NGrams
from ..voicefile.archive import Section
from .syllables import MARKS

BEAM = 20
"""Readings followed at once. More find hardly a better one."""
MISSTRESSED = 20.0
"""The cost in nats of each main stress more or fewer than one, where the lexicon marks stress."""
UNHEARD = 12.0
"""The cost in nats of a sound that training never gave to the letter."""

Sound = str
"""The symbols that one letter makes, with spaces between them. Empty if it is silent."""


class Guess(NamedTuple):
    symbols: tuple[str, ...]
    cost: float
    """Nats by which it is less likely than the best."""


class Graphones:
    def __init__(self, section: Section) -> None:
        self._ngrams = NGrams(section.part("ngrams"))
        self._costs: Mapping[str, Mapping[Sound, float]] = section.meta["costs"]
        self._misstressed = MISSTRESSED * section.meta["marks_stress"]
        self._sounds: list[Sound] = [""]
        self._tokens: dict[tuple[str, Sound], range] = {}
        departs = [False]
        for letter, ruled, sounds in section.meta["graphones"]:
            self._tokens[letter, ruled] = range(len(self._sounds), len(self._sounds) + len(sounds))
            self._sounds += sounds
            departs += [_unmarked(sound) != ruled for sound in sounds]
        self._departures = section.meta["departure"] * np.array(departs)
        self._stresses = np.array([sound.count("ˈ") for sound in self._sounds])

    def guesses(self, word: str, phones: Sequence[str] = ()) -> list[Guess]:
        """A word's likeliest readings, best first, given the phones that rules give it."""
        ruled = share_out(word, phones, self._costs) if self._costs else [""] * len(word)
        if not ruled:
            return [Guess(tuple(phones), 0.0)]
        states, costs, stresses = self._ngrams.start(), np.zeros(1), np.zeros(1, int)
        readings = [""]
        for letter, sound in zip(word[::-1], ruled[::-1], strict=True):
            if (letter, sound) not in self._tokens:
                readings = [f"{sound} {reading}" for reading in readings]
                continue
            tokens = np.array(self._tokens[letter, sound])
            steps, following = self._ngrams.step(states, tokens[None])
            totals = costs[:, None] + steps + self._departures[tokens]
            counts = stresses[:, None] + self._stresses[tokens]
            ranks = (totals + self._misstressed * np.maximum(counts - 1, 0)).argsort(axis=None, kind="stable")
            best = np.unravel_index(ranks[:BEAM], totals.shape)
            states, costs, stresses = following[best], totals[best], counts[best]
            chosen = zip(best[0].tolist(), tokens[best[1]].tolist(), strict=True)
            readings = [f"{self._sounds[token]} {readings[row]}" for row, token in chosen]
        costs = costs + self._ngrams.step(states, np.array([[EDGE]]))[0][:, 0]
        costs += self._misstressed * np.abs(stresses - 1)
        ranked = sorted(zip((costs - costs.min()).tolist(), readings, strict=True))
        return [Guess(tuple(reading.split()), cost) for cost, reading in ranked]

    def predict(self, word: str, phones: Sequence[str]) -> Sequence[str]:
        return self.guesses(word, phones)[0].symbols


def _unmarked(sound: Sound) -> Sound:
    return " ".join(symbol for symbol in sound.split() if symbol not in MARKS)


def share_out(word: str, phones: Sequence[str], costs: Mapping[str, Mapping[Sound, float]]) -> list[Sound]:
    """The likeliest way to give each letter none, one or two of the phones. Empty if there are too many."""
    best: dict[int, tuple[float, tuple[Sound, ...]]] = {0: (0.0, ())}
    for place, letter in enumerate(word):
        own, reached = costs.get(letter, {}), best
        least = len(phones) - 2 * (len(word) - place - 1)
        best = {}
        for start, (cost, sounds) in reached.items():
            for end in range(max(start, least), min(start + 2, len(phones)) + 1):
                sound = " ".join(phones[start:end])
                total = cost + own.get(sound, UNHEARD)
                if end not in best or total < best[end][0]:
                    best[end] = (total, (*sounds, sound))
    return list(best[len(phones)][1]) if len(phones) in best else []
