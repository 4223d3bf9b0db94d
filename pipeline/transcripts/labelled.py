"""Timed phones as an utterance. The phones are kept as given, and the text lends words and stress."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...corpora.labels import Labels
from ...runtime.linguistics.phones import PAUSE
from ...runtime.linguistics.utterance import Pronunciation, Utterance, Word
from ...runtime.quantities import Floats
from ...runtime.speaking.timings import Interval
from ...runtime.text.language import Language
from ..language.allophones import Choices, choose
from .spelling import choices_of, phones_among

_LEAST_SHARED = 0.4
"""Of their phones, for labels and text to be telling of the same words."""


class _Sound(NamedTuple):
    interval: Interval
    symbols: tuple[str, ...]
    word: int
    """Its place among the words, or -1 where it belongs to none."""


def labelled_utterance(labels: Labels, words: Sequence[Word], language: Language) -> tuple[Utterance, Floats]:
    """The utterance and its edges, in the labels' time. `words` are the text's, and may be none."""
    spoken = [phone for phone in labels.phones if phone.name != PAUSE]
    choices = _choices(labels, language)
    if labels.words:
        words, owners = _words_of_tier(labels.words, words), _owners_by_time(spoken, labels.words)
    else:
        owners = _owners_by_sound([phones_among(each[0], language)[0] for each in choices], words)
    symbols = []
    for owner, owned in groupby(zip(owners, choices, strict=True), lambda pair: pair[0]):
        ways = (words[owner].syllables, *words[owner].alternatives) if owner >= 0 else ()
        symbols += choose([each for _, each in owned], [_phones(way) for way in ways])
    sounds = iter(map(_Sound, spoken, symbols, owners))
    timeline = [_Sound(phone, (), -1) if phone.name == PAUSE else next(sounds) for phone in labels.phones]
    groups = [list(group) for _, group in groupby(timeline, lambda sound: (bool(sound.symbols), sound.word))]
    return _utterance(groups, words, language), _edges(timeline, language)


def _choices(labels: Labels, language: Language) -> list[Choices]:
    """What each spoken label may stand for. Neighbours count up to a pause or a word's edge."""
    placed = zip(labels.phones, _owners_by_time(labels.phones, labels.words), strict=True)
    runs = groupby(placed, lambda pair: (pair[0].name == PAUSE, pair[1]))
    names = ([phone.name for phone, _ in run] for (silent, _), run in runs if not silent)
    return [choices for run in names for choices in choices_of(run, language)]


def _utterance(groups: Sequence[Sequence[_Sound]], words: Sequence[Word], language: Language) -> Utterance:
    said, breaks = [], []
    for group, following in zip(groups, [*groups[1:], None], strict=True):
        if group[0].symbols:
            breaks.append(following is None or not following[0].symbols)
            said.append(_word(group, words[group[0].word] if group[0].word >= 0 else None, language))
    said[-1] = replace(said[-1], punctuation=said[-1].punctuation or ".")
    return Utterance(tuple(said), tuple(breaks))


def _edges(timeline: Sequence[_Sound], language: Language) -> Floats:
    """A label that stands for several phones is shared evenly among them."""
    edges = [timeline[0].interval.start] * (2 if timeline[0].symbols else 1)
    for (start, end, _), symbols, _ in timeline:
        edges += np.linspace(start, end, max(len(phones_among(symbols, language)), 1) + 1)[1:].tolist()
    return np.maximum.accumulate(edges + edges[-1:] * bool(timeline[-1].symbols))


def _word(sounds: Sequence[_Sound], known: Word | None, language: Language) -> Word:
    symbols = [symbol for sound in sounds for symbol in sound.symbols]
    syllables = language.syllabify(symbols)
    if known is None:
        return Word(" ".join(sound.interval.name for sound in sounds), syllables)
    same = (way for way in (known.syllables, *known.alternatives) if _phones(way) == _phones(syllables))
    unmarked = len(symbols) == len(phones_among(symbols, language))
    if unmarked and len(known.syllables) == len(syllables):
        syllables = tuple(
            replace(old, phones=new.phones) for old, new in zip(known.syllables, syllables, strict=True)
        )
    return replace(known, syllables=next(same, syllables), alternatives=())


def _phones(way: Pronunciation) -> list[str]:
    return [phone for syllable in way for phone in syllable.phones]


def _words_of_tier(tier: Sequence[Interval], known: Sequence[Word]) -> list[Word]:
    """The tier's words, each replaced by the text's where the two agree."""
    words = [Word(interval.name, ()) for interval in tier]
    labelled, written = ([word.text.casefold() for word in each] for each in (words, known))
    for first, other, count in SequenceMatcher(None, labelled, written, autojunk=False).get_matching_blocks():
        words[first : first + count] = known[other : other + count]
    return words


def _owners_by_time(phones: Sequence[Interval], words: Sequence[Interval]) -> list[int]:
    middles = [(phone.start + phone.end) / 2 for phone in phones]
    return np.maximum(np.searchsorted([word.start for word in words], middles, "right") - 1, 0).tolist()  # type: ignore[no-any-return]


def _owners_by_sound(phones: Sequence[str], words: Sequence[Word]) -> list[int]:
    expected = [phone for word in words for phone in word.phones]
    blocks = SequenceMatcher(None, phones, expected, autojunk=False).get_matching_blocks()
    pairs = [(first + n, other + n) for first, other, count in blocks for n in range(count)]
    if len(pairs) < _LEAST_SHARED * len(phones):
        return [-1] * len(phones)
    anchors = np.array([(-1, -1), *pairs, (len(phones), len(expected))])
    places = np.rint(np.interp(range(len(phones)), *anchors.T)).clip(0, len(expected) - 1)
    owners = [number for number, word in enumerate(words) for _ in word.phones]
    return [owners[int(place)] for place in places]
