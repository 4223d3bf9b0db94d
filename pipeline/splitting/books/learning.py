"""Learning the reader's phones from the book itself: match, train on what matched, and match again."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....configs.errors import VoicewrightError
from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import FRAME_STEP, Floats, Ints, Seconds
from ....runtime.voicefile.archive import Section
from ..broad import broad_scores
from ..pieces import cut_into_pieces
from .following import REACH, WINDOW, Chain, Follower, Trust, Words, is_short, spot, wrong_shortfall
from .models import Frames, Models, as_costs, train_gaussians, train_networks, turns_of
from .phrases import Phrase, phrases_of
from .search import PARTS
from .speech import CONTEXT, STATIC, STEP, STRIDE, Speech
from .text import Text

SAMPLE: Seconds = 1200.0
OPENING: Seconds = 180.0
"""So much of the recordings is decoded, and of each at least this, which is well past its announcement."""
NETWORK_SPEECH: Seconds = 240.0
"""With less that matches, the Gaussians are kept."""
FIRST_SPEECH: Seconds = 240.0
"""The rough early rounds hear only this much."""
ROUNDS = (Trust(1.5, 10), Trust(1.3, 8), Trust(1.1, 4), Trust(0.9, 2), Trust(0.7), Trust(0.6))
"""Rough models must be let off more, and kept to the order of the text."""
SETTLED, MOST_REPEATS = 0.45, 8
"""The first round is repeated until its usual shortfall is this low, which a wrong text's never is."""
PROBES = 8
"""Excerpts on which the cost of a wrong text is measured."""
TELLING, LEAST_TOLD = 12, 0.1
"""A wrong text matches brief phrases by chance. Those of so many phones must be this share of the speech."""
UNMATCHED = (
    "too little of the speech matches the text to learn the reader's sounds from. Check that the text is "
    "what was read, and the language. About a minute of speech is needed."
)


@dataclass(frozen=True)
class Reader:
    """What was learnt of the speaker."""

    models: Models
    wrong: float
    """The mean shortfall of a wrong text, by which all costs are divided."""
    pace: Seconds
    departure: float
    """These two are the usual ones of a phrase."""

    def costs(self, speech: Speech, start: int, end: int) -> Floats:
        return self.models.costs(speech, start, end) / np.float32(self.wrong)

    def to_section(self) -> Section:
        return Section({k: v for k, v in vars(self).items() if k != "models"}, self.models.to_arrays())

    @classmethod
    def from_section(cls, section: Section) -> Reader:
        return cls(Models.from_arrays(section.arrays), **section.meta)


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


class Match(NamedTuple):
    """What one round found."""

    phrases: Sequence[Phrase]
    frames: Frames
    wrong: float

    @property
    def shortfall(self) -> float:
        return float(np.median([phrase.shortfall for phrase in self.phrases]))


Scoring = Callable[[Speech, int, int], Floats]


def learn_reader(chapters: Sequence[tuple[Path, Text]], phoneset: PhoneSet) -> Reader:
    """From a sample of the recordings, each with its text. The first match is by broad classes of sound."""
    return _learn(_excerpts(_sample(chapters)), phoneset)


def _sample(chapters: Sequence[tuple[Path, Text]]) -> Iterator[tuple[Speech, Text]]:
    """The openings of chapters from all through the book. A recording's own search tells of its faults."""
    left = SAMPLE
    for place, number in enumerate(np.random.default_rng(0).permutation(len(chapters))):
        audio, text = chapters[number]
        try:
            pieces = cut_into_pieces(audio, until=max(OPENING, left / (len(chapters) - place)))
        except VoicewrightError:
            continue
        yield Speech.of(pieces), text
        if (left := left - len(pieces.cepstra) * FRAME_STEP) <= 0:
            return


def _learn(excerpts: Sequence[Excerpt], phoneset: PhoneSet) -> Reader:
    first = _located(_within(excerpts, FIRST_SPEECH), _broad(phoneset))
    match = _matched(first, _broad(phoneset), ROUNDS[0], 1.0)
    for trust in (ROUNDS[0],) * MOST_REPEATS + ROUNDS[1:]:
        if trust != ROUNDS[0] or match.shortfall > SETTLED:
            models = train_gaussians(match.frames, phoneset)
            match = _matched(first if trust.stiffness > 1 else excerpts, models.costs, trust, match.wrong)
    told = sum(phrase.seconds for phrase in match.phrases if phrase.phones >= TELLING)
    if match.shortfall > SETTLED or told < LEAST_TOLD * sum(each.seconds for each in excerpts):
        raise VoicewrightError(UNMATCHED)
    models = (train_networks if told >= NETWORK_SPEECH else train_gaussians)(match.frames, phoneset)
    match = _matched(_within(excerpts, FIRST_SPEECH), models.costs, ROUNDS[-1], match.wrong)
    pace, departure = np.median([(each.pace, each.departure) for each in match.phrases], axis=0).tolist()
    return Reader(models, match.wrong, pace, departure)


def _excerpts(chapters: Iterable[tuple[Speech, Text]]) -> list[Excerpt]:
    """In a fixed random order."""
    every = []
    for speech, text in chapters:
        count = -(-len(speech) // WINDOW)
        cuts = np.unique(np.searchsorted(speech.joints, np.linspace(0, len(speech), count + 1)))
        every += [Excerpt(speech, text, *pieces) for pieces in pairwise(cuts.tolist()) if len(text)]
    return [every[number] for number in np.random.default_rng(0).permutation(len(every))]


def _within(excerpts: Sequence[Excerpt], budget: Seconds) -> list[Excerpt]:
    ends = np.cumsum([each.seconds for each in excerpts])
    return list(excerpts[: int(np.searchsorted(ends, budget)) + 1])


def _located(excerpts: Sequence[Excerpt], score: Scoring) -> list[Excerpt]:
    chains: dict[int, Chain] = {}
    located, score = [], _scaled(score, _wrong(excerpts, score, 1.0))
    for each in excerpts:
        text, hints = each.text, []
        if not is_short(text) and not text.is_timed:
            if id(text) not in chains:
                chains[id(text)] = Chain.of(text, [(0, len(text))], parts=[1])
            hints = [spot(score(each.speech, *each.frames), chains[id(text)], text)]
        located.append(replace(each, hints=hints))
    return located


def _broad(phoneset: PhoneSet) -> Scoring:
    def score(speech: Speech, start: int, end: int) -> Floats:
        pieces = speech.as_in_studio
        cepstra = pieces.cepstra[speech.kept[start:end] * STRIDE + STRIDE // 2]
        return as_costs(np.repeat(broad_scores(pieces, cepstra, phoneset), PARTS, axis=1))

    return score


def _scaled(score: Scoring, wrong: float) -> Scoring:
    return lambda speech, start, end: score(speech, start, end) / np.float32(wrong)


def _wrong(excerpts: Sequence[Excerpt], score: Scoring, guess: float) -> float:
    """The searches' own costs are in this unit, so it is measured from a guess, and then again."""
    costs = [(score(each.speech, *each.frames)[:WINDOW], each.text) for each in excerpts[:PROBES]]
    for _ in range(2):
        found = [wrong_shortfall(c / np.float32(guess), t, t.around(0, 0, 2 * REACH)) for c, t in costs]
        guess = max(guess * float(np.median(found)), 0.01) if found else guess
    return guess


def _matched(excerpts: Sequence[Excerpt], score: Scoring, trust: Trust, wrong: float) -> Match:
    """`wrong` is a guess at the shortfall of a wrong text."""
    wrong, found = _wrong(excerpts, score, wrong), []
    for each in excerpts:
        speech, (start, end) = each.speech, each.frames
        trace = Follower(speech, each.text, partial(_scaled(score, wrong), speech), trust, each.hints).trace(
            start, end
        )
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
