"""Counting the words that a listener got wrong, in any script."""

from __future__ import annotations

import re
import unicodedata
import warnings
from collections.abc import Callable
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from ....configs.errors import VoicewrightWarning
from ....runtime.text.language import Language
from ....runtime.voicefile.archive import damaged, read_archive
from ..folder import LANGUAGE

UNSPACED = re.compile("([\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff])")
"""Thai, Lao, Burmese, Khmer, kana and Han have no spaces, so each character counts as a word."""
APOSTROPHES = "'’ʼ"

Normalizer = Callable[[str], str]


def word_errors(said: str, typed: str, normalize: Normalizer) -> tuple[int, int]:
    """The substitutions, omissions and insertions, and the number of words that were said.

    The sentence is taken as it is spoken, so `5` is `five`. So is the answer, unless it fits better as it
    stands: the front end would spell out a word that was only typed in capitals.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", VoicewrightWarning)
        spoken, readings = _words(normalize(said)), (_words(normalize(typed)), _words(typed))
    wrong = 0 if _words(typed) == _words(said) else min(Levenshtein.distance(spoken, r) for r in readings)
    return wrong, max(len(spoken), 1)


def normalizer_of(folder: Path) -> Normalizer:
    """A test of folders of sounds alone has no language, and its texts are compared as written."""
    if not (path := folder / LANGUAGE).exists():
        return str
    try:
        section = read_archive(path, mapped=False)["language"]
        section.verify()
        return Language.from_section(section).normalize
    except (KeyError, ValueError) as error:
        raise damaged(path, repr(error)) from error


def _words(text: str) -> list[str]:
    folded = unicodedata.normalize("NFKC", text).casefold().replace("i\u0307", "i")
    return UNSPACED.sub(r" \1 ", "".join(map(_plain, folded))).split()


def _plain(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Cf" or character in APOSTROPHES:
        return ""
    if category == "Nd":
        return str(unicodedata.digit(character))
    return character if category[0] in "LMN" else " "
