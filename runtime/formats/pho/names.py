"""Working out how a phone file spells its phones: by the voice's own names, in IPA or as MBROLA does."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ...linguistics.phones import PAUSE
from ...text.ipa import LETTERS_WITH, TIE
from ...text.language import Language
from ..markup import MarkupError
from .parsing import FLUSH, SILENCE, Row, warn_at
from .sampa import ALPHABETS, LENGTHENS, MRPA_ONLY, to_ipa

MAX_NAMES = 1000
SYLLABIC = "(.)\u0329"
TWO_SOUNDS = re.compile(
    rf"[ˈˌ]?(?:[{LETTERS_WITH['vowel']}]ː?[əɐɪʊʏ]\u032f?|.{TIE}.|[td][szʃʒ]|pf|.\u0329)|.+ .+"
)
"""The IPA that may be two of our phones. Any other pair, such as `sh`, is a name in another notation."""


class Reading(NamedTuple):
    phones: tuple[str, ...]
    exact: bool = True


def own_names(rows: Sequence[Row], language: Language) -> list[tuple[str, ...] | None]:
    """Each row's phones: none where it lengthens the phone before, and None where it is only a flush.

    One notation must explain the whole file, since `S` is not the same in all.
    """
    first_lines = {row.name: row.line for row in reversed(rows)}
    if len(first_lines) > MAX_NAMES:
        raise MarkupError(1, f"it names {len(first_lines)} different phones. Check that it is a phone file.")
    notations = _notations(first_lines.keys() - {SILENCE, PAUSE}, language)
    best = max(notations, key=_fit) | dict.fromkeys([SILENCE, PAUSE], Reading((PAUSE,)))
    names = sorted(first_lines, key=first_lines.__getitem__)
    for name in names:
        if name not in best and name != FLUSH:
            known = " ".join(language.phoneset.names[1:])
            raise MarkupError(
                first_lines[name], f"this voice has no phone {name[:40]!r}. Use {SILENCE} or one of: {known}"
            )
    for name in names:
        if name in best and not best[name].exact:
            nearest = " ".join(best[name].phones)
            warn_at(first_lines[name], f"this voice has no phone {name[:40]!r}, so it says {nearest!r}.")
    return [best[row.name].phones if row.name in best else None for row in rows]


def _fit(readings: dict[str, Reading]) -> tuple[int, int]:
    """How many of the names a notation explains, and how many of those exactly."""
    return len(readings), sum(reading.exact for reading in readings.values())


def _notations(names: Collection[str], language: Language) -> Iterator[dict[str, Reading]]:
    """What each notation makes of the names that it knows. Of those that fit equally, the first holds."""
    code = language.code.partition("-")[0]
    yield {name: Reading((name,)) for name in names if name in language.phoneset}

    sampa = _from_ipa({name: to_ipa(name, code) if name.isascii() else name for name in names}, language)
    alphabet = ALPHABETS.get(code, {})
    other = _from_ipa({name: alphabet[name] for name in names if name in alphabet}, language)
    if code != "en":
        yield other
    yield sampa
    if code == "en" and not MRPA_ONLY.isdisjoint(names):
        yield other | {name: Reading((PAUSE,)) for name in names if name == FLUSH}

    # Where small letters are used too, a capital is likely to mean another phone.
    has_small = any(name.islower() for name in names)
    yield {
        name: Reading(phones, exact=not has_small or name.islower() or name in language.phoneset)
        for name in names
        if (phones := _phones(language.notation.named(name), language))
    }


def _from_ipa(spellings: dict[str, str], language: Language) -> dict[str, Reading]:
    return {name: reading for name, ipa in spellings.items() if (reading := _read(ipa, language))}


def _read(ipa: str, language: Language) -> Reading | None:
    notation = language.notation
    if ipa == LENGTHENS:
        return Reading(())
    if not notation.is_ipa(ipa):
        return None
    if notation.approximated(ipa):
        ipa = re.sub(f"^{SYLLABIC}$", r"ə \1", ipa)
    phones = _phones(notation.read_ipa(ipa), language)
    if len(set(phones)) == 1 and ipa.endswith("ː"):  # A long consonant: its time is given already.
        phones = phones[:1]
    if len(phones) == 1 or (phones and TWO_SOUNDS.fullmatch(ipa)):
        return Reading(phones, exact=not notation.approximated(ipa))
    return None


def _phones(symbols: Sequence[str], language: Language) -> tuple[str, ...]:
    return tuple(symbol for symbol in symbols if symbol in language.phoneset)
