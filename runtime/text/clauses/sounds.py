"""What eSpeak NG writes, as phones in IPA with their stress and tone."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from .. import espeak, ipa

TONAL = ("vi", "cmn", "yue", "hak", "th", "shn")
"""The languages to whose syllables eSpeak NG gives tones."""
TONE_NUMBERS = {
    "vi": {"7": "1"},
    "cmn": {"55": "1", "35": "2", "214": "3", "21": "3", "51": "4", "53": "4"}
    | dict.fromkeys(("11", "22", "33", "44"), "5"),
}
"""The usual number of each tone that eSpeak NG names otherwise."""
UNMARKED_TONE = {"vi": "1"}
THREE = "ɜ"
"""eSpeak NG's IPA for a tone whose name starts with 3, since that is also its name for this vowel."""
OWN_NAMES = {
    "cmn": {"i.": "ɨ", "o-": "ɤ", "ŋ-": "ŋ"},
    "vi": {"e-": "æ"},
    "ko": {"q-": "k͈", "t-": "t͈", "p-": "p͈", "s-": "s͈"},
    "ky": {"l-": "ɫ"},
    "ml": {"r.": "ɻ"},
}
NAMES = {"s.": "ʂ", "z.": "ʐ", "ts.": "ʈʂ", "ts.h": "ʈʂʰ", "r.": "ɽ", "n^": "ɲ", "ᵐ": "m", "ⁿ": "n", "ᵑ": "ŋ"}
LETTERS = str.maketrans(dict(zip("ANSXZεΦ^[#?.", "ɑŋʃχʒɛɸʲ\u032a\u0325ˀˤ", strict=True)))
"""Where eSpeak NG knows no IPA for a phone, it writes its own name. These three tables put that into IPA."""
ASPIRATED = r"(?<=[ptksʃɕ])h$"
VARIANT = r'[\d"_-]|(?<=ɪ)\^'
"""Marks a variant that tells no words apart, such as an unstressed one."""
REMEMBERED_TEXTS = 8192


class Sound(NamedTuple):
    name: str
    former: str
    """Its name in voices made by 0.1.0, which kept no tone but THREE, as a part of the name."""
    stress: str = ""
    tone: str = ""
    opens_word: bool = False
    borrowed: bool = False
    """Whether it was read by another language's rules."""

    @property
    def toneless_former(self) -> str:
        return self.former.removesuffix(THREE) if self.tone else self.former


Sounds = tuple[Sound, ...]


def read_sounds(text: str, code: str) -> Sounds:
    """The sounds of a text, however many clauses it has."""
    language = espeak.language_of(code)
    text = re.sub(r"(?<=\d) (?=\d)", "  ", text)  # One space would make thousands of two numbers.
    found = list(_parse(espeak.transcribe(text, code), language))
    if language == "cmn":  # Its IPA has only the first digit of a tone, which is 5 for two of them.
        whole = espeak.transcribe(text, code, ipa=False)
        tones = iter(re.findall(r"\d{2,3}(?!\S)", whole))
        found = [sound._replace(tone=next(tones, "")) if sound.tone else sound for sound in found]
    return tuple(_numbered(found, language) if language in TONAL else found)


sounds_alone = lru_cache(REMEMBERED_TEXTS)(read_sounds)
"""For words and other short texts, which come again."""


def has_tones(code: str) -> bool:
    return espeak.language_of(code) in TONAL


def names_of(sounds: Sequence[Sound]) -> tuple[str, ...]:
    return tuple(sound.name for sound in sounds)


def _phones(written: str, language: str) -> Iterator[tuple[str, bool, bool]]:
    """Each phone as written, whether it opens a word, and whether it is borrowed."""
    borrowed, opens = False, True
    for part in re.findall(r"\([^)]*\)| |[ˈˌ]*[^\s(ˈˌ]+", written):
        if part[0] == "(":
            # The first bracket names the lender, and the next need not name the language by its code.
            borrowed = part[1:-1].partition("-")[0] != language and (not borrowed or part == "(en)")
        elif part == " ":
            opens = True
        else:
            yield part, opens, borrowed
            opens = False


def _parse(written: str, language: str) -> Iterator[Sound]:
    for phone, opens, borrowed in _phones(re.sub(r"\s+([ʲʰː])", r"\1", written), language):
        name, former, stress, tone = _read_phone(phone, language)
        if name:
            yield Sound(name, former, stress, tone, opens, borrowed)


@lru_cache(REMEMBERED_TEXTS)
def _read_phone(written: str, language: str) -> tuple[str, str, str, str]:
    """Its name, which is empty if it is no sound, its former name, its stress and its tone."""
    bare = written.lstrip("ˈˌ")
    former, stress, tone = re.sub(r'[\d"^_?.-]', "", bare), written[: written != bare], ""
    if language in TONAL and (toned := re.fullmatch(rf"(.+?)([\d{THREE}])", bare)):
        bare, tone = toned[1], toned[2].replace(THREE, "3")
    name = OWN_NAMES.get(language, {}).get(bare) or NAMES.get(bare)
    name = name or re.sub(ASPIRATED, "ʰ", re.sub(VARIANT, "", bare).translate(LETTERS))
    return name if ipa.features_of(name) else "", former, stress, tone


def _numbered(sounds: Sequence[Sound], language: str) -> Iterator[Sound]:
    numbers, unmarked = TONE_NUMBERS.get(language, {}), UNMARKED_TONE.get(language, "")
    for sound in sounds:
        if sound.tone:
            yield sound._replace(tone=numbers.get(sound.tone, sound.tone[0]))
        elif unmarked and not sound.borrowed and "vowel" in ipa.features_of(sound.name):
            yield sound._replace(tone=unmarked)
        else:
            yield sound
