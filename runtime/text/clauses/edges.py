"""Finding the written words in a clause's sounds.

eSpeak NG runs some words together and makes several of others, so its own spaces are only a guide.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from ...quantities import Array, Ints
from .sounds import Sounds, names_of

CHANGE, GAP = 10, 8
"""The costs of another sound than a word has by itself, and of one sound more or fewer."""
INSIDE_WORD = 12
"""The cost of an edge where eSpeak NG has none. It is over a GAP, so that a liaison stays with its word."""
NO_SOUND, SHORT_WORD = 40, 3
"""The cost of leaving no sound to a word with up to so many. Such a word often melts into its neighbour."""
NEVER = 10**6


def share_out(clause: Sounds, alone: Sequence[Sounds]) -> list[Sounds]:
    """Each word's part of a clause, given how the words sound by themselves. A part may be empty."""
    edges = [place for place, sound in enumerate(clause) if sound.opens_word or not place] + [len(clause)]
    parts = [clause[start:end] for start, end in pairwise(edges)]
    if len(parts) == len(alone) and all(map(_alike, parts, alone)):
        return parts
    return [clause[start:end] for start, end in pairwise(_cheapest_edges(clause, alone))]


def _alike(part: Sounds, alone: Sounds) -> bool:
    shared = set(names_of(part)) & set(names_of(alone))
    return abs(len(part) - len(alone)) <= 1 and 2 * len(shared) >= len(set(names_of(alone)))


def _cheapest_edges(clause: Sounds, alone: Sequence[Sounds]) -> list[int]:
    """By edit distance, a word at a time."""
    names = np.array(names_of(clause), dtype=str)
    edge_costs = INSIDE_WORD * np.array([*(not sound.opens_word for sound in clause), False])
    costs, starts = np.array([0] + [NEVER] * len(clause)), []
    for word in alone:
        costs, start = _after_word(costs, word, names)
        costs += edge_costs
        starts.append(start)
    return list(accumulate(reversed(starts), lambda end, start: int(start[end]), initial=len(clause)))[::-1]


def _after_word(costs: Ints, word: Sounds, names: Array) -> tuple[Ints, Ints]:
    """For each place in the clause, the least cost of a word's ending there, and where it then starts."""
    # Cost and start share one number, so that the least cost carries its start along.
    scale, places = len(costs), np.arange(len(costs))
    gap, silent = GAP * scale, costs * scale + places
    paths = np.append(NEVER * scale, silent[:-1] + gap)
    paths = np.minimum.accumulate(paths - gap * places) + gap * places
    for sound in word:
        matched = np.minimum(paths, silent)[:-1] + CHANGE * scale * (names != sound.name)
        paths, silent = paths + gap, silent + gap
        paths[1:] = np.minimum(paths[1:], matched)
        paths = np.minimum.accumulate(paths - gap * places) + gap * places
    return np.divmod(np.minimum(paths, silent + NO_SOUND * scale * (0 < len(word) <= SHORT_WORD)), scale)
