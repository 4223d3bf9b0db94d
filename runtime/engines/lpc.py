"""Speech from LPC frames alone, excited by pulses and noise (Chowdhury 1998, chapter 5)."""

from __future__ import annotations

from ..linguistics.phones import PhoneSet
from ..quantities import Floats, Ints
from ..signal.excitation import excite
from ..voicefile.archive import Section
from .tract import FilterEngine


class LpcEngine(FilterEngine):
    def __init__(self, section: Section, phoneset: PhoneSet, rate: int) -> None:
        super().__init__(section, phoneset, rate)
        self.voicing = section.arrays["voicing"]

    def excite(self, frames: Ints, seed: int) -> Floats:
        return excite(self.voicing[frames], self.pieces.period, seed)


load = LpcEngine
