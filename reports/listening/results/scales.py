"""Turning estimates into the plots and tables that every kind of test shares."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from .findings import Cell, Plot, Point, Table
from .scores import by_listener
from .statistics import SIGNIFICANCE, Estimate, Scores, estimate_difference, estimate_mean, holm, mean_of

PER_CENT = (0.0, 25.0, 50.0, 75.0, 100.0)
GRADES = (1.0, 2.0, 3.0, 4.0, 5.0)
INTERVAL = ("95% from", "to")
TOO_FEW = "Intervals and tests need at least two listeners and two sentences for each system."

Groups = Mapping[str, Scores]


@dataclass(frozen=True)
class Comparison:
    first: str
    second: str
    difference: Estimate
    """Its p allows for the other comparisons."""

    @property
    def significant(self) -> bool:
        return self.difference.p is not None and self.difference.p < SIGNIFICANCE


@dataclass(frozen=True)
class Scale:
    name: str
    ticks: Sequence[float]
    format: str = ".1f"
    factor: float = 1.0
    """From a score to what is shown."""
    estimate: Callable[[Scores], Estimate] = estimate_mean
    mark: float | None = None

    def plot(self, groups: Groups) -> Plot:
        points = [self._point(name, scores) for name, scores in groups.items()]
        # Insertions can take word errors past 100%.
        stretch = math.ceil(max(self.ticks[-1], *(point.mean for point in points)) / self.ticks[-1])
        return Plot(axis=self.name, ticks=[t * stretch for t in self.ticks], points=points, mark=self.mark)

    def means(self, groups: Groups, heading: str = "system") -> Table:
        points = [self._point(name, scores) for name, scores in groups.items()]
        numbers = dict.fromkeys((self.name, *INTERVAL), self.format)
        return Table(
            name="means",
            title="Means",
            columns={heading: "", **numbers, "listeners": "d", "answers": "d"},
            rows=[[p.label, p.mean, p.low, p.high, len(p.listeners), len(groups[p.label])] for p in points],
        )

    def differences(self, comparisons: Sequence[Comparison]) -> Table:
        numbers = dict.fromkeys(("difference", *INTERVAL), f"+{self.format}")
        return Table(
            name="comparisons",
            title="Comparisons",
            columns={"first": "", "second": "", **numbers, "p": "p"},
            rows=[[c.first, c.second, *self._cells(c.difference), c.difference.p] for c in comparisons],
            note="Each p is adjusted for the number of comparisons, by Holm's method. The intervals are not.",
        )

    def _cells(self, estimate: Estimate) -> list[Cell]:
        return [None if x is None else x * self.factor for x in (estimate.mean, estimate.low, estimate.high)]

    def _point(self, name: str, scores: Scores) -> Point:
        estimate = self.estimate(scores)
        mean, top = estimate.mean * self.factor, self.ticks[-1]
        return Point(
            label=name,
            mean=mean,
            low=None if estimate.low is None else max(estimate.low * self.factor, self.ticks[0]),
            high=None
            if estimate.high is None
            else min(estimate.high * self.factor, math.inf if mean > top else top),
            listeners=[mean_of(own) * self.factor for own in by_listener(scores).values()],
        )


def compare(groups: Groups, pairs: Sequence[tuple[str, str]]) -> list[Comparison]:
    differences = [estimate_difference(groups[first], groups[second]) for first, second in pairs]
    return [Comparison(*pair, d) for pair, d in zip(pairs, adjusted(differences), strict=True)]


def adjusted(estimates: Sequence[Estimate]) -> list[Estimate]:
    return [replace(e, p=p) for e, p in zip(estimates, holm([e.p for e in estimates]), strict=True)]
