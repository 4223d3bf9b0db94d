"""How well each model predicts sentences that it has not seen."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...runtime.quantities import Flags, Floats

DECIMALS = 4


@dataclass(frozen=True)
class Score:
    model: str
    method: str
    measure: str
    score: float
    baseline: float
    baseline_name: str
    used: bool = True
    note: str = ""
    """Why it is not used, or how much of it is the prior's."""


def prefer(scores: Sequence[Score], choice: str = "auto") -> tuple[Score, ...]:
    """Mark which of rival methods is used: the one named, or else the best.

    A baseline cannot speak, so the best is used even below it. Of equals, the last and simplest wins.
    """
    best = max(reversed(scores), key=lambda score: score.score)

    def objection(score: Score) -> str:
        if choice != "auto":
            return "" if score.method == choice else "The settings choose another."
        return "" if score is best else f"{best.method} scores at least as well."

    return tuple(
        replace(score, used=not objection(score), note=objection(score) or score.note) for score in scores
    )


def trust_note(trust: float) -> str:
    return f"{trust:.0%} of it is the prior's." if trust else ""


def correlation(predicted: Floats, natural: Floats) -> float:
    """Pearson's r, or zero if either side is constant."""
    if len(natural) < 2 or np.ptp(predicted) < 1e-6 or np.ptp(natural) < 1e-6:
        return 0.0
    return round(float(np.corrcoef(predicted, natural)[0, 1]), DECIMALS)


def mean_f1(predicted: Flags, natural: Flags) -> float:
    """The mean of both classes' F1. That of the rarer class alone is zero for any majority baseline."""
    return round((_f1(predicted, natural) + _f1(~predicted, ~natural)) / 2, DECIMALS)


def score_classes(model: str, predictions: Mapping[str, Flags], natural: Flags) -> tuple[Score, ...]:
    """Score rival methods beside always guessing the commoner class."""
    baseline = mean_f1(np.full(len(natural), 2 * natural.sum() > len(natural)), natural)
    return prefer([
        Score(model, method, "F1", mean_f1(predicted, natural), baseline, "the majority class")
        for method, predicted in predictions.items()
    ])  # fmt: skip


def _f1(predicted: Flags, natural: Flags) -> float:
    return 2 * int((predicted & natural).sum()) / max(int(predicted.sum() + natural.sum()), 1)
