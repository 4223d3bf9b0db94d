"""Which stretches of the recordings become partnemes (Chowdhury 2006, section 2.2)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....runtime.engines.pieces import NOTHING
from ....runtime.quantities import Flags, Ints
from ..cutting.contexts import best_pairs, cheapest, closings, fill_row, openings, regardless
from ..cutting.cuts import Cuts, Part
from ..cutting.instances import MIDDLE, Instances

VOWEL_TRANSITION = 0.45
"""The share of a vowel at either end that belongs to a transition. Running speech has little steady state."""
CONSONANT_TRANSITION = 0.4
RELEASE = 0.5
"""A stop's transition starts here, so that it holds the aspiration, which the vowel colours."""


@dataclass(frozen=True)
class Choice:
    cuts: Cuts
    opening: Ints
    core: Ints
    closing: Ints
    """As in `Pieces`, but a vowel has NOTHING where the corpus has no such transition."""
    steady: Flags
    """For each phone, whether its core is one perceptual pitch period."""


def choose_partnemes(instances: Instances) -> Choice:
    """The cheapest instance of each phone's core and of each transition (Chowdhury 2006, section 2.2)."""
    phoneset, cuts, phone = instances.phoneset, Cuts(), instances.phone
    vowel, stop = instances.having("vowel"), instances.having("stop", "affricate")
    head = np.where(vowel | (phone == 0), VOWEL_TRANSITION, CONSONANT_TRANSITION)
    tail = np.where(stop, RELEASE, 1 - head)
    steady = phoneset.having("vowel", "nasal", "lateral") & ~phoneset.having("diphthong", "fricative")
    body = np.where(steady[phone], 0.5, head), np.where(steady[phone], 0.5, tail)

    context_free = regardless(
        instances,
        np.where(steady[phone], np.isfinite(instances.pitch[:, MIDDLE]), instances.vowel_or_unreleased()),
    )
    rows = cheapest(phone, np.where(phone == 0, np.inf, context_free.cost))
    vowels, others = rows[vowel[rows]], rows[~vowel[rows]]
    (nuclei,) = cuts.add(Part(context_free, vowels, body[0][vowels], body[1][vowels]))
    heads, bodies, tails = cuts.add(
        Part(context_free, others, last=head[others]),
        Part(context_free, others, body[0][others], body[1][others]),
        Part(context_free, others, first=tail[others]),
    )
    known, none = phone[np.append(vowels, others)], np.full(len(vowels), NOTHING)
    core = fill_row(phoneset, known, np.append(nuclei, bodies))
    opening, closing = (
        np.outer(fill_row(phoneset, known, np.append(none, ends)), np.ones_like(core))
        for ends in (heads, tails)
    )

    first, second = closings(instances), openings(instances)
    vocalic = instances.having("vowel", "nasal", "lateral", "rhotic", "glide", "pause")
    rows = best_pairs(instances, first, second, vocalic | np.roll(vocalic, -1))
    closers, openers = cuts.add(
        Part(first, rows, first=tail[rows]), Part(second, rows + 1, last=head[rows + 1])
    )
    closing.flat[first.key[rows]], opening.flat[second.key[rows + 1]] = closers, openers
    return Choice(cuts, opening, core, closing, steady)
