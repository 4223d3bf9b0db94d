"""The findings of the test of stylised intonation (Chowdhury 2006, section 5.4.1)."""

from __future__ import annotations

from ..kinds import PLACEBO, STYLISED
from .findings import Findings, Table, p_clause
from .scales import PER_CENT, TOO_FEW, Comparison, Scale, compare
from .scores import by_listener, by_system
from .screening import chi_square, grade_counts
from .statistics import Scores, estimate_share

THRESHOLDS = {"different": 3, "close or different": 2}
"""Two ways to count an answer as hearing a difference, each with its lowest grade."""
SMALLEST_SHARE = 0.005
"""Stands for a share of none, by which the chi-square could not divide (table 5.5)."""
SCALE = Scale("share of answers, %", PER_CENT, factor=100, estimate=estimate_share)


def intonation_findings(scores: Scores, labels: dict[int, str]) -> Findings:
    heard = by_system(scores, (STYLISED, PLACEBO))
    groups = {
        f"{system}: {called}": its.assign(value=(its["value"] >= grade).astype(float))
        for called, grade in THRESHOLDS.items()
        for system, its in heard.items()
    }
    pairs = [(f"{STYLISED}: {called}", f"{PLACEBO}: {called}") for called in THRESHOLDS if len(heard) == 2]
    comparisons = compare(groups, pairs)
    verdicts = [_verdict(called, c) for called, c in zip(THRESHOLDS, comparisons, strict=False)]
    return Findings(
        conclusions=list(dict.fromkeys(verdicts)) or [TOO_FEW],
        plot=SCALE.plot(groups),
        tables=[SCALE.means(groups, "pairs"), SCALE.differences(comparisons), _grades(scores, labels)],
    )


def _verdict(called: str, comparison: Comparison) -> str:
    gap = comparison.difference
    if gap.p is None or gap.high is None:
        return TOO_FEW
    figures = f"{100 * gap.mean:+.1f} points, at most {100 * gap.high:+.1f}; {p_clause(gap.p)}"
    shown = "are" if comparison.significant and gap.mean > 0 else "are not shown to be"
    return f"Stylised pairs {shown} called {called} more often than placebos ({figures})."


def _grades(scores: Scores, labels: dict[int, str]) -> Table:
    placebos = grade_counts(scores, PLACEBO)
    usual = [max(count / max(sum(placebos), 1), SMALLEST_SHARE) for count in placebos]
    counts = {
        (labels[listener], system): grade_counts(own, system)
        for listener, own in by_listener(scores).items()
        for system in (STYLISED, PLACEBO)
    }
    return Table(
        name="grades",
        title="Each listener's grades",
        columns={
            "listener": "",
            "pairs": "",
            "same": "d",
            "close": "d",
            "different": "d",
            "chi-square": ".3f",
        },
        rows=[[*who, *its, chi_square(its, usual) if any(placebos) else None] for who, its in counts.items()],
        note="The chi-square is the distance from these listeners' shares on the placebos. It is no test.",
    )
