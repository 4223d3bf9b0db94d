"""The LPC inventory: the diphones' filters, levels and voicing, and no residual (Chowdhury 1998, 5.4)."""

from __future__ import annotations

from ...configs.sections.lpc import LpcSettings
from ...runtime.voicefile.archive import Section
from ..records import AlignedCorpus
from ..tools.vocoder import measure_voicing
from .cutting.filters import filter_section
from .diphone import cut_diphones


def build(corpus: AlignedCorpus, settings: LpcSettings, calibration: Section) -> Section:
    """The `lpc` engine's section: a filter, level and voicing at each pitchmark (Chowdhury 1998, 5.4)."""
    pieces, excerpts, frames = cut_diphones(corpus, tone=settings.tone_matching)
    voicing = measure_voicing(
        excerpts.sound, excerpts.gap * excerpts.voiced, excerpts.rate, settings.excitation
    )
    return filter_section(pieces, frames, voicing=voicing)
