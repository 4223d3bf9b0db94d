"""Finding the written words in a clause's sounds.

eSpeak NG runs some words together and makes several of others, so its own spaces are only a guide.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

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
    """By edit distance. For each place in the clause, a path remembers where its current word started."""
    names, places = np.array(names_of(clause), dtype=str), np.arange(len(clause) + 1)
    edge_costs = INSIDE_WORD * np.array([*(not sound.opens_word for sound in clause), False])
    costs = np.where(places == 0, 0, NEVER)
    starts = []
    for word in alone:
        # Cost and start share one number, so that the least cost carries its start along.
        paths, gap = costs * len(places) + places, GAP * len(places)
        paths = np.minimum.accumulate(paths - gap * places) + gap * places
        for sound in word:
            matched = paths[:-1] + CHANGE * len(places) * (names != sound.name)
            paths += gap
            paths[1:] = np.minimum(paths[1:], matched)
            paths = np.minimum.accumulate(paths - gap * places) + gap * places
        costs, start = np.divmod(paths, len(places))
        costs += edge_costs + NO_SOUND * (0 < len(word) <= SHORT_WORD) * (start == places)
        starts.append(start)
    return list(accumulate(reversed(starts), lambda end, start: int(start[end]), initial=len(clause)))[::-1]
