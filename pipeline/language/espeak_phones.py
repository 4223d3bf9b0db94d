"""The phones of a language that eSpeak NG reads, and the other ways in which users may write them."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...configs.errors import VoicewrightWarning
from ...runtime.linguistics.phones import PhoneSet
from ...runtime.text import espeak, ipa
from ...runtime.text.clauses.reader import survey
from ...runtime.text.clauses.sounds import THREE, Sound, has_tones
from ...runtime.text.rules.marks import TONE_MARKS
from ...runtime.text.writing import Writing
from .phone_names import ipa_phoneset

Renaming = tuple[str, str]
"""A phone's name in 0.1.0, less any tone, and its name now."""


def espeak_phones(
    code: str, texts: Sequence[str], listed: Iterable[str], writing: Writing
) -> tuple[PhoneSet, dict[str, Any]]:
    """The phones that `texts` need and a lexicon has `listed`, with the pack's aliases and allophones.

    Through those, labels and lexicons may write a tone after its vowel, or use the names of 0.1.0.
    """
    spoken, alone = _renamings(code, texts, writing)
    names = {name for _, name in spoken}
    renamed = {former for former, name in spoken if former != name}
    if has_tones(code):
        listed = (re.sub(rf"[\d¹²³⁴-⁹]|{THREE}$", "", name) for name in listed)
    phoneset = ipa_phoneset([*names, *(name for name in listed if name not in renamed)])
    meanings = _meanings(spoken, alone, phoneset)
    aliases = {former: choices[:1] for former, choices in meanings.items() if former not in phoneset}
    lines = {former: [[name] for name in choices] for former, choices in meanings.items() if len(choices) > 1}
    if has_tones(code):
        three = TONE_MARKS["2" if espeak.language_of(code) == "cmn" else "3"]
        aliases |= _with_tones(phoneset, aliases, three)
        lines |= {former + THREE: [[*way, three] for way in ways] for former, ways in lines.items()}
    allophones = [[ipa.canonical(former), ways, [], [], False] for former, ways in sorted(lines.items())]
    return phoneset, {"aliases": aliases, "allophones": allophones}


def _renamings(code: str, texts: Sequence[str], writing: Writing) -> tuple[set[Renaming], set[Renaming]]:
    """Of the sounds in the texts' clauses, and of those in their words alone, which is how 0.1.0 read."""
    spoken: set[Sound] = set()
    alone: set[Sound] = set()
    with warnings.catch_warnings(action="ignore", category=VoicewrightWarning):
        for clause, words in (pair for text in texts for pair in survey(text, code, writing)):
            spoken.update(clause)
            alone.update(words)
    return {(s.toneless_former, s.name) for s in spoken}, {(s.toneless_former, s.name) for s in alone}


def _meanings(spoken: set[Renaming], alone: set[Renaming], phoneset: PhoneSet) -> dict[str, list[str]]:
    """The phones that each former name may stand for, a namesake first."""
    meanings: dict[str, list[str]] = {}
    # Any other name that the voice lacks is read as IPA, but plain letters would be taken for a slip.
    lacking = {(former, name) for former, name in alone if former.isascii() and len(former) > 1}
    for former, name in sorted(spoken | lacking, key=lambda pair: (pair[0] != pair[1], pair)):
        if name in phoneset:
            meanings.setdefault(former, []).append(name)
        elif nearest := ipa.nearest_phone(name, phoneset):
            meanings.setdefault(former, [nearest])
    return meanings


def _with_tones(phoneset: PhoneSet, aliases: Mapping[str, list[str]], three: str) -> dict[str, list[str]]:
    """Every vowel and nasal with each tone's number after it, or with THREE, which stands for `three`."""
    bearers = {
        name: [name]
        for name, can in zip(phoneset.names, phoneset.having("vowel", "nasal"), strict=True)
        if can
    }
    bearers |= {former: names for former, names in aliases.items() if names[0] in bearers}
    endings = {tone: mark for tone, mark in TONE_MARKS.items() if tone.isdigit()} | {THREE: three}
    return {name + end: [*names, mark] for name, names in bearers.items() for end, mark in endings.items()}
