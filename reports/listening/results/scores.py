"""Undoing the blinding: what each answer says about which system."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from ..answers import Answer
from ..folder import Design
from .statistics import Scores
from .word_errors import Normalizer, word_errors

NO_PREFERENCE = 3


class Score(NamedTuple):
    listener: int
    sentence: int
    system: str
    value: float
    out_of: float = 1.0
    """A mean is the sum of the values over the sum of these, as word errors are of words."""


def scores_of(design: Design, answer: Answer, normalize: Normalizer) -> list[Score]:
    """A/B scores 1 for the pair's first system, and a half for no preference. ABX scores 1 if right."""
    who, value, systems = (answer.listener, answer.trial.sentence), answer.value, answer.trial.systems
    if isinstance(value, list):
        return [Score(*who, system, rating) for system, rating in zip(systems[1:], value, strict=True)]
    if isinstance(value, str):
        return [Score(*who, systems[0], *word_errors(design.sentences[who[1]].text, value, normalize))]
    if not design.rules.compares:
        return [Score(*who, systems[0], value)]
    first, second = sorted(systems[:2], key=design.systems.index)
    wanted = systems[-1] if design.kind == "abx" else first
    points = 0.5 if value == NO_PREFERENCE else float(systems[value - 1] == wanted)
    return [Score(*who, pair_name(first, second), points)]


def pair_name(first: str, second: str) -> str:
    return f"{first} against {second}"


def score_table(scores: Iterable[Score]) -> Scores:
    return pd.DataFrame(scores, columns=Score._fields)


def by_system(scores: Scores, order: Iterable[str]) -> dict[str, Scores]:
    """Without the systems that nobody has heard yet."""
    groups = dict(iter(scores.groupby("system")))
    return {system: groups[system] for system in order if system in groups}


def by_listener(scores: Scores) -> dict[int, Scores]:
    return dict(iter(scores.groupby("listener", sort=False)))


def tally(values: pd.Series, kinds: Iterable[float]) -> list[int]:
    """How often each of `kinds` occurs."""
    return [int((values == kind).sum()) for kind in kinds]
