"""The marks that rules write among phones, and the syllables that they describe."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

from ...linguistics.phones import PhoneSet
from ...linguistics.utterance import NUMBERED_TONES, PRIMARY, SECONDARY, UNSTRESSED, Pronunciation, Syllable

BREAK = "."
STRESSES = {"ˈ": PRIMARY, "ˌ": SECONDARY}
TONES = {"˥": "high", "˩": "low", **dict(zip("¹²³⁴⁵⁶⁷⁸⁹", NUMBERED_TONES, strict=True))}
TONE_MARKS = {tone: mark for mark, tone in TONES.items()}
MARKS = (BREAK, *STRESSES, *TONES)


def to_syllables(symbols: Iterable[str], phoneset: PhoneSet) -> Pronunciation:
    """Cut at the breaks. A mark belongs to the syllable that it stands in, and other symbols are dropped."""
    syllables = []
    for _, run in groupby(symbols, BREAK.__eq__):
        part = list(run)
        if phones := tuple(symbol for symbol in part if symbol in phoneset):
            stress = min((STRESSES[symbol] for symbol in part if symbol in STRESSES), default=UNSTRESSED)
            tone = next((TONES[symbol] for symbol in part if symbol in TONES), "")
            syllables.append(Syllable(phones, stress, tone))
    return tuple(syllables)
