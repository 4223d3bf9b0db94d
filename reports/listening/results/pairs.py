"""The findings of A/B and ABX tests."""

from __future__ import annotations

from ..folder import Design
from ..trials import pairs_of
from .findings import Cell, Findings, Table, p_clause
from .scales import PER_CENT, TOO_FEW, Groups, Scale, adjusted
from .scores import by_listener, by_system, pair_name, tally
from .statistics import CHANCE, SIGNIFICANCE, Estimate, Scores, chance_of_guessing, estimate_share

AXES = {"ab": "for the first, %", "abx": "right, %"}


def pair_findings(design: Design, scores: Scores, labels: dict[int, str]) -> Findings:
    scale = Scale(AXES[design.kind], PER_CENT, factor=100, estimate=estimate_share, mark=100 * CHANCE)
    pairs = {pair_name(*pair): pair for pair in pairs_of(design)}
    groups = by_system(scores, pairs)
    estimates = dict(zip(groups, adjusted([estimate_share(its) for its in groups.values()]), strict=True))
    means = scale.means(groups, "pair")
    means.columns["p"] = "p"
    means.rows = [[*row, estimate.p] for row, estimate in zip(means.rows, estimates.values(), strict=True)]
    means.note = "Each p is against 50%, and adjusted for the number of pairs by Holm's method."
    verdict = _preference if design.kind == "ab" else _discrimination
    return Findings(
        conclusions=[verdict(*pairs[name], estimate) for name, estimate in estimates.items()]
        + [TOO_FEW] * any(estimate.p is None for estimate in estimates.values()),
        plot=scale.plot(groups),
        tables=[means, _votes(groups) if design.kind == "ab" else _each_listener(groups, labels)],
    )


def _preference(first: str, second: str, share: Estimate) -> str:
    if share.mean < CHANCE:
        first, second = second, first
    votes = f"{max(share.mean, 1 - share.mean):.0%} of the votes"
    if share.p is None:
        return f"{first} has {votes} against {second}."
    if share.p < SIGNIFICANCE:
        return f"Listeners prefer {first} to {second}, with {votes} ({p_clause(share.p)})."
    return f"No preference is shown: {first} has {votes} against {second} ({p_clause(share.p)})."


def _discrimination(first: str, second: str, share: Estimate) -> str:
    right = f"{share.mean:.0%} of the answers are right"
    if share.p is None:
        return f"Between {first} and {second}, {right}."
    shown = "can" if share.p < SIGNIFICANCE and share.mean > CHANCE else "are not shown to"
    return f"Listeners {shown} tell {first} from {second}: {right} ({p_clause(share.p)})."


def _votes(groups: Groups) -> Table:
    return Table(
        name="votes",
        title="Votes",
        columns={"pair": "", "first": "d", "no preference": "d", "second": "d"},
        rows=[[name, *tally(its["value"], (1, 0.5, 0))] for name, its in groups.items()],
        note="No preference counts as half a vote for each.",
    )


def _each_listener(groups: Groups, labels: dict[int, str]) -> Table:
    rows: list[list[Cell]] = []
    for name, scores in groups.items():
        for listener, own in by_listener(scores).items():
            right = round(own["value"].sum())
            rows.append([labels[listener], name, right, len(own), chance_of_guessing(right, len(own))])
    return Table(
        name="discrimination",
        title="Each listener by themselves",
        columns={"listener": "", "pair": "", "right": "d", "of": "d", "p": "p"},
        rows=rows,
        note="The exact chance of getting so many right by guessing, with no adjustment.",
    )
