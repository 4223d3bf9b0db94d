"""Means, intervals and tests that treat both the listeners and the sentences as samples.

One listener's answers resemble each other, and so do the answers to one sentence. The variance is therefore
clustered both ways: that by listener, plus that by sentence, less that by both, and never under either of the
first two. Student's t has one degree of freedom fewer than the smaller of the two samples. Listeners need not
have finished, nor have heard the same sounds.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import pandas as pd
from scipy.special import bdtrc, stdtr, stdtrit

SIGNIFICANCE = 0.05
"""Intervals cover all but this share."""
CHANCE = 0.5
ROUNDING_VARIANCE = 1 / 12
"""Of a score in whole steps. It keeps listeners who all agree from giving an interval of no width."""

Scores: TypeAlias = pd.DataFrame
"""A row for each score, with the fields of `scores.Score` as columns."""


@dataclass(frozen=True)
class Estimate:
    """With one listener or one sentence there is only the mean."""

    mean: float
    low: float | None = None
    high: float | None = None
    p: float | None = None
    """Two-sided, for a difference against zero and for a share against CHANCE."""


def mean_of(scores: Scores) -> float:
    return float(scores["value"].sum() / scores["out_of"].sum())


def estimate_mean(scores: Scores) -> Estimate:
    return _by_student(mean_of(scores), _pulls(scores), scores)


def estimate_difference(first: Scores, second: Scores) -> Estimate:
    """What a listener or a sentence adds to both systems cancels out."""
    pulls = pd.concat([_pulls(first), _pulls(second, -1)])
    return _by_student(mean_of(first) - mean_of(second), pulls, first, second)


def estimate_share(scores: Scores) -> Estimate:
    """Wilson's interval and the score test, for as many independent answers as these are worth."""
    share, freedom = mean_of(scores), _freedom(scores)
    if not freedom:
        return Estimate(share)
    variance, spread = _variance(_pulls(scores)), share * (1 - share)
    worth = spread / variance if variance * len(scores) > spread else len(scores)
    pad = _critical(freedom) ** 2 / worth
    middle, half = (share + pad / 2) / (1 + pad), math.sqrt(pad * spread + pad**2 / 4) / (1 + pad)
    t = (share - CHANCE) / math.sqrt(CHANCE * (1 - CHANCE) / worth)
    return Estimate(share, max(middle - half, 0.0), min(middle + half, 1.0), _two_sided(t, freedom))


def chance_of_guessing(right: int, trials: int) -> float:
    """The exact chance that one listener who guesses gets at least this many right."""
    return float(bdtrc(right - 1, trials, CHANCE))


def holm(ps: Sequence[float | None]) -> list[float | None]:
    """Raise each p for the number of tests, so that SIGNIFICANCE bounds the chance of any false finding."""
    ranked = sorted((p, place) for place, p in enumerate(ps) if p is not None)
    adjusted: list[float | None] = [None] * len(ps)
    highest = 0.0
    for rank, (p, place) in enumerate(ranked):
        highest = adjusted[place] = min(max(highest, p * (len(ranked) - rank)), 1.0)
    return adjusted


def _by_student(mean: float, pulls: Scores, *samples: Scores) -> Estimate:
    if not (freedom := min(map(_freedom, samples))):
        return Estimate(mean)
    rounding = sum(ROUNDING_VARIANCE * len(s) / float(s["out_of"].sum()) ** 2 for s in samples)
    error = math.sqrt(max(_variance(pulls), rounding))
    half = _critical(freedom) * error
    return Estimate(mean, mean - half, mean + half, _two_sided(mean / error, freedom))


def _pulls(scores: Scores, sign: int = 1) -> Scores:
    """The scores with a column `pull`: how far each moves their mean."""
    excess = scores["value"] - mean_of(scores) * scores["out_of"]
    return scores.assign(pull=sign * excess / scores["out_of"].sum())


def _variance(pulls: Scores) -> float:
    listeners, sentences = _clustered(pulls, "listener"), _clustered(pulls, "sentence")
    return max(listeners + sentences - _clustered(pulls, "listener", "sentence"), listeners, sentences)


def _clustered(pulls: Scores, *cluster: str) -> float:
    sums = pulls.groupby(list(cluster))["pull"].sum()
    return float(sums @ sums) * len(sums) / (len(sums) - 1)


def _freedom(scores: Scores) -> int:
    return int(min(scores["listener"].nunique(), scores["sentence"].nunique())) - 1


def _critical(freedom: int) -> float:
    return float(stdtrit(freedom, 1 - SIGNIFICANCE / 2))


def _two_sided(t: float, freedom: int) -> float:
    return float(2 * stdtr(freedom, -abs(t)))
