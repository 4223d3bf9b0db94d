"""The likeliest order of prompts, retakes, skips and stray sounds in a long recording."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...runtime.linguistics.phones import PhoneSet
from ...runtime.linguistics.utterance import Word
from ...runtime.quantities import FRAME_STEP, Floats, Ints, Seconds
from ..quality.checks.lengths import DRAWL
from .pieces import Pieces
from .search import prompt_costs

STRIDE = 3
"""Matching hears every third frame, and gives each phone two of those at least."""
STEP: Seconds = STRIDE * FRAME_STEP
LONGEST_PAUSE: Seconds = 2.0
"""Within a take."""
MOST_PIECES = 60
SLOWEST = 2.2
"""A take lasts at most this many times as long as its prompt usually would."""
SURE = 0.25
"""A reading of at most this cost ends the search for others."""
# Gains and these costs are in seconds of a perfect match.
RETAKE_COST, SKIP_COST, JUMP_COST, PACE_COST = 0.08, 0.12, 0.35, 0.7
CUT_COST = 0.15
AMPLE_GAP: Seconds = 0.5
NEARBY = range(-3, 8)
"""Prompts to try first, counted from the last one read."""
HYPOTHESES = 6
UNHURRIED = 0.1
"""The log of how much slower than usual a reading may be for nothing."""
PROBES = 40
PROBED_PACE = 0.5


class Reading(NamedTuple):
    prompt: int
    first: int
    last: int
    """Its first and last pieces."""
    cost: float
    """About 0 for a take that says its prompt, and 1 for one that says another."""


class Trust(NamedTuple):
    """How far the models are believed."""

    stray: float
    """The cost above which sound is better left unexplained."""
    weight: float
    """Of what the models hear, against the order of the prompts and their lengths."""


class _Path(NamedTuple):
    gain: float
    reading: Reading | None
    before: _Path | None


@dataclass(frozen=True)
class Script:
    """The prompts as chains of states."""

    phones: Ints
    first_state: Ints
    lengths: Floats
    """In phones, with an allowance for the drawn-out end."""

    @classmethod
    def of(cls, prompts: Sequence[Sequence[Word]], phoneset: PhoneSet) -> Script:
        chains = [
            [0, *(n for w in words for n in (*np.repeat(phoneset.numbers(w.phones), 2), 0))]
            for words in prompts
        ]
        lengths = [sum(len(word.phones) for word in words) + DRAWL for words in prompts]
        return cls(np.concatenate(chains), np.cumsum([0, *map(len, chains)]), np.array(lengths, dtype=float))


class Matcher:
    def __init__(
        self,
        pieces: Pieces,
        count: int,
        score: Callable[[slice], Floats],
        script: Script,
        pace: Seconds,
        trust: Trust,
    ) -> None:
        """For the first `count` pieces. `score` gives log-likelihoods, and `pace` is a phone's length."""
        scores = [score(pieces.frames(piece, piece))[::STRIDE] for piece in range(count)]
        self._shortfalls = np.concatenate([each.max(axis=1, keepdims=True) - each for each in scores])
        self._starts = np.cumsum([0, *map(len, scores)])
        self._spoken = np.cumsum([0, *np.diff(pieces.bounds[:count]).ravel()]) * FRAME_STEP
        gaps = (pieces.bounds[1:count, 0] - pieces.bounds[: count - 1, 1]) * FRAME_STEP
        self._cuts = _cut_costs(gaps)
        self._stops = np.append(np.flatnonzero(gaps > LONGEST_PAUSE) + 1, count)
        self._script, self._usual, self._count = script, script.lengths * pace, count
        self._longest = ((SLOWEST * self._usual + 0.5) / STEP).astype(np.int64)
        self._trust = trust
        self._every = np.arange(len(self._usual))
        self._right, self._wrong = self._probe()

    def readings(self) -> list[Reading]:
        """Dynamic programming over pieces, keeping the best path to each for each prompt last read."""
        paths: list[dict[int, _Path]] = [{} for _ in range(self._count + 1)]
        paths[0][-1], explained = _Path(0.0, None, None), 0
        for piece in range(self._count):
            alive = dict(sorted(paths[piece].items(), key=lambda item: -item[1].gain)[:HYPOTHESES])
            found = self._candidates(piece, np.intersect1d(np.add.outer(list(alive), NEARBY), self._every))
            if piece >= explained and not any(reading.cost <= SURE for reading, _ in found):
                found = self._candidates(piece, self._every)
            explained = max([explained, *(reading.last + 1 for reading, _ in found if reading.cost <= SURE)])
            for last_read, path in alive.items():
                _offer(paths[piece + 1], last_read, path)
                for reading, gain in found:
                    total = path.gain + gain - _order_cost(reading.prompt - last_read)
                    _offer(paths[reading.last + 1], reading.prompt, _Path(total, reading, path))
        return _unwind(max(paths[-1].values(), key=lambda path: path.gain))

    def _candidates(self, piece: int, prompts: Ints) -> list[tuple[Reading, float]]:
        """Readings that start at this piece and beat leaving it unexplained, with their gains."""
        give_up = self._right + self._trust.stray * (self._wrong - self._right)
        shortfalls, seconds, off_pace = self._shortfalls_from(piece, prompts, give_up)
        costs = (shortfalls - self._right) / (self._wrong - self._right)
        # A prompt earns nothing for outlasting its words, or it would swallow the false start before it.
        earned = self._trust.stray * np.exp(-np.maximum(off_pace - UNHURRIED, 0))
        gains = self._trust.weight * (earned - costs) * seconds - PACE_COST * off_pace**2
        gains -= self._cuts[piece] + self._cuts[piece + 1 : piece + 1 + gains.shape[1]]
        best = np.argsort(-gains, axis=None, kind="stable")[: 2 * len(NEARBY)]
        places = [
            place for place in zip(*np.unravel_index(best, gains.shape), strict=True) if gains[place] > 0
        ]
        return [
            (
                Reading(int(prompts[row]), piece, piece + int(end), float(costs[row, end])),
                float(gains[row, end]),
            )
            for row, end in places
        ]

    def _shortfalls_from(self, piece: int, prompts: Ints, give_up: float) -> tuple[Floats, Floats, Floats]:
        """By prompt and last piece: the mean shortfall, the seconds, and the log of pace over the usual."""
        stop = min(self._stops[np.searchsorted(self._stops, piece, "right")], piece + MOST_PIECES)
        start, script = self._starts[piece], self._script
        ends = self._starts[piece + 1 : stop + 1] - start
        sums = prompt_costs(
            self._shortfalls[start:], ends, script.phones, script.first_state, prompts, self._longest, give_up
        )
        spoken = self._spoken[piece + 1 : stop + 1] - self._spoken[piece]
        return sums / ends, ends * STEP, np.log(spoken / self._usual[prompts, None])

    def _probe(self) -> tuple[float, float]:
        """A frame's usual shortfall under the right prompt and under a wrong one, for these models."""
        best, others = [], []
        for piece in np.unique(np.linspace(0, self._count - 1, PROBES).astype(int)):
            shortfalls, _, off_pace = self._shortfalls_from(piece, self._every, np.inf)
            fits = np.sort(np.where(np.abs(off_pace) < PROBED_PACE, shortfalls, np.inf).min(axis=1))
            fits = fits[np.isfinite(fits)]
            best += fits[:1].tolist()
            others += fits[1:].tolist()
        right = float(np.percentile(best, 25)) if best else 0.0
        return right, max(float(np.median(others)) if others else 0.0, 1.5 * right + 0.01)


def _cut_costs(gaps: Floats) -> Floats:
    """Of starting or ending a take before each piece, and after the last. Takes seldom part at brief gaps."""
    usual = min(float(np.percentile(gaps, 60)), AMPLE_GAP) if len(gaps) else AMPLE_GAP
    return np.pad(CUT_COST * np.maximum(np.log(usual / gaps), 0), 1)


def _order_cost(advance: int) -> float:
    if advance in (0, 1):
        return RETAKE_COST * (1 - advance)
    return SKIP_COST * abs(advance - 1) ** 0.5 if advance in NEARBY else JUMP_COST


def _offer(paths: dict[int, _Path], last_read: int, path: _Path) -> None:
    if last_read not in paths or path.gain > paths[last_read].gain:
        paths[last_read] = path


def _unwind(path: _Path) -> list[Reading]:
    readings = []
    while path.reading and path.before:
        readings.append(path.reading)
        path = path.before
    return readings[::-1]
