"""Which of a lexicon's words must be looked for in the text itself, since no token would be spelt so."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

from ...configs.errors import VoicewrightWarning
from ...runtime.text.headwords import runs_of
from ...runtime.text.language import Language

PUNCTUATION = frozenset({"", *".,;:!?'\"-"})
"""An entry for one of these would be said in every sentence."""
DICTIONARY_WORDS = 3000
"""A larger lexicon has `st` and `km` because it has every word, and not to overrule how they are read."""
SETTINGS = ("{}", "2 {}", "{} Smith", "Elm {}")
"""Where a pack may take a word for an abbreviation: alone, after a number, and beside a name."""


def is_plain(word: str) -> bool:
    """Whether it is letters, with at most apostrophes among them."""
    return all(part.isalpha() or (len(runs_of(f"a{part}")) == 1 and part) for part in word.split("'"))


def find_headwords(words: Mapping[str, str], language: Language, meta: Mapping[str, Any]) -> dict[str, str]:
    """Those that the tokenizer would miss. `words` gives the lexicon's word for each written form."""
    found = {
        written: word for written, word in words.items() if word not in PUNCTUATION and not is_plain(word)
    }
    if len(words) > DICTIONARY_WORDS or not language.letters:
        return found
    dotted = {abbreviation.lower() for abbreviation in meta["abbreviations"]}
    for written, word in words.items():
        # Letters and function words are left to the pack, which reads them by their context.
        if len(word) > 1 and is_plain(word) and word not in meta["classes"]:
            found |= {written: word} if _is_rewritten(written, word, language) else {}
            if f"{word}." in dotted:
                found.setdefault(f"{written}.", word)
    return found


def _is_rewritten(written: str, word: str, language: Language) -> bool:
    with warnings.catch_warnings(action="ignore", category=VoicewrightWarning):
        return any(word not in language.normalize(setting.format(written)).split() for setting in SETTINGS)
