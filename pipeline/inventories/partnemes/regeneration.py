"""Matching transitions to the steady periods, and making those that are missing (Chowdhury 2006, 2.5.1.3)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....runtime.engines.pieces import NOTHING, RECORDED, Pieces
from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import Array, Flags, Floats, Ints, Seconds
from ....runtime.signal.esnola import shares_between
from ..cutting.contexts import fill_table
from .periods import match_amplitude

MATCHED_PERIODS = 2
"""A transition's periods that are regenerated at its steady end. The thesis finds two or three enough."""
TRANSITION: Seconds = 0.04


@dataclass(frozen=True)
class Mixtures:
    """Each frame as a mixture of two stored periods."""

    ends: Ints
    """Shape (frames, 2)."""
    share: Floats
    """How much is of the second."""


def match_ends(pieces: Pieces, rows: Floats, steady: Flags) -> Mixtures:
    """Lead each transition into its phone's steady period, in amplitude and in shape. Changes `rows`."""
    mixtures = Mixtures(np.arange(len(rows)).repeat(2).reshape(-1, 2), np.zeros(len(rows)))
    for phone in np.flatnonzero(steady & (pieces.phone[pieces.core] == np.arange(len(steady)))):
        target = pieces.bounds[pieces.core[phone]]
        for table, step in ((pieces.opening, 1), (pieces.closing, -1)):
            for piece in np.unique(table[phone][table[phone] != NOTHING]):
                frames = _frames(pieces, piece)[::step]
                match_amplitude(rows, frames, rows[target])
                matched = frames[1:][-MATCHED_PERIODS:]
                mixtures.ends[matched, 1], mixtures.share[matched] = target, shares_between(len(matched))
    return mixtures


def regenerate_missing(
    pieces: Pieces, mixtures: Mixtures, phoneset: PhoneSet, rate: int
) -> tuple[Pieces, Mixtures]:
    """Give each vowel the transitions that it lacks, each from its two end periods (equation 2.15)."""
    count = max(round(TRANSITION * rate / pieces.period), 1)
    opening, closing = pieces.opening.copy(), pieces.closing.copy()
    cores: list[int] = []
    ends, shares, names = [], [], []
    for table, step in ((opening, 1), (closing, -1)):
        for vowel, neighbour, edge, start in _missing(pieces, phoneset, table, step):
            table[vowel, neighbour] = len(pieces.unit) + len(cores)
            core = pieces.core[vowel]
            ends.append(np.tile([edge, _frames(pieces, core)[::step][0]], (count, 1)))
            shares.append((start + (1 - start) * shares_between(count))[::step])
            cores.append(core)
            names.append("-".join((phoneset.names[neighbour], phoneset.names[vowel])[::step]))
    source, frames = np.array(cores, dtype=np.intp), count * len(cores)
    added = {
        "bounds": pieces.bounds[-1] + count * np.arange(1, len(cores) + 1),
        "voiced": np.ones(frames),
        "elasticity": np.zeros(frames),
        "phone": pieces.phone[source],
        "unit": len(pieces.names) + np.arange(len(cores)),
        "times": pieces.times[source],
    }
    grown = {name: _extended(getattr(pieces, name), values) for name, values in added.items()}
    takes = [*pieces.takes, *(pieces.takes[unit] for unit in pieces.unit[source])]
    pieces = replace(
        pieces, opening=opening, closing=closing, names=[*pieces.names, *names], takes=takes, **grown
    )
    return pieces, Mixtures(np.concatenate([mixtures.ends, *ends]), np.concatenate([mixtures.share, *shares]))


def _missing(pieces: Pieces, phoneset: PhoneSet, table: Ints, step: int) -> list[tuple[int, int, int, float]]:
    """Each missing transition's vowel, its neighbour, its outer end period, and how far along it starts.

    Between vowels the other's steady period is the outer end, and each makes half of the way. Beside
    anything else it is the outermost period of the most similar transition that was recorded.
    """
    vowels = phoneset.having("vowel")
    keys = np.flatnonzero(vowels[:, None] & (table >= RECORDED))
    by_neighbour = keys % len(vowels) * len(vowels) + keys // len(vowels)
    nearest = fill_table(phoneset, by_neighbour, table.flat[keys])
    found = []
    for vowel, neighbour in np.argwhere(vowels[:, None] & (table == NOTHING)).tolist():
        if vowels[neighbour]:
            frames, start = _frames(pieces, pieces.core[neighbour])[::-step], 0.5
        else:
            frames, start = _frames(pieces, nearest[neighbour, vowel])[::step], 0.0
        edge = np.append(frames[pieces.voiced[frames]], 0)[0]
        found.append((vowel, neighbour, int(edge), start))
    return found


def _frames(pieces: Pieces, piece: int) -> Ints:
    return np.arange(pieces.bounds[piece], pieces.bounds[piece + 1])


def _extended(old: Array, new: Array) -> Any:
    return np.concatenate([old, new.astype(old.dtype)])
