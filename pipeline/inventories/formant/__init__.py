"""The `formant` engine's section: each phone's poles, zeros and levels, fitted to the speaker."""

from ....configs.sections.base import Table
from ....runtime.voicefile.archive import Section
from ...records import AlignedCorpus
from .phones import calibrate

__all__ = ["build", "calibrate"]


def build(corpus: AlignedCorpus, settings: Table, calibration: Section) -> Section:
    """The targets are averages over the corpus, which one take hardly moves, so they are all pinned."""
    return Section(calibration.meta, calibration.arrays)
