"""Finding out what eSpeak NG cannot read. It never says: it is silent, or it names the character instead."""

from __future__ import annotations

from functools import cache, lru_cache
from itertools import takewhile

from .. import espeak
from .sounds import REMEMBERED_TEXTS, Sounds, names_of, sounds_alone

STRANGERS = "\u16a0\ua000\u2d00"
"""Letters of scripts that no language reads. Each is said as "letter" and its code, which starts unlike."""
LONG_NAME = 7
"""Sounds. A letter with as many is being described, as in "Cyrillic pe"."""
LONGEST_NUMBER = 24
"""Characters. eSpeak NG drops the end of a number not much longer."""
MINUS_WORDS = {
    **dict.fromkeys(("de", "pl", "da", "sl", "hr", "bs", "lt"), "minus"),
    **dict.fromkeys(("ru", "bg", "mk"), "минус"),
    **dict.fromkeys(("es", "pt"), "menos"),
    **{"fr": "moins", "it": "meno", "ca": "menys", "cmn": "负", "yue": "負", "ja": "マイナス"},
    **{"ko": "마이너스", "ar": "سالب", "fa": "منفی", "he": "מינוס"},
}
"""For languages in which eSpeak NG drops a minus sign, always or before some numbers."""


@lru_cache(REMEMBERED_TEXTS)
def is_unreadable(text: str, code: str) -> bool:
    """Whether a character of it is said as "Chinese letter" or the like, or by its code."""
    name = _word_for_letter(code)
    return _holds(sounds_alone(text, code), name) and any(
        _holds(sounds_alone(character, code), name) for character in text if not character.isascii()
    )


@lru_cache(REMEMBERED_TEXTS)
def is_spelled_out(word: str, code: str) -> bool:
    """Whether it is said as descriptions of its letters, as a word in another alphabet is."""
    if len(word) < 2 or len(sounds_alone(word, code)) < len(word) + LONG_NAME - 1 or word.isupper():
        return False
    letters = (names_of(sounds_alone(c, code)) for c in word if not c.isascii())
    return any(len(name) >= LONG_NAME and _holds(sounds_alone(word, code), name) for name in letters)


@lru_cache(REMEMBERED_TEXTS)
def says_every_digit(number: str, code: str) -> bool:
    """Whether a change to any one digit would be heard, and so would the loss of a decimal point."""
    if len(number) > LONGEST_NUMBER:
        return False
    changes = {".": " ", ",": " ", "2": "3"}
    others = (
        number[:place] + changes.get(c, "2") + number[place + 1 :]
        for place, c in enumerate(number)
        if c != ":"
    )
    whole, point, decimals = number.replace(",", ".").rpartition(".")
    pointless = [f"{number[: len(whole)]} {' '.join(decimals)}"] if point else []
    return _said(number, code) not in (_said(other, code) for other in (*others, *pointless))


def sounds_of_sign(before: str, sign: str, after: str, code: str) -> Sounds:
    """What a sign adds to the text around it. Nothing, if it is passed over."""
    sounds, without = sounds_alone(before + sign + after, code), sounds_alone(f"{before} {after}", code)
    start = len(_shared_start(sounds, without))
    return sounds[start : start + max(len(sounds) - len(without), 0)]


def minus_before(number: str, code: str) -> str:
    """What to write directly before a number, so that it is said to be negative. Empty if nothing will do."""
    if word := MINUS_WORDS.get(espeak.language_of(code)):
        return f"{word} "
    usual = names_of(sounds_of_sign("", "-", "5", code))
    if usual and names_of(sounds_alone(f"-{number}", code))[: len(usual)] == usual:
        return "-"
    sounds = sounds_of_sign("", "−", number, code)
    return "−" if sounds and not sounds[0].borrowed and not is_unreadable("−", code) else ""


def has_dotted_ordinals(code: str) -> bool:
    return not _holds(sounds_alone("1. a", code), names_of(sounds_alone("1 a", code))[:-1])


@cache
def _word_for_letter(code: str) -> tuple[str, ...]:
    return _shared_start(*(sounds_alone(letter, code) for letter in STRANGERS))


def _shared_start(*readings: Sounds) -> tuple[str, ...]:
    columns = zip(*map(names_of, readings), strict=False)
    return tuple(names[0] for names in takewhile(lambda names: len(set(names)) == 1, columns))


def _said(text: str, code: str) -> list[tuple[str, str]]:
    return [(sound.name, sound.tone) for sound in sounds_alone(text, code)]


def _holds(sounds: Sounds, part: tuple[str, ...]) -> bool:
    return bool(part) and f" {' '.join(part)} " in f" {' '.join(names_of(sounds))} "
