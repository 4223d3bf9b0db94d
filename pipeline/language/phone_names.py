"""What the phones of a language without a pack sound like, guessed from their names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping

from ...runtime.linguistics.phones import PAUSE, Phone, PhoneSet
from ...runtime.text import ipa
from .pack import PACKS
from .phone_list import read_phones

SAMPA = {
    **dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ɑβçðɛɱɣɥɪɲɬʎɯŋɔʋɒʁʃθʊʌʍχʏʒ", strict=True)),
    **dict(zip("@{}123456789&?", "əæʉɨøɜɾɫɐɤɵœɶʔ", strict=True)),
    **{"r\\": "ɹ", "h\\": "ɦ", "J\\": "ɟ", "t`": "ʈ", "d`": "ɖ", "n`": "ɳ", "s`": "ʂ", "z`": "ʐ", "r`": "ɽ"},
    **{"_h": "ʰ", "_d": "\u032a", "'": "ʲ", "~": "\u0303", "=": "\u0329"},
}
SPELLINGS = {
    **{"ch": "tʃ", "sh": "ʃ", "zh": "ʒ", "jh": "dʒ", "ng": "ŋ", "ny": "ɲ", "gn": "ɲ", "ll": "ʎ", "_": "ʔ"},
    **{f"{stop}h": f"{stop}ʰ" for stop in "pbtdkg"},
    **{"c~": "tʃ", "s~": "ʃ", "z~": "ʒ", "dz~": "dʒ", "t~": "c", "d~": "ɟ", "n~": "ɲ", "r~": "r̝"},
    **{"č": "tʃ", "ç": "ç", "š": "ʃ", "ş": "ʃ", "ž": "ʒ", "ñ": "ɲ", "ň": "ɲ", "ö": "ø", "ü": "y", "ä": "æ"},
}
"""Names after spelling, as Festvox's phone sets have them. A tilde after a consonant is a caron."""
SLAVIC = {"c": "ts", "ch": "x"}
"""For a set in which c with a caron is the affricate."""
ARPABET_SHARE = 0.7
"""Of a set's names, which must be ARPAbet's for the set to be read as ARPAbet."""


def guess_phoneset(names: Iterable[str]) -> PhoneSet:
    """Phones whose names are IPA, ARPAbet, SAMPA or plain letters. One that is none has no features."""
    listed = sorted(set(names) - {PAUSE})
    arpabet = _arpabet(listed)
    cased = not all(name.isupper() for name in listed if name.isalpha())
    spellings = SPELLINGS | (SLAVIC if {"c~", "č"} & set(listed) else {})
    return PhoneSet(
        Phone(name, arpabet[name].ipa, arpabet[name].features)
        if name in arpabet
        else _guess(name, spellings, cased)
        for name in listed
    )


def ipa_phoneset(names: Iterable[str]) -> PhoneSet:
    """Phones named in IPA. Names that are not IPA are left out."""
    return PhoneSet(
        Phone(name, name, found) for name in sorted(set(names)) if (found := ipa.features_of(name))
    )


def letter_phone(letter: str) -> Phone:
    """A letter as a phone, with the features of the Latin letter that it is nearest to."""
    from anyascii import anyascii

    latin = anyascii(letter).lower()
    return Phone(letter, letter, ipa.features_of(SPELLINGS.get(letter) or SPELLINGS.get(latin, latin)))


def _arpabet(names: list[str]) -> dict[str, Phone]:
    """Single letters belong to every notation, so ARPAbet is told by its two-letter vowels."""
    english, aliases = read_phones(PACKS / "en" / "phones.tsv")
    bare = {name: re.sub(r"[\d_]", "", name.lower()) for name in names}
    known = {name: aliases.get(form, [form])[0] for name, form in bare.items()}
    phones = {name: english[form] for name, form in known.items() if form in english}
    vowels = sum("vowel" in phone.features for phone in phones.values())
    others = sum(
        "vowel" in _guess(name, SPELLINGS, cased=False).features for name in names if name not in phones
    )
    return phones if len(phones) >= ARPABET_SHARE * len(names) and vowels > others else {}


def _guess(name: str, spellings: Mapping[str, str], cased: bool) -> Phone:
    bare = re.sub(r"(?<=[^\W\d_])\d+$|(?<=.)\*$|^[\"%ˈˌ]+(?=.)", "", name)
    bare = unicodedata.normalize("NFC", bare if cased else bare.lower())
    symbols = "|".join(map(re.escape, sorted(SAMPA, key=len, reverse=True)))
    sound = spellings.get(bare) or re.sub(symbols, lambda found: SAMPA[found[0]], bare).replace(":", "ː")
    features = ipa.features_of(sound) or letter_phone(bare).features
    return Phone(name, sound, features)
