"""A corpus's names for phones, as the language's own."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ...configs.errors import VoicewrightError
from ...runtime.linguistics.phones import PAUSE
from ...runtime.text.language import Language
from ..language.allophones import Allophones, Choices
from ..records import LanguageTraits

_PLAIN_IPA = re.compile(r"[a-z]:?|[aeiou][jw]|ts|dz")
_MOST_PHONES = 2
"""That one label may stand for, as where the language has no such diphthong."""


def symbols_of(name: str, language: Language) -> tuple[str, ...]:
    """The phones that a name stands for, with any marks of stress. It may be a name, an alias or IPA."""
    return choices_of([name], language)[0][0]


def choices_of(names: Sequence[str], language: Language) -> list[Choices]:
    """What each name in a word may stand for, given its neighbours."""
    lines = allophones_of(language).find(names)
    return [
        line.choices if line else (_without_context(name, language),)
        for name, line in zip(names, lines, strict=True)
    ]


@lru_cache(maxsize=1)
def allophones_of(language: Language) -> Allophones:
    """The language of a voice made by 0.1.0 lists none."""
    return Allophones(LanguageTraits.from_section(language.to_section()).allophones, language.notation)


def _without_context(name: str, language: Language) -> tuple[str, ...]:
    if name == PAUSE:
        return (PAUSE,)
    symbols = language.notation.named(name) or _as_ipa(name, language)
    if not phones_among(symbols, language):
        raise VoicewrightError(
            f"{name!r} is not a phone of the language {language.code!r}. Correct it, or build with "
            "--lang und to use the corpus's own phones."
        )
    return symbols


def _as_ipa(name: str, language: Language) -> tuple[str, ...]:
    """Any Latin letters can be read as IPA, so a slip or a word would pass for phones if all were allowed."""
    if name.isascii() and not _PLAIN_IPA.fullmatch(name):
        return ()
    try:
        symbols = language.notation.read_ipa(name)
    except KeyError:
        return ()
    return symbols if len(phones_among(symbols, language)) <= _MOST_PHONES else ()


def phones_among(symbols: Iterable[str], language: Language) -> tuple[str, ...]:
    return tuple(symbol for symbol in symbols if symbol in language.phoneset)


def pair_of(left: str, right: str, language: Language) -> tuple[str, str]:
    """The two phones that meet in a diphone."""
    first, second = (phones_among(symbols_of(name, language), language) for name in (left, right))
    return first[-1], second[0]
