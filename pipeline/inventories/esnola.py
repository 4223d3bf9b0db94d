"""The partneme inventory: consonants, transitions, and one period of each vowel (Chowdhury 2006, 2.5)."""

from __future__ import annotations

import numpy as np

from ...configs.sections.esnola import MOST_JITTER, MOST_SHIMMER, EsnolaSettings
from ...runtime.engines.esnola import WHOLE_SHARE
from ...runtime.engines.pieces import RECORDED
from ...runtime.quantities import Array, Floats
from ...runtime.voicefile.archive import Section
from ..prosody.perturbation import steady_perturbation
from ..records import AlignedCorpus
from .cutting.excerpts import Excerpts, read_excerpts
from .cutting.instances import Instances, survey
from .cutting.layout import lay_out, natural_elasticity
from .cutting.normalise import corrections
from .partnemes.choice import Choice, choose_partnemes
from .partnemes.periods import cut_periods, normalise_periods
from .partnemes.regeneration import match_ends, regenerate_missing

LARGEST_STEP = 126
"""Leaves room in a byte for rounding."""
USUAL = {"jitter": 1.0, "shimmer": 2.0}
"""Per cent, for a corpus with no vowel long enough to measure."""
LIMITS = {"jitter": MOST_JITTER, "shimmer": MOST_SHIMMER}


def build(corpus: AlignedCorpus, settings: EsnolaSettings, perturbation: Section) -> Section:
    """The `esnola` engine's section: partnemes as normalised periods (Chowdhury 2006, sections 2.2, 2.5)."""
    instances = survey(corpus)
    choice = choose_partnemes(instances)
    excerpts = read_excerpts(corpus, instances, choice.cuts)
    change = corrections(instances, choice.cuts, excerpts)
    rows = normalise_periods(cut_periods(excerpts), change, excerpts, tone=settings.tone_matching)
    rows = np.insert(rows, 0, 0, axis=0)
    tables = choice.opening, choice.core, choice.closing
    pieces = lay_out(instances, choice.cuts, excerpts, tables, _elasticity(instances, choice, excerpts))
    mixtures = match_ends(pieces, rows, choice.steady)
    pieces, mixtures = regenerate_missing(pieces, mixtures, corpus.phoneset, excerpts.rate)

    section = Section.of_parts({"pieces": pieces.to_section()})
    measured = USUAL | steady_perturbation(perturbation)
    section.meta.update({name: min(measured[name], most) for name, most in LIMITS.items()})
    section.meta.update(settings.model_dump(exclude={"tone_matching"}, exclude_none=True))
    section.arrays.update(
        **_pack(rows),
        ends=mixtures.ends.astype(np.uint32),
        share=np.rint(mixtures.share * WHOLE_SHARE).astype(np.uint8),
    )
    return section


def _pack(rows: Floats) -> dict[str, Array]:
    """Each period as its first value and its differences, which in speech fit in a byte each."""
    scale = (np.abs(np.diff(rows)).max(axis=1) / LARGEST_STEP + 1e-12).astype(np.float32)
    steps = np.diff(np.rint((rows - rows[:, :1]) / scale[:, None]), prepend=0)
    return {"first": rows[:, 0].astype(np.float16), "scale": scale, "steps": steps.astype(np.int8)}


def _elasticity(instances: Instances, choice: Choice, excerpts: Excerpts) -> Floats:
    """A phone with a steady period changes its duration there alone, while it lasts (section 2.6.2.1)."""
    phone = instances.phone[choice.cuts.instance[excerpts.cut]]
    is_core = choice.core[phone] == RECORDED + excerpts.cut
    return np.where(choice.steady[phone], is_core, natural_elasticity(instances, choice.cuts, excerpts))
