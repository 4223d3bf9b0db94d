"""When an utterance's words and phones are spoken."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..linguistics.utterance import Utterance
from ..quantities import Seconds


class Interval(NamedTuple):
    start: Seconds
    end: Seconds
    name: str


def phone_intervals(utterance: Utterance, edges: Sequence[Seconds]) -> tuple[Interval, ...]:
    """The phones, less any pause of no length. `edges` has each one's start, then the end of the last."""
    rows = zip(edges[:-1], edges[1:], utterance.phones, strict=True)
    return tuple(Interval(start, end, name) for start, end, name in rows if end > start)


def word_intervals(utterance: Utterance, edges: Sequence[Seconds]) -> tuple[Interval, ...]:
    words, first = [], 1
    for word, pause in zip(utterance.words, utterance.breaks, strict=True):
        after = first + len(word.phones)
        words.append(Interval(edges[first], edges[after], word.text))
        first = after + pause
    return tuple(words)
