"""The diphone inventory: the best instance of each pair of phones, from the middle of one to the other's."""

from __future__ import annotations

import numpy as np

from ...configs.sections.diphone import DiphoneSettings
from ...runtime.engines.pieces import Pieces
from ...runtime.quantities import Floats
from ...runtime.voicefile.archive import Section
from ..records import AlignedCorpus
from ..sharing import once_for_each_corpus
from .cutting.contexts import best_pairs, closings, fill_table, openings
from .cutting.cuts import Cuts, Part
from .cutting.excerpts import Excerpts, read_excerpts
from .cutting.filters import Frames, residual_section, split_frames
from .cutting.instances import survey
from .cutting.layout import lay_out
from .cutting.normalise import corrections, normalise_frames

CARRIER_TONE = 0.5
"""Carrier words get this share of the tone matching: each was said for its diphone, and averages are few."""


def build(corpus: AlignedCorpus, settings: DiphoneSettings, calibration: Section) -> Section:
    """The `diphone` engine's section: an LPC filter, a level and a period of residual at each pitchmark."""
    pieces, _, frames = cut_diphones(corpus, tone=settings.tone_matching)
    return residual_section(pieces, frames, corpus.speaker.rate)


def cut_diphones(corpus: AlignedCorpus, *, tone: float) -> tuple[Pieces, Excerpts, Frames]:
    """The best instance of each diphone, normalised. `tone` is the strength of tone matching, 0 for none."""
    pieces, excerpts, frames, change = _as_recorded(corpus)
    tone *= CARRIER_TONE if corpus.carriers else 1
    return pieces, excerpts, normalise_frames(frames, change, excerpts.rate, tone=tone)


@once_for_each_corpus
def _as_recorded(corpus: AlignedCorpus) -> tuple[Pieces, Excerpts, Frames, Floats]:
    """Each diphone is two pieces, so that a missing one can be made from the halves of two others."""
    instances = survey(corpus)
    first, second = closings(instances), openings(instances)
    rows = best_pairs(instances, first, second)
    cuts = Cuts()
    closers, openers = cuts.add(Part(first, rows, first=0.5), Part(second, rows + 1, last=0.5))
    closing = fill_table(corpus.phoneset, first.key[rows], closers)
    opening = fill_table(corpus.phoneset, second.key[rows + 1], openers)
    excerpts = read_excerpts(corpus, instances, cuts)
    pieces = lay_out(instances, cuts, excerpts, (opening, np.zeros_like(opening[0]), closing))
    return pieces, excerpts, split_frames(excerpts), corrections(instances, cuts, excerpts)
