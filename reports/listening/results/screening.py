"""Finding the listeners whose answers cannot be relied on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd

from ..kinds import PLACEBO, RECORDING
from .scores import tally
from .statistics import Scores

CHI_SQUARE_LIMIT = 5.99
IDEAL_FOR_PLACEBOS = (0.9, 0.099, 0.001)
"""The shares of same, close and different (Chowdhury 2006, equation 5.4)."""
IDEAL_BETWEEN_SITTINGS = (0.75, 0.24, 0.01)
"""The shares of grades that differ by none, one and more (equation 6.4)."""
REFERENCE_RATING = 90
MISSED_REFERENCES = 15.0
"""Per cent of the trials in which the hidden reference may get less than REFERENCE_RATING."""
FAIR = 3.0
"""The least mean opinion that a listener who attends has of a human voice."""


@dataclass(frozen=True)
class Screen:
    measure: str
    rule: str
    of: Callable[[Scores], float | None]
    """The measure, from one listener's scores. None where they hold nothing to go by."""
    fails: Callable[[float], bool]


def screen_for(kind: str, systems: Sequence[str]) -> Screen | None:
    if kind == "mushra":
        return Screen(
            "references missed, %",
            f"rates the hidden reference under {REFERENCE_RATING} in over {MISSED_REFERENCES:g}% of trials",
            lambda scores: _missed(_values(scores, systems[0])),
            lambda missed: missed > MISSED_REFERENCES,
        )
    if kind == "mos" and RECORDING in systems:
        rule = f"rates the recordings under {FAIR:g} on average"
        return Screen("mean for recordings", rule, _opinion_of_recordings, lambda mean: mean < FAIR)
    if kind == "stylisation":
        return _by_chi_square("on the placebo pairs", lambda s: grade_counts(s, PLACEBO), IDEAL_FOR_PLACEBOS)
    if kind == "jitter":
        return _by_chi_square("between the two sittings", _changes, IDEAL_BETWEEN_SITTINGS)
    return None


def chi_square(counts: Sequence[int], ideal: Sequence[float]) -> float | None:
    """The thesis's statistic. It is of shares and not of counts, so it is a distance and no test."""
    if not (total := sum(counts)):
        return None
    return sum((count / total - share) ** 2 / share for count, share in zip(counts, ideal, strict=True))


def grade_counts(scores: Scores, system: str) -> list[int]:
    """How often a system's pairs were called the same, close and different."""
    return tally(_values(scores, system), (1, 2, 3))


def grades_by_sound(scores: Scores) -> pd.DataFrame:
    """One listener's `mean` grade, its `spread` and its number of `sittings`, by sentence and system."""
    grades = scores.groupby(["sentence", "system"], sort=False)["value"]
    return pd.DataFrame(
        {"mean": grades.mean(), "spread": grades.max() - grades.min(), "sittings": grades.size()}
    )


def _by_chi_square(where: str, count: Callable[[Scores], list[int]], ideal: Sequence[float]) -> Screen:
    return Screen(
        "chi-square",
        f"has a chi-square over {CHI_SQUARE_LIMIT} {where}",
        lambda scores: chi_square(count(scores), ideal),
        lambda value: value > CHI_SQUARE_LIMIT,
    )


def _changes(scores: Scores) -> list[int]:
    return tally(grades_by_sound(scores).query("sittings == 2")["spread"].clip(upper=2), (0, 1, 2))


def _missed(ratings: pd.Series) -> float:
    return 100 * int((ratings < REFERENCE_RATING).sum()) / len(ratings)


def _opinion_of_recordings(scores: Scores) -> float | None:
    values = _values(scores, RECORDING)
    return None if values.empty else float(values.mean())


def _values(scores: Scores, system: str) -> pd.Series:
    return scores.loc[scores["system"] == system, "value"]
