"""A word's pronunciation as the user reads and types it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from ...configs.errors import VoicewrightError
from ...runtime.linguistics.utterance import PRIMARY, UNSTRESSED, Pronunciation
from ...runtime.text.language import Language
from ...runtime.text.rules.marks import BREAK, STRESSES, TONE_MARKS
from ...runtime.text.syllables import stressed_on

MAX_TYPED = 200
"""Characters in a word, or in its sounds."""


def written(syllables: Pronunciation, spell: Callable[[str], str] = str) -> str:
    """As a lexicon takes it. `spell` gives the symbol for each phone's name."""
    marks = {stress: mark for mark, stress in STRESSES.items()}
    parts = ([marks.get(s.stress), *map(spell, s.phones), TONE_MARKS.get(s.tone)] for s in syllables)
    return f" {BREAK} ".join(" ".join(filter(None, symbols)) for symbols in parts)


def read_sounds(language: Language, typed: str) -> Pronunciation:
    """Phone names or IPA. An apostrophe may stand for the stress mark, which keyboards lack."""
    spaced = re.sub(r"(?<!\S)['’ˈ]", " ˈ ", typed[:MAX_TYPED])
    try:
        syllables = language.syllabify(language.notation.read(spaced))
    except KeyError as error:
        raise VoicewrightError(
            f"{error.args[0]!r} is not a sound of this language. Put spaces between the sounds, and take "
            "them from the list."
        ) from None
    if not syllables:
        raise VoicewrightError("Write the word's sounds, or what it sounds like.")
    return syllables


def sounds_like(language: Language, respelling: str) -> Pronunciation:
    """From ordinary spelling, such as "tuh MAH toe". The part in capitals, or the first, is stressed."""
    parts = respelling[:MAX_TYPED].replace("-", " ").split()
    said = [
        tuple(s for word in language.words(part.lower() if part.isupper() else part) for s in word.syllables)
        for part in parts
    ]
    if not parts or not all(said):
        raise VoicewrightError("That cannot be read. Write what the word sounds like in ordinary letters.")
    if len(parts) == 1:
        return said[0]
    loud = next((place for place, part in enumerate(parts) if part.isupper()), 0)
    inner = next((place for place, s in enumerate(said[loud]) if s.stress == PRIMARY), 0)
    plain = tuple(replace(s, stress=UNSTRESSED) for syllables in said for s in syllables)
    return stressed_on(plain, sum(map(len, said[:loud])) + inner)
