"""eSpeak NG's sounds as the phones of one voice, which has only those that its corpus had."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ...linguistics.phones import PhoneSet
from ..notation import Notation, Symbols
from ..rules.marks import BREAK, TONE_MARKS
from .sounds import Sound


class Adoption:
    def __init__(self, meta: Mapping[str, Any], phoneset: PhoneSet, notation: Notation) -> None:
        self._notation = notation
        self._own = {phone.ipa: phone.name for phone in reversed(phoneset.phones)}
        self._by_former_names = "tones" not in meta
        """True of a voice made by 0.1.0."""
        self._tonal = bool(meta.get("tones"))

    def __call__(self, sounds: Sequence[Sound]) -> Symbols:
        """Phones and marks. With tones, each of eSpeak NG's words starts a syllable."""
        symbols: list[str] = []
        for sound in sounds:
            symbols += [BREAK] if self._tonal and sound.opens_word and symbols else []
            symbols += [*sound.stress, *self._phones(sound)]
            symbols += [TONE_MARKS[sound.tone]] if self._tonal and sound.tone in TONE_MARKS else []
        return tuple(symbols)

    def _phones(self, sound: Sound) -> Symbols:
        toneless = sound.toneless_former
        names: Symbols = (sound.former, toneless, sound.name)
        if not self._by_former_names and sound.former == toneless:
            names = (sound.name, toneless)
        elif not self._by_former_names:  # Labels made by 0.1.0 may have given the voice its phones.
            names = (sound.former, sound.name, toneless)
        if known := next((name for name in names if name in self._own), ""):
            return (self._own[known],)
        for name in (toneless, sound.name) if self._by_former_names else (sound.name, toneless):
            with suppress(KeyError):
                if nearest := self._notation.read_ipa(name):
                    return nearest
        return ()
