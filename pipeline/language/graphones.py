"""Training a joint-sequence model of spelling and sound on a lexicon."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ...runtime.text.graphones import Sound, share_out
from ...runtime.text.rules.marks import BREAK
from ...runtime.text.syllables import MARKS, NO_STRESS
from ...runtime.voicefile.archive import Section
from ..learning.ngrams import train_ngrams
from .letter_alignment import align_letters

ORDER = 8
"""Graphones in the longest n-gram. Longer ones gain nothing in English."""
MOST_NGRAMS = 390_000
"""They take six bytes each in every voice. Keeping all of English's would get 2 more words right in 100."""
DEPARTURE, DEPARTURE_WORDS = 1.5, 5000
"""The cost in nats of differing from the rules in a letter, and the number of words over which it fades.

A small lexicon would otherwise spread its few exceptions too widely.
"""


class Example(NamedTuple):
    word: str
    symbols: tuple[str, ...]
    ruled: tuple[str, ...]
    """The phones that the language's rules give, if it has any."""


def train_graphones(examples: Sequence[Example]) -> Section | None:
    """None if no word's letters can be matched with its sounds."""
    costs = _costs([example._replace(symbols=example.ruled) for example in examples if example.ruled])
    seen: dict[tuple[str, Sound, Sound], int] = {}
    words = [
        [seen.setdefault(graphone, len(seen)) for graphone in zip(e.word, ruled, sounds, strict=True)]
        for e, sounds in _align(examples)
        if (ruled := share_out(e.word, e.ruled, costs) if costs else [""] * len(e.word))
    ]
    if not words:
        return None
    graphones = sorted(seen)
    tokens = {seen[graphone]: token for token, graphone in enumerate(graphones, 1)}
    backwards = [[tokens[number] for number in reversed(word)] for word in words]
    section = Section.of_parts({"ngrams": train_ngrams(backwards, order=ORDER, most=MOST_NGRAMS)})
    meta = {
        "graphones": [[*key, [g[2] for g in group]] for key, group in groupby(graphones, lambda g: g[:2])],
        "costs": costs,
        "departure": round(DEPARTURE * math.exp(-len(words) / DEPARTURE_WORDS), 2) if costs else 0,
        "marks_stress": sum("ˈ" in example.symbols for example in examples) > len(examples) / 2,
    }
    return Section(section.meta | meta, section.arrays)


def _align(examples: Sequence[Example]) -> list[tuple[Example, list[Sound]]]:
    units: dict[str, int] = {"": 0}
    letters: dict[str, int] = {}
    said = [[units.setdefault(unit, len(units)) for unit in _units(e.symbols)] for e in examples]
    words = [[letters.setdefault(letter, len(letters)) for letter in e.word] for e in examples]
    sounds = [f"{first} {second}".strip() for first in units for second in units]
    paths = align_letters(words, said) if examples else []
    return [(e, [sounds[n] for n in path]) for e, path in zip(examples, paths, strict=True) if path]


def _units(symbols: Sequence[str]) -> list[str]:
    """Phones, each with the marks before it."""
    units, marks = [], ""
    for symbol in symbols:
        if symbol not in MARKS:
            units.append(marks + symbol)
            marks = ""
        elif symbol not in (BREAK, NO_STRESS):
            marks += f"{symbol} "
    return units


def _costs(examples: Sequence[Example]) -> dict[str, dict[Sound, float]]:
    """In nats, of each sound that a letter makes."""
    counts: defaultdict[str, Counter[Sound]] = defaultdict(Counter)
    for example, sounds in _align(examples):
        for letter, sound in zip(example.word, sounds, strict=True):
            counts[letter][sound] += 1
    return {
        letter: {sound: round(math.log(own.total() / count), 2) for sound, count in own.items()}
        for letter, own in counts.items()
    }
