"""Training letter-to-sound trees on a lexicon."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...runtime.linguistics.phones import PhoneSet
from ...runtime.models.trees import MAX_DEPTH
from ...runtime.text.letter_trees import KEEP, START, Coding, Sound, share_out
from ...runtime.text.rules.marks import BREAK
from ...runtime.text.syllables import MARKS, NO_STRESS
from ...runtime.voicefile.archive import Section
from ..learning.trees import flatten
from .letter_alignment import align_letters


class Example(NamedTuple):
    word: str
    symbols: tuple[str, ...]
    ruled: tuple[str, ...]
    """The phones that the language's rules give, if it has any."""


class Effort(NamedTuple):
    words: int
    trees: int
    """For each letter."""
    min_gain: float
    """Bits that a question must gain, over all the letters that reach it."""


COMPACT = Effort(words=100_000, trees=1, min_gain=3.0)
"""Keeps English, which every English voice carries, under a megabyte of trees and ten seconds of training."""
THOROUGH = Effort(words=100_000, trees=15, min_gain=0.0)
SAMPLED_FEATURES = 0.4
"""The share of features that each question of a forest chooses among, so that its trees differ."""


def train_letter_trees(examples: Sequence[Example], phoneset: PhoneSet, effort: Effort) -> Section | None:
    """None if no word's letters can be matched with its sounds."""
    places = np.linspace(0, len(examples), min(len(examples), effort.words), endpoint=False, dtype=int)
    aligned = _align([examples[place] for place in places])
    if not aligned:
        return None
    pairs = Counter(pair for example, sounds in aligned for pair in zip(example.word, sounds, strict=True))
    costs = _costs(pairs) if any(example.ruled for example in examples) else {}
    meta = _coding(pairs, phoneset)
    coding = Coding(meta)
    rows, answers = _questions(aligned, coding, costs)
    trees = [tree for letter in coding.letters for tree in _fit(rows[letter], answers[letter], effort)]
    forest = flatten([tree for tree, _ in trees], [values for _, values in trees])
    # Thresholds lie halfway between small whole numbers, which half precision holds exactly.
    forest = replace(forest, threshold=forest.threshold.astype(np.float16))
    section = Section.of_parts({"forest": forest.to_section()})
    return Section(section.meta | {"coding": meta, "costs": costs}, section.arrays)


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


def _costs(pairs: Mapping[tuple[str, Sound], int]) -> dict[str, dict[Sound, float]]:
    counts: defaultdict[str, Counter[Sound]] = defaultdict(Counter)
    for (letter, sound), count in pairs.items():
        counts[letter][" ".join(symbol for symbol in sound.split() if symbol not in MARKS)] += count
    return {
        letter: {sound: round(math.log(own.total() / count), 2) for sound, count in own.items()}
        for letter, own in counts.items()
    }


def _coding(pairs: Counter[tuple[str, Sound]], phoneset: PhoneSet) -> dict[str, Sequence[str]]:
    """Trees ask whether a number is above a threshold, so like sounds and letters get near numbers."""

    def likeness(sound: Sound) -> tuple[Any, ...]:
        rows = [phoneset.matrix[phoneset.names.index(s)].tolist() for s in sound.split() if s in phoneset]
        return any(row[1] for row in rows), "ˈ" in sound, "ˌ" in sound, rows, sound

    usual = {letter: sound for (letter, sound), _ in reversed(pairs.most_common()) if sound}
    sounds = sorted({sound for _, sound in pairs}, key=likeness)
    return {
        "letters": sorted({letter for letter, _ in pairs}, key=lambda c: (likeness(usual.get(c, "")), c)),
        "sounds": sounds,
        "vowels": [sound for sound in sounds if likeness(sound)[0]],
    }


def _questions(
    aligned: Sequence[tuple[Example, list[Sound]]], coding: Coding, costs: Mapping[str, Mapping[Sound, float]]
) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
    """For each letter, the rows of its occurrences end to end, and the answer to each."""
    rows: dict[str, list[int]] = defaultdict(list)
    answers: dict[str, list[int]] = defaultdict(list)
    for example, sounds in aligned:
        ruled = share_out(example.word, example.ruled, costs) if costs else []
        if costs and not ruled:
            continue
        history = START
        for place, row in reversed(list(enumerate(coding.surroundings(example.word, ruled)))):
            letter, sound = example.word[place], sounds[place]
            rows[letter] += (*row, *history)
            answers[letter].append(KEEP if ruled and ruled[place] == sound else coding.sounds[sound])
            history = coding.after(history, sound)
    return rows, answers


def _fit(cells: list[int], answers: list[int], effort: Effort) -> list[tuple[Any, Any]]:
    """One letter's trees, each with the answer at each of its nodes."""
    from sklearn.tree import DecisionTreeClassifier

    rows = np.array(cells or [0], dtype=np.float32).reshape(max(len(answers), 1), -1)
    classes, targets = np.unique(answers or [KEEP], return_inverse=True)
    trees = []
    for seed in range(effort.trees):
        tree = DecisionTreeClassifier(
            criterion="entropy",
            max_depth=MAX_DEPTH,
            max_features=SAMPLED_FEATURES if effort.trees > 1 else None,
            min_impurity_decrease=effort.min_gain / len(rows),
            random_state=seed,
        ).fit(rows, targets)
        trees.append((tree, classes[tree.tree_.value[:, 0].argmax(axis=1)].astype(np.uint16)))
    return trees
