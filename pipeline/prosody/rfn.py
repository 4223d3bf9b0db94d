"""Learning the rise, fall and null model's tables and slopes (Chowdhury 2006, sections 5.4.2 and 5.5.2)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...runtime.prosody.intonation.rfn import clause_times
from ...runtime.voicefile.archive import Section
from .examples import Example
from .fitting import fit_ridge
from .pack import PatternStatistics
from .stylisation import count_patterns, stylise

PRIOR_WEIGHT = 1.0
"""Seconds of voicing that the pack's declination counts as, so that one-clause sentences leave its reset."""


def pattern_section(statistics: PatternStatistics, method: str) -> Section:
    return Section(statistics.model_dump() | {"method": method})


def learn_patterns(examples: Sequence[Example], defaults: PatternStatistics) -> PatternStatistics:
    stylised = [stylise(example) for example in examples]
    letters = np.array(list("".join(lines.letters for lines in stylised)))
    slopes, heights, durations = np.concatenate(
        [(s.slopes, s.heights, s.durations) for s in stylised], axis=1
    )
    learnt = defaults.slopes.model_dump()
    for name, heard in (("rise", letters == "R"), ("fall", letters == "F")):
        if heard.any():
            learnt[name] = np.median(slopes[heard])
    clause, elapsed, _ = np.concatenate([clause_times(e.sentence, e.edges) for e in examples], axis=1)
    rows, names = np.column_stack([np.ones(len(clause)), clause, elapsed]), ("start", "reset", "declination")
    prior = np.array([learnt[name] for name in names])
    learnt.update(
        zip(names, prior + fit_ridge(rows, heights - rows @ prior, durations, PRIOR_WEIGHT), strict=True)
    )
    rounded = {name: round(float(value), 3) for name, value in learnt.items()}
    tables = count_patterns(examples, stylised)
    return defaults.model_copy(update={**tables, "slopes": defaults.slopes.model_copy(update=rounded)})
