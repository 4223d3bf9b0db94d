"""One round of learning: matching excerpts with their text, and gathering the frames to train on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ....configs.errors import VoicewrightError
from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import Floats, Ints, Seconds
from ..broad import broad_scores
from .following import REACH, WINDOW, Follower, Trace, Trust, Words, wrong_shortfall
from .models import Frames, as_costs, turns_of
from .phrases import Phrase, phrases_of
from .search import PARTS
from .speech import CONTEXT, STATIC, STEP, STRIDE, Speech
from .text import Text

FIRST_SPEECH: Seconds = 240.0
"""The rough early rounds hear only this much."""
PROBES = 8
"""Excerpts on which the cost of a wrong text is measured."""
UNMATCHED = (
    "too little of the speech matches the text to learn the reader's sounds from. Check that the text is "
    "what was read, and the language. At least half a minute of speech is needed."
)


Scoring = Callable[[Speech, int, int], Floats]
"""The costs of a range of a recording's frames."""


@dataclass(frozen=True)
class Excerpt:
    """About a window of a recording, from piece `first` up to piece `last`."""

    speech: Speech
    text: Text
    first: int
    last: int
    hints: Sequence[Words] = ()

    @property
    def frames(self) -> tuple[int, int]:
        return int(self.speech.joints[self.first]), int(self.speech.joints[self.last])

    @property
    def seconds(self) -> Seconds:
        return (self.frames[1] - self.frames[0]) * STEP

    def trace(self, score: Scoring, trust: Trust) -> Trace:
        return Follower(self.speech, self.text, partial(score, self.speech), trust, self.hints).trace(
            *self.frames
        )


class Match(NamedTuple):
    """What one round found."""

    phrases: Sequence[Phrase]
    frames: Frames
    wrong: float

    @property
    def shortfall(self) -> float:
        return float(np.median([phrase.shortfall for phrase in self.phrases]))


def within(excerpts: Sequence[Excerpt], budget: Seconds) -> list[Excerpt]:
    """The first few, which last about this long."""
    ends = np.cumsum([each.seconds for each in excerpts])
    return list(excerpts[: int(np.searchsorted(ends, budget)) + 1])


def broad_scoring(phoneset: PhoneSet) -> Scoring:
    """By broad classes of sound, which need no training."""

    def score(speech: Speech, start: int, end: int) -> Floats:
        pieces = speech.as_in_studio
        cepstra = pieces.cepstra[speech.kept[start:end] * STRIDE + STRIDE // 2]
        return as_costs(np.repeat(broad_scores(pieces, cepstra, phoneset), PARTS, axis=1))

    return score


def scaled(score: Scoring, wrong: float) -> Scoring:
    return lambda speech, start, end: score(speech, start, end) / np.float32(wrong)


def wrong_cost(excerpts: Sequence[Excerpt], score: Scoring, guess: float) -> float:
    """The searches' own costs are in this unit, so it is measured from a guess, and then again."""
    costs = [(score(each.speech, *each.frames)[:WINDOW], each.text) for each in excerpts[:PROBES]]
    for _ in range(2):
        found = [wrong_shortfall(c / np.float32(guess), t, t.around(0, 0, 2 * REACH)) for c, t in costs]
        guess = max(guess * float(np.median(found)), 0.01) if found else guess
    return guess


def matched(excerpts: Sequence[Excerpt], score: Scoring, trust: Trust, wrong: float) -> Match:
    """`wrong` is a guess at the shortfall of a wrong text."""
    wrong, found = wrong_cost(excerpts, score, wrong), []
    for each in excerpts:
        speech, start, trace = each.speech, each.frames[0], each.trace(scaled(score, wrong), trust)
        for phrase in phrases_of(speech, each.text, trace, each.first, each.last):
            if phrase.whole and phrase.phones and phrase.shortfall < trust.stray:
                first, last = speech.joints[phrase.first], speech.joints[phrase.last + 1]
                models = trace.model[first - start : last - start]
                found.append((phrase, speech.features(first, last), models, turns_of(speech, first, last)))
    if not found:
        raise VoicewrightError(UNMATCHED)
    phrases, *columns = zip(*found, strict=True)
    features, models, turns = map(np.concatenate, columns)
    return Match(phrases, Frames(features, _with_pauses_parted(features, models), turns), wrong)


def _with_pauses_parted(features: Floats, models: Ints) -> Ints:
    """Silence, the fading of a word and a breath differ, so the pause's models go by level."""
    pauses = models == 0
    if pauses.any():
        levels = features[pauses, STATIC * (len(CONTEXT) // 2)]
        models[pauses] = np.searchsorted(np.percentile(levels, [45, 80]), levels)
    return models
