"""Where a sentence pauses (Vural 2003, section 3.9.1)."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import accumulate

import numpy as np

from ..linguistics.context import SYLLABLE_CONTEXT, is_lexical, syllable_context
from ..linguistics.utterance import WORD_CLASSES, Utterance, Word
from ..models.trees import Forest
from ..quantities import Floats
from .tunes import list_items

JUNCTURE_CONTEXT = (
    *(name.replace("phrase", "clause") for name in SYLLABLE_CONTEXT),
    *(f"next word is {name}" for name in WORD_CLASSES),
)
"""A clause is the words between two punctuation marks."""
LIKELY = {"": 0.5, ",": 0.25}
"""The chance from which a pause is made. One missed at a comma costs more than one too many, and any other
mark always has one."""
BREATH_SYLLABLES = 28
"""About six seconds of speech. A longer phrase is split, however unlikely a pause is."""
BREATH_BEFORE = {"conjunction": 0.6, "preposition": 0.5, "determiner": 0.4, "pronoun": 0.4, "particle": 0.0}
"""How well a breath fits between a lexical word and one of each class, on the scale of a chance."""


def juncture_context(words: Sequence[Word]) -> Floats:
    """Describe the gap after each word but the last. Shape (words - 1, len(JUNCTURE_CONTEXT))."""
    rows = syllable_context(Utterance.paused_at_punctuation(words))
    starts = np.array(list(accumulate(len(word.syllables) for word in words[:-1])), dtype=np.intp)
    return np.concatenate([rows[starts - 1], rows[starts, : len(WORD_CLASSES)]], axis=1)


def phrase(words: Sequence[Word], tree: Forest | None, joiners: Collection[str] = ()) -> Utterance:
    """Pause where the tree expects it, or else at punctuation, and for breath. `Word.pause` overrules all."""
    chances = [float(bool(word.punctuation)) for word in words[:-1]]
    if tree:
        chances = tree.predict(juncture_context(words)).tolist()
    for place in list_items(words, joiners):
        chances[place] += words[place].punctuation == ","
    breaks = [
        chance > LIKELY.get(word.punctuation, -1) if word.pause is None else word.pause > 0
        for word, chance in zip(words, chances, strict=False)
    ]
    breaks.append(True)
    start = 0
    for end in range(len(words)):
        while breaks[end] and (breath := _breath(words[start : end + 1], chances[start:end])) is not None:
            start += breath + 1
            breaks[start - 1] = True
        if breaks[end]:
            start = end + 1
    return Utterance(tuple(words), tuple(breaks))


def _breath(words: Sequence[Word], chances: Sequence[float]) -> int | None:
    """The word after which a phrase that is too long first pauses: at best, just before a function word."""
    spoken = list(accumulate(len(word.syllables) for word in words))
    if spoken[-1] <= BREATH_SYLLABLES:
        return None
    ideal = min(spoken[-1] / 2, 0.7 * BREATH_SYLLABLES)

    def fitness(i: int) -> float:
        syntax = is_lexical(words[i]) * BREATH_BEFORE.get(words[i + 1].word_class, 0.2)
        return chances[i] + syntax - abs(spoken[i] - ideal) / BREATH_SYLLABLES

    allowed = (i for i in range(len(chances)) if words[i].pause is None and spoken[i] <= BREATH_SYLLABLES)
    return max(allowed, key=fitness, default=None)
