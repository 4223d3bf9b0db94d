"""The searches through costs of shape (frames, models), in which lower is better and model 0 is the pause."""

from __future__ import annotations

import numpy as np
from numba import njit

from ....runtime.quantities import Floats, Ints

PARTS = 3
"""Models for each phone: its onset, middle and end. Phone `p` has models `PARTS * p` onwards."""
ASTRAY = -1
"""The state of speech that is not in the text."""


@njit(cache=True)  # type: ignore[untyped-decorator]
def best_reading(
    costs: Floats, astray: Floats, models: Ints, enter: Floats, skip: Floats, switch: Floats, start: Floats
) -> Ints:
    """Viterbi search along a chain of states, which may be left at one pause and joined again at any.

    State `s` is reached from the one before at `enter[s]`, and over that one at `skip[s]`. Leaving or joining
    there costs `switch[s]`, and each frame away `astray`. `start` has the cost of beginning in each state.
    """
    frames, states = len(costs), len(models)
    taken = np.zeros((frames, states), np.uint8)
    left_from = np.full(frames, ASTRAY)
    pauses = np.flatnonzero(np.isfinite(switch))
    # Two cells before the first state spare the loop any test of its bounds.
    best, new = np.full(states + 2, np.inf, np.float32), np.full(states + 2, np.inf, np.float32)
    best[2:], away = start, np.float32(0.0)
    for frame in range(frames):
        row, moves = costs[frame], taken[frame]
        for state in range(states):
            stay, step, jump = best[state + 2], best[state + 1] + enter[state], best[state] + skip[state]
            moved = min(step, jump)
            moves[state] = (moved < stay) * (1 + (jump < step))
            new[state + 2] = min(stay, moved)
        leaving = away
        for pause in pauses:
            if away + switch[pause] < new[pause + 2]:
                new[pause + 2], moves[pause] = away + switch[pause], 3
            if best[pause + 2] + switch[pause] < leaving:
                leaving, left_from[frame] = best[pause + 2] + switch[pause], pause
        for state in range(states):
            new[state + 2] += row[models[state]]
        best, new, away = new, best, leaving + astray[frame]
    path = np.empty(frames, np.int64)
    state = int(np.argmin(best)) - 2 if best.min() < away else ASTRAY
    for frame in range(frames - 1, -1, -1):
        path[frame] = state
        if state == ASTRAY:
            state = left_from[frame]
        else:
            state = ASTRAY if taken[frame, state] == 3 else state - int(taken[frame, state])
    return path


@njit(cache=True)  # type: ignore[untyped-decorator]
def best_phones(costs: Floats, phone_cost: float) -> Ints:
    """The model of each frame, where any phone may follow any other at `phone_cost`."""
    frames, count = costs.shape
    source = np.empty((frames, count), np.int32)
    best = np.zeros(count)
    for frame in range(frames):
        ended = 0
        for model in range(2 * PARTS - 1, count, PARTS):
            if best[model] < best[ended]:
                ended = model
        opening = best[ended] + phone_cost
        for model in range(count - 1, -1, -1):
            before, cost = (model - 1, best[model - 1]) if model % PARTS else (ended, opening)
            source[frame, model] = before if cost < best[model] else model
            best[model] = min(cost, best[model]) + costs[frame, model]
    path, model = np.empty(frames, np.int64), int(np.argmin(best))
    for frame in range(frames - 1, -1, -1):
        path[frame], model = model, source[frame, model]
    return path


@njit(cache=True)  # type: ignore[untyped-decorator]
def ending_costs(costs: Floats, models: Ints, enter: Floats, skip: Floats) -> Floats:
    """What all the frames cost if they end in each state of a chain, having begun anywhere."""
    best, new = np.zeros(len(models) + 2, np.float32), np.zeros(len(models) + 2, np.float32)
    for row in costs:
        best[:2] = np.inf
        for state in range(len(models)):
            new[state + 2] = min(best[state + 2], best[state + 1] + enter[state], best[state] + skip[state])
        for state in range(len(models)):
            new[state + 2] += row[models[state]]
        best, new = new, best
    return best[2:]
