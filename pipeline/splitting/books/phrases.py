"""The stretches of speech between pauses, and how well each fits the words that it was matched with."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....runtime.quantities import Floats, Seconds
from .following import Trace
from .search import ASTRAY, PARTS
from .speech import STEP, Speech
from .text import INSIDE, Text

ALLOWANCE = 0.5
"""The shortfall of a frame beyond which it counts toward a departure."""


class Phrase(NamedTuple):
    first: int
    last: int
    """Its first and last pieces."""
    words: tuple[int, int]
    """The first, and the one after the last. Equal if it has none."""
    whole: bool
    """Whether it is these words in order and nothing else. If it has none, it is a breath."""
    phones: int
    seconds: Seconds
    """Without pauses."""
    shortfall: float
    """The mean, of speech."""
    departure: float
    """The greatest excess of shortfall that any run of its frames adds up. A wrong word shows here."""

    @property
    def is_breath(self) -> bool:
        return self.whole and not self.phones


def phrases_of(speech: Speech, text: Text, trace: Trace, first: int, last: int) -> Iterator[Phrase]:
    """Of the pieces from `first` up to `last`, which `trace` covers."""
    joints = speech.joints[first : last + 1] - speech.joints[first]
    silent = speech.silent[speech.joints[first] : speech.joints[last]]
    at = trace.word[joints[1:-1]]
    between = (trace.model[joints[1:-1]] == 0) & ((at == ASTRAY) | (text.breaks[at] != INSIDE))
    for start, end in pairwise([0, *(np.flatnonzero(between) + 1).tolist(), last - first]):
        frames = slice(joints[start], joints[end])
        words, models, shortfalls = (column[frames] for column in trace)
        said = words[models > 0]
        span = (int(said.min()), int(said.max()) + 1) if len(said) else (0, 0)
        strays = (words == ASTRAY) & ~silent[frames]
        steps = np.diff(said)
        whole = (
            not strays.any()
            and bool(((steps == 0) | (steps == 1)).all())
            and INSIDE not in text.breaks[list(span)]
        )
        phones = int(text.first_phone[span[1]] - text.first_phone[span[0]])
        ended = (models % PARTS == PARTS - 1) & (np.diff(models, append=0) != 0)
        whole &= phones == ended.sum()
        yield Phrase(
            first + start,
            first + end - 1,
            span,
            bool(whole),
            phones,
            len(said) * STEP,
            float(shortfalls.sum()) / max(len(said), 1),
            _greatest_run(shortfalls - ALLOWANCE),
        )


def _greatest_run(values: Floats) -> float:
    sums = np.cumsum(np.append(0, values))
    return float((sums - np.minimum.accumulate(sums)).max())
