"""The International Phonetic Alphabet: its segments, and the features that each stands for."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from ..linguistics.phones import FEATURE_WEIGHTS, PhoneSet

LETTERS_WITH = {
    "vowel": "iyɨʉɯuɪʏʊᵻeøɘɵɤoəɚɛœɜɝɞʌɔæɐaɶɑɒ",
    "high": "iyɨʉɯuɪʏʊᵻ",
    "mid": "eøɘɵɤoəɚɛœɜɝɞʌɔɐ",
    "low": "æɐaɶɑɒ",
    "front": "iyɪʏeøɛœæɶ",
    "central": "ɨʉᵻɘɵəɚɜɝɞɐaʌ",
    "back": "ɯuʊɤoɔɑɒ",
    "rounded": "yʉuʏʊøɵoœɞɔɶɒwɥʍ",
    "reduced": "əɚᵻ",
    "stop": "pbtdʈɖcɟkɡqɢʔɓɗʄɠʘǀǃǂǁ",
    "fricative": "ɸβfvθðszʃʒʂʐɕʑçʝxɣχʁħʕhɦɬɮʍɧ",
    "sibilant": "szʃʒʂʐɕʑ",
    "nasal": "mɱnɳɲŋɴ",
    "lateral": "lɫɭʎʟɬɮɺǁ",
    "rhotic": "rɾɹɻɽʀʁɺɚɝ",
    "glide": "jwɥɰʋ",
    "labial": "pbɓmɱɸβfvʋwɥʍʘ",
    "dental": "θðǀ",
    "alveolar": "tdɗnszlɫrɾɹɺɬɮǃǁ",
    "postalveolar": "ʃʒɕʑɧ",
    "retroflex": "ʈɖɳʂʐɭɽɻ",
    "palatal": "cɟʄɲçʝjɥʎɕʑǂ",
    "velar": "kɡɠqɢŋɴxɣχʁʀʟɫwɰʍɧ",
    "glottal": "ʔhɦħʕ",
}
VOICELESS = "ptʈckqʔʘǀǃǂǁɸfθsʃʂɕçxχħhɬʍɧ"
LETTERS = frozenset("".join(LETTERS_WITH.values()))
DIACRITICS = {
    "ː": ("long", ""),
    "ˑ": ("long", ""),
    "ʰ": ("aspirated", ""),
    "ʱ": ("aspirated", ""),
    "ʲ": ("palatalised", ""),
    "ʷ": ("rounded", ""),
    "˞": ("rhotic", ""),
    "\u0303": ("nasalised", ""),
    "\u0306": ("reduced", ""),
    "\u0325": ("", "voiced"),
    "\u030a": ("", "voiced"),
    "\u032a": ("dental", "alveolar"),
    "\u032f": ("glide", "vowel"),
    "\u0329": ("vowel", ""),
}
"""The feature that each adds, and the one that it takes away."""
TYPED = str.maketrans({"g": "ɡ", ":": "ː", "'": "ˈ", "\u035c": "\u0361", "˦": "˥", "˨": "˩"})
LIGATURES = {"ʧ": "t͡ʃ", "ʤ": "d͡ʒ", "ʦ": "t͡s", "ʣ": "d͡z", "ʨ": "t͡ɕ", "ʥ": "d͡ʑ", "c\u0327": "ç"}
PLACES = ("labial", "dental", "alveolar", "postalveolar", "retroflex", "palatal", "velar", "glottal")
PLACE_STEP = 0.05
"""The cost of each step between places. It is small, and only settles ties between consonants."""
TIE = "\u0361"
MODIFIER = "[\u0300-\u0360\u02b0-\u02c7\u02d0-\u02e4\u1d2c-\u1d6a\u207f]"
SEGMENT = f"(?s).{MODIFIER}*(?:{TIE}.{MODIFIER}*)?"


def canonical(ipa: str) -> str:
    """One spelling for IPA that can be typed in several ways, with diacritics apart from their letters."""
    ipa = unicodedata.normalize("NFD", ipa).translate(TYPED)
    for ligature, letters in LIGATURES.items():
        ipa = ipa.replace(ligature, letters)
    return ipa


def segments(ipa: str) -> list[str]:
    """Each letter with its diacritics, and with any letter that is tied to it."""
    return re.findall(SEGMENT, canonical(ipa))


def features_of(ipa: str) -> frozenset[str]:
    """The features of one phone, which may be an affricate or a diphthong. Empty if it is not IPA."""
    spelt = canonical(ipa)
    letters = [letter for letter in spelt if letter in LETTERS]
    if not letters:
        return frozenset()
    first, last = _letter_features(letters[0]), _letter_features(letters[-1])
    features = first if "vowel" in first or "vowel" not in last else last
    if "stop" in first and "fricative" in last:
        features = (last - {"fricative", "voiced"}) | {"affricate"} | (first & {"voiced"})
    elif len(letters) > 1 and letters[0] == letters[-1]:
        features |= {"long"}
    elif len(letters) > 1 and "vowel" in features:
        features |= {"rhotic" if "rhotic" in last else "diphthong"}
    for added, removed in (DIACRITICS[mark] for mark in spelt if mark in DIACRITICS):
        if "diphthong" not in features or removed != "vowel":
            features = (features | {added}) - {removed, ""}
    return frozenset(features)


@lru_cache(1024)
def nearest_phone(ipa: str, phoneset: PhoneSet) -> str:
    """The name of the phone that sounds most like this one. Empty if it is not IPA."""
    wanted, letter = features_of(ipa), canonical(ipa)[:1]
    if not wanted or len(phoneset) < 2:
        return ""
    weights = FEATURE_WEIGHTS.items()
    return min(
        phoneset.phones[1:],
        key=lambda phone: (
            sum(weight for feature, weight in weights if (feature in wanted) != (feature in phone.features))
            + (canonical(phone.ipa)[:1] != letter)
            + PLACE_STEP * abs(_place(wanted) - _place(phone.features))
        ),
    ).name


def _place(features: frozenset[str]) -> int:
    return next((number for number, place in enumerate(PLACES) if place in features), 0)


def _letter_features(letter: str) -> set[str]:
    features = {feature for feature, letters in LETTERS_WITH.items() if letter in letters}
    return features if letter in VOICELESS else features | {"voiced"}
