"""Find the phones that are probably mislabelled, so that no unit is cut from them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...runtime.linguistics.phones import PhoneSet
from ...runtime.quantities import FRAME_STEP, Flags, Floats
from ..records import Alignment

MISFIT_LIMIT = 4.0
LENGTH_LIMIT = 3.5
"""Both are in robust standard deviations from the median of the same phone."""
LEAST_MISFIT_SPREAD = 1.0
LEAST_LENGTH_SPREAD = 0.2
"""In log seconds. These floors keep a very even speaker's ordinary phones from being outliers."""
MAD_TO_SD = 1.4826


def usable_phones(alignments: Sequence[Alignment], phoneset: PhoneSet) -> list[Flags]:
    """For each take, which phones sound like their label and have a believable length.

    The limits are relative to each phone's median, so every phone keeps instances. Given labels are trusted.
    """
    if not alignments:
        return []
    rows = [(phoneset.numbers(a.utterance.phones), a.misfit, a.durations, a.from_labels) for a in alignments]
    phones, misfit, durations = (np.concatenate([row[column] for row in rows]) for column in range(3))
    lengths = np.log(np.maximum(durations, FRAME_STEP))
    usable = np.ones(len(phones), dtype=bool)
    for phone in np.unique(phones):
        same = phones == phone
        usable[same] = _deviations(misfit[same], LEAST_MISFIT_SPREAD) <= MISFIT_LIMIT
        if phone:
            usable[same] &= np.abs(_deviations(lengths[same], LEAST_LENGTH_SPREAD)) <= LENGTH_LIMIT
    by_take = np.split(usable, np.cumsum([len(row[0]) for row in rows])[:-1])
    return [flags | given for flags, (*_, given) in zip(by_take, rows, strict=True)]


def _deviations(values: Floats, least_spread: float) -> Floats:
    offsets = values - np.median(values)
    return np.asarray(offsets / max(MAD_TO_SD * float(np.median(np.abs(offsets))), least_spread))
