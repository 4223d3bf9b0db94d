"""Transcripts that are written in IPA. Once recognised, they stand between slashes."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...runtime.linguistics.utterance import PUNCTUATION
from ...runtime.text import ipa

_ONLY_IN_IPA = re.compile("[ˈˌːɐɑɒɕɚɜɝɡɪɫɹɾʀʁʂʌʎʐʑ\u0361]")
"""Not ə, ɛ, ɔ, ŋ, ɲ, ʃ, ʊ, ʔ and their like, with which many languages are spelt."""
_NEVER_IN_IPA = re.compile("[A-Z]")
_STRESS = re.compile("[ˈˌ]")
_LOWER_CASE_SHARE = 0.9
_SINGLE_SHARE = 0.7
"""Of a text's parts. With more of them single sounds, its spaces part phones and not words."""
_MARKS = {mark: mark for mark in ",;.?!"} | dict.fromkeys(":—–…()‖", ";")
_GAP = r"\s,;:.?!—–…()‖|#_/\[\]\"«»¡¿"
_WORD = re.compile(rf"((?:[^{_GAP}]|[.:](?=[^{_GAP}]))+)([{_GAP}]*)")
"""Within a word, a dot parts syllables and a colon is length."""


def are_ipa(texts: Sequence[str]) -> list[bool]:
    """Which texts are IPA. A short one may have no sign of its own, so the corpus is taken as a whole."""
    possible = [bool(text) and not _NEVER_IN_IPA.search(text) for text in texts]
    marked = [fits and bool(_ONLY_IN_IPA.search(text)) for fits, text in zip(possible, texts, strict=True)]
    written = sum(map(bool, texts))
    if 2 * sum(marked) > written and sum(possible) >= _LOWER_CASE_SHARE * written:
        return possible
    return [
        sure and 3 * len(_STRESS.findall(t)) >= len(t.split()) for sure, t in zip(marked, texts, strict=True)
    ]


def between_slashes(text: str) -> str:
    return f"/{text.strip('/[] ')}/"


def ipa_of(text: str) -> str:
    """What stands between a transcript's slashes, or nothing if it is ordinary text."""
    return text[1:-1] if text.startswith("/") and text.endswith("/") else ""


def ipa_words(text: str) -> list[tuple[str, str]]:
    """Each word, and the punctuation after it. Where spaces part the phones, a bar or # parts the words."""
    parts = [part.strip("ˈˌ") for part in text.split()]
    single = sum(len(ipa.segments(part)) <= 1 for part in parts)
    if len(parts) > 2 and single > _SINGLE_SHARE * len(parts):
        text = re.sub(r"(?<![,;:.?!]) ", "", text)
    words: list[tuple[str, str]] = []
    for word, gap in _WORD.findall(text):
        marks = (_MARKS[mark] for mark in gap if mark in _MARKS)
        words.append((word, max(marks, key=PUNCTUATION.index, default="")))
    return words
