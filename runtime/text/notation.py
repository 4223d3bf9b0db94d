"""Reading pronunciations as people write them: in a pack's own phones, or in IPA."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..linguistics.phones import PhoneSet
from . import ipa
from .syllables import MARKS, NO_STRESS

STRESS_DIGITS = {"0": NO_STRESS, "1": "ˈ", "2": "ˌ"}
"""As ARPAbet writes stress, after the vowel."""
SILENT_IPA = frozenset("/[]()‿-˧ː")
"""Brackets, links and tones that change nothing here."""
OFFGLIDES = {"j": "ɪ", "w": "ʊ"}
FINE_DETAIL = "ːˑʰ"
"""Length and aspiration. A phone that differs only in these is the same phone."""
MAX_SEGMENTS = 3
"""In one phone, as in a triphthong."""

Symbols = tuple[str, ...]
"""Phone names and MARKS."""


class Notation:
    """Turns written phones into the symbols of one phone set."""

    def __init__(self, phoneset: PhoneSet, aliases: Mapping[str, Sequence[str]]) -> None:
        self._phoneset = phoneset
        marks = {mark: (mark,) for mark in MARKS}
        others = {alias: tuple(symbols) for alias, symbols in aliases.items()}
        self._names = others | marks | {name: (name,) for name in phoneset.names[1:]}
        self._ipa = {_key(alias): symbols for alias, symbols in others.items()} | marks
        self._ipa |= {_key(phone.ipa): (phone.name,) for phone in reversed(phoneset.phones[1:])}

    def named(self, name: str) -> Symbols:
        """The symbols that one phone's name stands for, with any stress digit. Empty if it is unknown."""
        for form in (name, name.lower()):
            if form in self._names:
                return self._names[form]
            if form[-1:] in STRESS_DIGITS and self._ends_in_vowel(self._names.get(form[:-1], ())):
                return (STRESS_DIGITS[form[-1]], *self._names[form[:-1]])
        return ()

    def read(self, written: str) -> Symbols:
        """Names if all are names, and otherwise IPA. Raises KeyError with a part that is neither."""
        parts = written.split()
        named = [self.named(part) for part in parts]
        if all(named):
            return sum(named, ())
        try:
            return self.read_ipa(written)
        except KeyError:
            stranger = (p for p, found in zip(parts, named, strict=True) if not found and not self.is_ipa(p))
            raise KeyError(next(stranger, parts[named.index(())])) from None

    def read_ipa(self, written: str) -> Symbols:
        """IPA, with or without spaces. A sound that the language lacks becomes its nearest."""
        return tuple(symbol for _, symbols in self._sounds(written) for symbol in symbols)

    def approximated(self, written: str) -> dict[str, Symbols]:
        """The sounds in this IPA that the language lacks, and what `read_ipa` makes of each."""
        return {
            sound: symbols
            for sound, symbols in self._sounds(written)
            if symbols
            and not any(
                form in self._ipa or self._names.get(form) == symbols
                for form in (_key(sound), _key(sound).rstrip(FINE_DETAIL))
            )
        }

    def _sounds(self, written: str) -> Iterator[tuple[str, Symbols]]:
        """A vowel and a glide that stand alone, such as `aj`, are one diphthong where the language has it."""
        for part in written.split():
            glided = _key(part) not in self._ipa and len(part) == 2 and part[1] in OFFGLIDES
            if glided and (diphthong := part[0] + OFFGLIDES[part[1]]) in self._ipa:
                yield diphthong, self._ipa[diphthong]
            else:
                yield from self._run(ipa.segments(part))

    def _run(self, segments: list[str]) -> Iterator[tuple[str, Symbols]]:
        while segments:
            size = next(
                (n for n in range(MAX_SEGMENTS, 1, -1) if _key("".join(segments[:n])) in self._ipa), 1
            )
            sound = "".join(segments[:size])
            yield sound, self._ipa.get(_key(sound)) or self._approximate(segments[0])
            segments = segments[size:]

    def _approximate(self, segment: str) -> Symbols:
        if segment[0] in SILENT_IPA or not segment[0].strip("ᵊʰʱʲʷⁿˀ\u0303"):
            return ()
        if not (name := ipa.nearest_phone(segment, self._phoneset)):
            raise KeyError(segment)
        doubled = "ː" in segment and self._phoneset[name].features.isdisjoint({"vowel", "long"})
        return (name, name) if doubled else (name,)

    def is_ipa(self, part: str) -> bool:
        try:
            self.read_ipa(part)
        except KeyError:
            return False
        return True

    def _ends_in_vowel(self, symbols: Symbols) -> bool:
        return (
            bool(symbols)
            and symbols[-1] in self._phoneset
            and "vowel" in self._phoneset[symbols[-1]].features
        )


def _key(written: str) -> str:
    return ipa.canonical(written).replace(ipa.TIE, "")
