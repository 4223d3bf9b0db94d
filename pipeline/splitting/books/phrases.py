"""The stretches of speech between pauses, and how well each fits the words that it was matched with."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....runtime.quantities import Floats, Seconds
from ...quality.checks.lengths import DRAWL
from .following import Trace, Words
from .search import ASTRAY, PARTS
from .speech import STEP, Speech
from .text import INSIDE, SENTENCE, Text

ALLOWANCE = 0.5
"""The shortfall of a frame beyond which it counts toward a departure."""
MOST_STRAYS = 6
"""Frames. Passing over some text takes one, and no word is as brief as this many."""
SQUEEZED, MISFIT = 3.5, 0.6
"""Of one sentence among others: the fewest frames for each phone, and the greatest shortfall."""


class Phrase(NamedTuple):
    first: int
    last: int
    """Its first and last pieces."""
    words: Words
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
    def pace(self) -> Seconds:
        """For each phone, allowing for the drawn-out end."""
        return self.seconds / (self.phones + DRAWL)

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
        part = Trace(trace.word[frames], trace.model[frames], trace.shortfall[frames])
        said = part.word[part.model > 0]
        words = (int(said.min()), int(said.max()) + 1) if len(said) else (0, 0)
        strays = int(((part.word == ASTRAY) & ~silent[frames]).sum())
        yield Phrase(
            first + start,
            first + end - 1,
            words,
            strays <= MOST_STRAYS and _is_whole(part, text, words),
            text.length(*words),
            len(said) * STEP,
            float(part.shortfall.sum()) / max(len(said), 1),
            _greatest_run(part.shortfall - ALLOWANCE),
        )


def _is_whole(trace: Trace, text: Text, words: Words) -> bool:
    ended = (trace.model % PARTS == PARTS - 1) & (np.diff(trace.model, append=0) != 0)
    said = trace.word[trace.model > 0]
    in_order = np.isin(np.diff(said), (0, 1)).all() and ended.sum() == text.length(*words)
    return bool(in_order) and INSIDE not in text.breaks[list(words)] and not _squeezes(trace, text, words)


def _squeezes(trace: Trace, text: Text, words: Words) -> bool:
    """Whether a brief sentence that was not read has been fitted in beside one that was."""
    inner = words[0] + 1 + np.flatnonzero(text.breaks[words[0] + 1 : words[1]] == SENTENCE)
    for first, last in pairwise([words[0], *inner, words[1]]) if len(inner) else ():
        own = (trace.model > 0) & (trace.word >= first) & (trace.word < last)
        if own.sum() < SQUEEZED * text.length(first, last) or trace.shortfall[own].mean() > MISFIT:
            return True
    return False


def _greatest_run(values: Floats) -> float:
    sums = np.cumsum(np.append(0, values))
    return float((sums - np.minimum.accumulate(sums)).max())
