"""The database's half-phones, each as it was recorded."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...linguistics.phones import PhoneSet
from ..concatenation import Unit
from .database import COLUMNS, PRUNED, Database
from .layout import lay_out
from .waveform import Waveform


def recorded_units(database: Database, waveform: Waveform, phoneset: PhoneSet) -> Iterator[Unit]:
    """Sound each take unchanged, from the middle of one outer pause to that of the other, and cut it up."""
    for first, end in pairwise([*database.first_unit.tolist(), len(database.doubts)]):
        units = np.arange(first + 1, end - 1)
        unchanged = np.zeros((len(units), 3, COLUMNS), np.float32)
        layout = lay_out(database, units, unchanged, np.zeros(len(units) // 2 + 1))
        if not len(layout.periods):
            continue
        samples = waveform.add(layout)
        spans = np.rint(layout.spans).astype(np.intp).reshape(-1, 2)[1:-1].tolist()
        for unit, (start, stop) in zip(units.tolist(), spans, strict=True):
            if database.doubts[unit] != PRUNED:
                marks = layout.at[slice(*np.searchsorted(layout.at, [start, stop]))] - start
                yield Unit(database.name_of(unit, phoneset), samples[start:stop], marks, 0)
