"""Tracks made from two others: one with another's curves merged in, or the steps between them."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ....configs.errors import VoicewrightError
from ....runtime.formant.parameters import PARAMETERS
from ....runtime.formant.track import Milliseconds, Track, curve, steady
from ....runtime.formant.trackfile import DECIMALS, WHOLE_NUMBERS
from ....runtime.quantities import Floats

SHARED = ("SR", "NF", "UPDT")
"""What has no values in between."""


def merge(
    base: Track, measured: Track, names: Iterable[str], span: tuple[Milliseconds, Milliseconds]
) -> Track:
    """Replace these parameters during `span`, to which `measured` is stretched (Kulkarni 1992, 5.3)."""
    start, end = span
    curves = dict(base.curves)
    for name in names:
        times = np.concatenate([[0], measured.points(name)[:, 0], [measured.duration]])
        inside = curve(start + times * (end - start) / measured.duration, measured.at(name, times))
        # The base's own curve holds up to one update from either end of the span.
        joins = np.array([start - base.fixed("UPDT"), end + base.fixed("UPDT")])
        old = base.points(name)[:, 0]
        outside = np.concatenate([old[(old < joins[0]) | (old > joins[1])], joins])
        points = np.concatenate([inside, curve(outside, base.at(name, outside))])
        times = _distinct(points[:, 0].clip(0, base.duration))
        curves[name] = curve(times, np.interp(times, *points[np.argsort(points[:, 0], kind="stable")].T))
    return Track(base.duration, curves, base.notes)


def continuum(first: Track, last: Track, steps: int) -> list[Track]:
    """Evenly spaced tracks, of which the first and the last are those given."""
    for name in SHARED:
        if first.fixed(name) != last.fixed(name):
            raise VoicewrightError(
                f"{name} is {first.fixed(name):g} in one and {last.fixed(name):g} in the other, "
                "and has no steps in between. Make it the same in both."
            )
    return [first, *(_between(first, last, step / (steps - 1)) for step in range(1, steps - 1)), last]


def _between(first: Track, last: Track, share: float) -> Track:
    duration = round(first.duration + share * (last.duration - first.duration), DECIMALS)
    curves = {}
    for name in (name for name in PARAMETERS if name in first.curves or name in last.curves):
        one, other = _paired(first, last, name)
        times, values = (one + share * (other - one)).T
        distinct = _distinct(times.clip(0, duration))
        values = np.interp(distinct, times, values)
        values = np.rint(values) if name in WHOLE_NUMBERS else values
        curves[name] = curve(distinct, values) if len(values) > 1 else steady(values[0])
    return Track(duration, curves)


def _paired(first: Track, last: Track, name: str) -> tuple[Floats, Floats]:
    """As many points in each. Where they have as many already, times move too, as a voice onset time must."""
    one, other = first.points(name), last.points(name)
    if len(one) == len(other):
        return one, other
    shares = np.union1d(one[:, 0] / first.duration, other[:, 0] / last.duration)
    one, other = (curve(shares * t.duration, t.at(name, shares * t.duration)) for t in (first, last))
    return one, other


def _distinct(times: Floats) -> Floats:
    """Rising times that stay apart when written to a file."""
    return np.unique(times.round(DECIMALS))
