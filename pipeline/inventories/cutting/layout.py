"""Numbering the pieces that were cut, and deciding which of their frames may stretch."""

from __future__ import annotations

import numpy as np

from ....runtime.engines.pieces import FULLY_ELASTIC, RECORDED, SILENCE, Pieces
from ....runtime.quantities import Decibels, Floats, Ints
from ....runtime.signal.levels import decibels
from .cuts import Cuts
from .excerpts import Excerpts
from .instances import Instances

EDGE_ELASTICITY = 0.5
"""A transition takes much the same time at any rate, so a phone's edges give less than its middle."""
BURST: Decibels = 6.0
"""A rise in level from one frame to the next that halves a frame's elasticity: a burst is played once."""


def lay_out(
    instances: Instances,
    cuts: Cuts,
    excerpts: Excerpts,
    tables: tuple[Ints, Ints, Ints],
    elasticity: Floats | None = None,
) -> Pieces:
    """`tables` are the opening, core and closing pieces."""
    if elasticity is None:
        elasticity = natural_elasticity(instances, cuts, excerpts)
    opening, core, closing = (table.astype(np.uint16) for table in tables)
    core[0] = SILENCE
    counts = np.bincount(excerpts.cut, minlength=len(cuts.unit))
    firsts = np.flatnonzero(np.diff(cuts.unit, prepend=-1))
    phone, names = instances.phone[cuts.instance], instances.phoneset.names
    spoken = [dict.fromkeys(unit.tolist()) for unit in np.split(cuts.instance, firsts[1:])]
    return Pieces(
        period=excerpts.period,
        bounds=np.cumsum(np.concatenate([[0, 0, 1], counts])).astype(np.int32),
        voiced=np.append(False, excerpts.voiced),
        elasticity=np.rint(np.append(1, elasticity) * FULLY_ELASTIC).astype(np.uint8),
        opening=opening,
        core=core,
        closing=closing,
        phone=np.pad(phone, (RECORDED, 0)).astype(np.uint16),
        unit=np.append(np.full(RECORDED, -1), cuts.unit).astype(np.int32),
        times=np.pad(excerpts.times, ((RECORDED, 0), (0, 0))).astype(np.float32),
        names=["-".join(names[instances.phone[row]] for row in rows) for rows in spoken],
        takes=[excerpts.takes[first] for first in firsts],
    )


def natural_elasticity(instances: Instances, cuts: Cuts, excerpts: Excerpts) -> Floats:
    """From 0 to 1 for each frame."""
    first = (excerpts.sound.shape[1] - excerpts.period) // 2
    level = decibels(np.mean(np.square(excerpts.sound[:, first : first + excerpts.period]), axis=1))
    same_unit = np.diff(cuts.unit[excerpts.cut], prepend=-1) == 0
    rise = np.diff(level, prepend=0).clip(0) * same_unit
    inward = 1 - np.abs(2 * excerpts.place - 1)
    elasticity = (EDGE_ELASTICITY + (1 - EDGE_ELASTICITY) * inward) / (1 + np.square(rise / BURST))
    return np.where(instances.phone[cuts.instance[excerpts.cut]] == 0, 0, elasticity)
