"""Axes and paths for the SVG plots. Places are percentages, so a plot stretches and its text does not."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...runtime.quantities import Floats

MARGIN = 0.08
"""Of an axis's range, left clear at each end."""


@dataclass(frozen=True)
class Axis:
    first: float
    """The value at the left or the top."""
    last: float

    @classmethod
    def around(cls, values: ArrayLike, *, least: float) -> Axis:
        """A rising axis that holds these values, and spans at least `least`."""
        array = np.asarray(values)
        low, high = float(array.min()), float(array.max())
        reach = max(high - low, least) * (0.5 + MARGIN)
        return cls((low + high) / 2 - reach, (low + high) / 2 + reach)

    @property
    def reversed(self) -> Axis:
        return Axis(self.last, self.first)

    def place(self, values: ArrayLike) -> Floats:
        return np.asarray(
            np.round(100 * (np.asarray(values, float) - self.first) / (self.last - self.first), 2)
        )

    def ticks(self, about: int) -> list[tuple[float, str]]:
        """The places and labels of round values."""
        low, high = sorted((self.first, self.last))
        rough = (high - low) / about
        step = next(s for n in (1, 2, 5, 10) if (s := n * 10.0 ** math.floor(math.log10(rough))) >= rough)
        values = np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step
        return [(float(self.place(value)), f"{value:g}".replace("-", "−")) for value in values]


def line(x: Floats, y: Floats) -> str:
    """An SVG path that lifts its pen at NaN."""
    drawn = ~np.isnan(y)
    pens = np.where(np.append(False, drawn[:-1]), "L", "M")[drawn]
    return "".join(f"{pen}{a:.2f} {b:.1f}" for pen, a, b in zip(pens, x[drawn], y[drawn], strict=True))


def dots(x: Floats, y: Floats) -> str:
    """An SVG path that a round pen draws as dots."""
    return "".join(f"M{a:.2f} {b:.1f}h0" for a, b in zip(x.tolist(), y.tolist(), strict=True))
