"""How far each chosen unit is changed: to sound clearer, and to meet its neighbours."""

from __future__ import annotations

import numpy as np

from ...quantities import Decibels, Floats
from .database import CEPSTRA, FORMANTS, LEVEL, PITCH, point
from .shaping import Shaping
from .targets import TargetModel, Targets, of_halves

ENVELOPE = slice(CEPSTRA.start, CEPSTRA.start + 10)
DETAIL = slice(ENVELOPE.stop, CEPSTRA.stop)
"""The lower cepstra tell phones apart. The higher hold the fine detail that makes a voice sound real."""
PULL = point(level=0.4, pitch=0, voicing=0, cepstra=np.repeat([0.6, 0], [10, 6]))
"""How far a unit moves toward its target. A voice with spreads has its own share for the cepstra."""
DETAIL_POWER = 4
"""The detail moves by this power of the envelope's share, and so only in a unit that fits very badly."""
CONTRAST = point(level=0, pitch=0, voicing=0, cepstra=0.12 * FORMANTS)
"""How much is added of the target's difference from the speaker's average sound."""
LOCAL_CONTRAST = point(level=0.16, pitch=0, voicing=0, cepstra=0.2 * FORMANTS)
"""And of its difference from the sounds around it. Both offset the dullness that the pull brings."""
SURROUNDINGS = (0.15, 0.2, 0.3, 0.2, 0.15)
"""The weights of five half-phones in a row."""
LARGEST_LEVEL_CHANGE, LARGEST_PITCH_CHANGE = 0.5, 1.5
"""Standard deviations. A larger change is no longer the speaker's sound."""
LARGEST_GAIN: Decibels = 8.0
"""More would raise a faint unit's noise, or clip a loud one."""


def changes(recorded: Floats, targets: Targets, model: TargetModel, shaping: Shaping) -> Floats:
    """What to add to each unit's three points. Shape (units, 3, COLUMNS).

    Points come in standard deviations, and changes go in each column's own unit.
    """
    wanted = targets.points
    moved = _pulled(wanted - recorded, targets, model, shaping.tolerance)
    if shaping.contrast:
        moved += shaping.contrast * (CONTRAST * wanted + LOCAL_CONTRAST * (wanted - _surroundings(wanted)))
    moved[targets.phones == 0] = 0
    moved[targets.continuing, :, PITCH] = (wanted - recorded)[targets.continuing, :, PITCH]
    steps = (recorded[1:, 0] + moved[1:, 0]) - (recorded[:-1, 2] + moved[:-1, 2])
    steps[targets.after_silence[1:]] = 0
    steps[:, CEPSTRA] *= shaping.meeting
    # Each side goes half way at the join, and not at all at its other end.
    moved[:-1] += steps[:, None] * np.array([[0], [0.25], [0.5]], dtype=np.float32)
    moved[1:] -= steps[:, None] * np.array([[0.5], [0.25], [0]], dtype=np.float32)
    limit = point(
        level=LARGEST_LEVEL_CHANGE, pitch=LARGEST_PITCH_CHANGE, voicing=0, cepstra=shaping.largest_change
    )
    moved = moved.clip(-limit, limit) * model.scale
    moved[..., LEVEL] = np.minimum(moved[..., LEVEL], LARGEST_GAIN)
    pauses = targets.phones == 0
    moved[pauses, :, LEVEL] -= shaping.fade * np.array([[0, 0.5, 1], [1, 0.5, 0]])[targets.halves[pauses]]
    return np.asarray(moved)


def _pulled(misses: Floats, targets: Targets, model: TargetModel, tolerance: float | None) -> Floats:
    """The part of each miss that is made good, which undoes what a unit owes to the word that it came from.

    A unit that misses by no more than the speaker's own held-out phones stays mostly as recorded. One that
    misses by far more gives only its excitation, and has the predicted envelope.
    """
    pulled = PULL * misses
    if model.spreads is not None and tolerance is not None:
        spreads = of_halves(model.spreads, targets.phones, targets.halves)
        misfit = np.square(misses / spreads)[..., ENVELOPE].mean(axis=(1, 2), keepdims=True)
        generated = misfit / (misfit + tolerance**2)
        pulled[..., ENVELOPE] = generated * misses[..., ENVELOPE]
        pulled[..., DETAIL] = generated**DETAIL_POWER * misses[..., DETAIL]
    return np.asarray(pulled)


def _surroundings(points: Floats) -> Floats:
    places = np.arange(len(points))[:, None] + np.arange(len(SURROUNDINGS)) - len(SURROUNDINGS) // 2
    nearby = points.mean(axis=1).take(places, axis=0, mode="clip")
    return np.asarray(np.array([SURROUNDINGS], dtype=np.float32) @ nearby)
