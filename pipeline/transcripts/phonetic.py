"""A transcript that is written in IPA, as words of the language's own phones."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, islice, product

from ...configs.errors import VoicewrightError
from ...corpora.text.phonetic import ipa_words
from ...runtime.linguistics.utterance import Pronunciation, Word
from ...runtime.text import ipa
from ...runtime.text.language import Language
from ...runtime.text.syllables import NO_STRESS
from ..language.allophones import Choices
from .spelling import allophones_of

_MOST_WAYS = 4
"""Of one word, among which the aligner chooses."""
_WEAK = "particle"
"""The class of a word with no stress. IPA does not tell a preposition from a pronoun."""


def phonetic_words(text: str, language: Language) -> tuple[Word, ...]:
    """A sound that the language lacks becomes its nearest. Where stress is marked, other words have none."""
    words = []
    for written, punctuation in ipa_words(text):
        weak = "ˈ" in text and "ˈ" not in written
        if ways := _ways(written, language, weak=weak):
            words.append(Word(written, ways[0], punctuation, _WEAK if weak else "content", ways[1:]))
        elif words:
            words[-1] = replace(words[-1], punctuation=punctuation or words[-1].punctuation)
    return tuple(words)


def _ways(written: str, language: Language, *, weak: bool) -> tuple[Pronunciation, ...]:
    try:
        choices = list(_choices(written, language))
    except KeyError as error:
        raise VoicewrightError(
            f"its text is IPA, and {error.args[0]!r} in {written!r} is no sound of IPA. Correct it."
        ) from None
    readings = (sum(parts, (NO_STRESS,) if weak else ()) for parts in islice(product(*choices), _MOST_WAYS))
    return tuple(dict.fromkeys(filter(None, map(language.syllabify, readings))))


def _choices(written: str, language: Language) -> Iterator[Choices]:
    """A sound that may be either of two phones, as a flap may, has both. The rest is read in runs."""
    sounds = ipa.segments(re.sub("[-‿]", "", written).replace(":", "ː").replace("'", "ˈ"))
    lines = allophones_of(language).find(sounds)
    doubts = (
        line.choices if line and len(line.choices) > 1 and _is_foreign(sound, language) else ()
        for sound, line in zip(sounds, lines, strict=True)
    )
    for choices, run in groupby(zip(doubts, sounds, strict=True), lambda pair: pair[0]):
        yield choices or (language.notation.read_ipa("".join(sound for _, sound in run)),)


def _is_foreign(sound: str, language: Language) -> bool:
    return not sound.isascii() and all(phone.ipa != sound for phone in language.phoneset.phones)
