"""Speech from C, V and CV units, and from whole recordings of some words (Goel 2012, section 3.8)."""

from __future__ import annotations

import numpy as np

from ..linguistics.phones import PhoneSet
from ..quantities import Decibels, Floats, Seconds
from ..speaking.plan import Plan
from ..voicefile.archive import Section
from .diphone import ResidualEngine
from .pieces import NOTHING, Chain
from .schedule import Schedule

BENT_SHARE = 0.5
LONGEST_BEND: Seconds = 0.09
FADE: Decibels = 10.0
"""How far a sound with no locus dies away before a pause."""


def word_key(text: str, phones: tuple[str, ...]) -> str:
    """What a whole recording is filed under. The phones keep the letter A apart from the article."""
    return " ".join((text.casefold(), *phones))


class SyllableEngine(ResidualEngine):
    reach = 0.02
    """Joins lie between phones, where a longer blend would blur one into the other."""

    def __init__(self, section: Section, phoneset: PhoneSet, rate: int) -> None:
        super().__init__(section, phoneset, rate)
        self.words: dict[str, int] = section.meta["words"]
        self.loci, self.locus = section.arrays["loci"], section.arrays["locus"]
        self.vowels = phoneset.having("vowel")

    def choose(self, plan: Plan) -> Chain:
        utterance = plan.utterance
        phones = self.phoneset.numbers(utterance.phones)
        whole = np.zeros(len(phones), dtype=np.intp)
        for number, word in enumerate(utterance.words):
            if first := self.words.get(word_key(word.text, word.phones)):
                whole[utterance.word_of_phone == number] = first + np.arange(len(word.phones))
        # To the units beside it a whole word is a pause, so that no CV unit is split by its edge.
        slots = self.pieces.look_up(np.where(whole > 0, 0, phones))
        slots[whole > 0] = NOTHING
        slots[whole > 0, 1] = whole[whole > 0]
        return self.pieces.chain(slots)

    def track(self, schedule: Schedule) -> Floats:
        """No unit holds the way out of a vowel, so each is bent to the locus of the phone that follows."""
        track, piece, link = super().track(schedule), schedule.chain.piece, schedule.link
        phone, cut_off = self.pieces.phone[piece], np.append(~self.pieces.continues(piece), False)
        after = np.roll(phone, -1)
        locus = self.locus[phone, after] * (self.vowels[phone] & cut_off)
        lasts = np.searchsorted(link, np.arange(len(piece)), side="right") - 1
        bend = (self.loci[locus] - track[lasts]) * (locus > 0)[:, None]
        bend[(locus == 0) & cut_off & (after == 0), 0] = -FADE
        margins = schedule.margins()
        span = np.clip(BENT_SHARE * margins.sum(axis=0), 1e-9, LONGEST_BEND)
        return np.asarray(track + bend[link] * (1 - margins[1] / span).clip(0)[:, None], dtype=np.float32)


load = SyllableEngine
