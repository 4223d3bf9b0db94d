"""The findings of tests that give each system a score: MOS, MUSHRA and transcription."""

from __future__ import annotations

from itertools import combinations, pairwise

from ..folder import Design
from .findings import Findings, p_clause
from .scales import GRADES, PER_CENT, TOO_FEW, Comparison, Scale, compare
from .scores import by_system
from .statistics import Scores, mean_of

SCALES = {
    "mos": Scale("mean opinion score", GRADES, ".2f"),
    "mushra": Scale("rating", (0, 20, 40, 60, 80, 100)),
    "transcription": Scale("word errors, %", PER_CENT, factor=100),
}


def rating_findings(design: Design, scores: Scores) -> Findings:
    scale, groups = SCALES[design.kind], by_system(scores, design.systems)
    best_first = sorted(
        groups, key=lambda name: mean_of(groups[name]), reverse=design.kind != "transcription"
    )
    groups = {name: groups[name] for name in best_first}
    comparisons = compare(groups, list(combinations(best_first, 2)))
    neighbours = [c for c in comparisons if (c.first, c.second) in pairwise(best_first)]
    means = ", ".join(f"{name} {mean_of(its) * scale.factor:{scale.format}}" for name, its in groups.items())
    return Findings(
        conclusions=[f"{scale.name.capitalize()}: {means}.", *dict.fromkeys(map(_verdict, neighbours))],
        plot=scale.plot(groups),
        tables=[scale.means(groups), *([scale.differences(comparisons)] if comparisons else [])],
    )


def _verdict(comparison: Comparison) -> str:
    if (p := comparison.difference.p) is None:
        return TOO_FEW
    if comparison.significant:
        return f"{comparison.first} does better than {comparison.second} ({p_clause(p)})."
    return f"No difference is shown between {comparison.first} and {comparison.second} ({p_clause(p)})."
