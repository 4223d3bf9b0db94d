"""Learning the reader's phones from the book itself: match, train on what matched, and match again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from ....configs.errors import VoicewrightError
from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import FRAME_STEP, Floats, Seconds
from ....runtime.voicefile.archive import Section
from ..pieces import cut_into_pieces
from .following import WINDOW, Chain, Trust, is_short, spot
from .models import Models, train_gaussians, train_networks
from .rounds import (
    FIRST_SPEECH,
    UNMATCHED,
    Excerpt,
    Scoring,
    broad_scoring,
    matched,
    scaled,
    within,
    wrong_cost,
)
from .speech import Speech
from .text import Text

SAMPLE: Seconds = 1200.0
OPENING: Seconds = 180.0
"""So much of the recordings is decoded, and of each at least this, which is well past its announcement."""
NETWORK_SPEECH: Seconds = 240.0
"""With less that matches, the Gaussians are kept."""
ROUNDS = (Trust(1.5, 10), Trust(1.3, 8), Trust(1.1, 4), Trust(0.9, 2), Trust(0.7), Trust(0.6))
"""Rough models must be let off more, and kept to the order of the text."""
SETTLED, MOST_REPEATS = 0.45, 8
"""The first round is repeated until its usual shortfall is this low, which a wrong text's never is."""
TELLING, LEAST_TOLD = 12, 0.1
"""A wrong text matches brief phrases by chance. Those of so many phones must be this share of the speech."""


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
    first = _located(within(excerpts, FIRST_SPEECH), broad_scoring(phoneset))
    match = matched(first, broad_scoring(phoneset), ROUNDS[0], 1.0)
    for trust in (ROUNDS[0],) * MOST_REPEATS + ROUNDS[1:]:
        if trust != ROUNDS[0] or match.shortfall > SETTLED:
            models = train_gaussians(match.frames, phoneset)
            match = matched(first if trust.stiffness > 1 else excerpts, models.costs, trust, match.wrong)
    told = sum(phrase.seconds for phrase in match.phrases if phrase.phones >= TELLING)
    if match.shortfall > SETTLED or told < LEAST_TOLD * sum(each.seconds for each in excerpts):
        raise VoicewrightError(UNMATCHED)
    models = (train_networks if told >= NETWORK_SPEECH else train_gaussians)(match.frames, phoneset)
    match = matched(within(excerpts, FIRST_SPEECH), models.costs, ROUNDS[-1], match.wrong)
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


def _located(excerpts: Sequence[Excerpt], score: Scoring) -> list[Excerpt]:
    chains: dict[int, Chain] = {}
    located, score = [], scaled(score, wrong_cost(excerpts, score, 1.0))
    for each in excerpts:
        text, hints = each.text, []
        if not is_short(text) and not text.is_timed:
            if id(text) not in chains:
                chains[id(text)] = Chain.of(text, [(0, len(text))], parts=[1])
            hints = [spot(score(each.speech, *each.frames), chains[id(text)], text)]
        located.append(replace(each, hints=hints))
    return located
