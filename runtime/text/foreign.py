"""Foreign words, and names typed in Latin letters, in a language's own script."""

from __future__ import annotations

import unicodedata
from functools import cached_property
from typing import TYPE_CHECKING

from ..voicefile.archive import Section
from .writing import Writing

if TYPE_CHECKING:
    from .rules.program import Rules
    from .transliterate import Spellings


class Respeller:
    def __init__(self, section: Section) -> None:
        self._section = section
        self._writing = Writing(section.meta["pack"]["writing"])

    def __contains__(self, word: str) -> bool:
        """Whether the user listed this spelling."""
        return self._spellings is not None and word in self._spellings

    def __call__(self, word: str) -> str:
        """Any other script goes by way of Latin letters. What has no likeness in them stays as it is."""
        latin = word if word.isascii() or word in self else "".join(map(self._romanised, word))
        if self._spellings is not None and (learnt := self._spellings.respell(latin)):
            return learnt
        return unicodedata.normalize("NFC", "".join(self._rules.apply(latin))) if self._rules else latin

    def _romanised(self, letter: str) -> str:
        if letter.isascii() or self._writing.is_native(letter):
            return letter
        from anyascii import anyascii

        latin = "".join(filter(str.isalpha, anyascii(letter).lower()))
        return latin if latin or not letter.isalpha() else letter

    @cached_property
    def _rules(self) -> Rules | None:
        if not (text := self._section.meta["pack"]["rules"].get("latin")):
            return None
        from .rules.program import Rules

        return Rules.parse(text, "the voice's latin.txt")

    @cached_property
    def _spellings(self) -> Spellings | None:
        if "spellings" not in self._section.meta:
            return None
        from .transliterate import Spellings

        return Spellings(self._section.part("spellings"))
