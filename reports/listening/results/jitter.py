"""The findings of the test of jitter (Chowdhury 2006, section 6.5)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from statistics import StatisticsError, correlation
from typing import TypeAlias

import pandas as pd

from ..folder import Design
from .findings import Cell, Findings, Table, p_clause
from .scales import GRADES, TOO_FEW, Comparison, Scale, compare
from .scores import by_listener, by_system
from .screening import grades_by_sound
from .statistics import Scores, mean_of

NATURAL = 3.0
NATURAL_REACH = 0.5
"""A mean grade this near to NATURAL counts as natural."""
SCALE = Scale("mean grade", GRADES, ".2f", mark=NATURAL)

Grades: TypeAlias = pd.DataFrame
"""One listener's `grades_by_sound` for one vowel, with each sound's `jitter` in per cent."""


def jitter_findings(design: Design, scores: Scores, labels: dict[int, str]) -> Findings:
    groups = by_system(scores, design.systems)
    least, *others = groups
    comparisons = compare(groups, [(level, least) for level in others])
    natural = [level for level, its in groups.items() if _is_natural(mean_of(its))]
    grades = {listener: _grades(design, own) for listener, own in by_listener(scores).items()}

    def by_vowel(name: str, title: str, format: str, cell: Callable[[Grades], Cell]) -> Table:
        columns = {"listener": "", **{f"/{vowel.id}/": format for vowel in design.sentences}}
        rows = [[labels[listener], *map(cell, vowels)] for listener, vowels in grades.items()]
        return Table(name=name, title=title, columns=columns, rows=rows)

    return Findings(
        conclusions=[
            f"The vowels sound natural at {', '.join(natural) or 'no level'} of jitter, "
            "on a scale from mechanical (1) through natural (3) to hoarse (5).",
            _verdict(comparisons),
        ],
        plot=SCALE.plot(groups),
        tables=[
            SCALE.means(groups, "jitter"),
            SCALE.differences(comparisons),
            by_vowel("correlations", "Correlation of grade with jitter", ".2f", _correlation),
            by_vowel("natural", "Jitter that sounds natural, %", "", _natural_range),
        ],
    )


def _verdict(comparisons: Sequence[Comparison]) -> str:
    for comparison in comparisons:
        if comparison.significant and comparison.difference.p is not None:
            p = p_clause(comparison.difference.p)
            return f"The least jitter that is graded unlike {comparison.second} is {comparison.first} ({p})."
    tested = any(comparison.difference.p is not None for comparison in comparisons)
    return "No level is shown to be graded unlike the least." if tested else TOO_FEW


def _grades(design: Design, own: Scores) -> list[Grades]:
    sounds = grades_by_sound(own).reset_index()
    sounds["jitter"] = sounds["system"].str.removesuffix("%").astype(float)
    return [sounds[sounds["sentence"] == vowel] for vowel in range(len(design.sentences))]


def _correlation(grades: Grades) -> float | None:
    """As in table 6.5. There is none for a listener who gives one grade throughout."""
    try:
        return correlation(grades["jitter"].tolist(), grades["mean"].tolist())
    except StatisticsError:
        return None


def _natural_range(grades: Grades) -> str | None:
    """As in table 6.6, without the sounds whose two grades lie over one apart."""
    levels = sorted(grades["jitter"][(grades["spread"] <= 1) & _is_natural(grades["mean"])])
    return " to ".join(dict.fromkeys(f"{level:g}" for level in (levels[0], levels[-1]))) if levels else None


def _is_natural(grade: float) -> bool:
    return abs(grade - NATURAL) <= NATURAL_REACH
