"""One warning for each sound of a lexicon or a corpus that the language can only approximate."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

from ...configs.errors import VoicewrightWarning
from ...runtime.text.notation import Notation
from .allophones import Allophones, Choices, read_allophones
from .phone_list import read_phones


def approximated_in_corpus(folder: Path, phones: Sequence[str]) -> dict[str, Choices]:
    """Those of a corpus's phones that the pack in this folder lacks, and how each is read."""
    if not phones:
        return {}
    notation = Notation(*read_phones(folder / "phones.tsv"))
    allophones = Allophones(read_allophones(folder / "allophones.tsv", notation), notation)
    lacking: dict[str, Choices] = {}
    for name in phones:
        # A run of Latin letters is a slip or a word, which the take's own checks report.
        is_ipa = notation.is_ipa(name) and (len(name) == 1 or not name.isascii())
        lacking |= allophones.approximated([name], by_name=bool(notation.named(name)) or not is_ipa)
    return lacking


def warn_of_approximations(
    lexicon: Path | None, in_lexicon: Mapping[str, Choices], in_corpus: Mapping[str, Choices]
) -> None:
    for sound, choices in sorted({**in_corpus, **in_lexicon}.items()):
        source = lexicon if sound in in_lexicon else "the corpus's phones"
        reading = " or ".join(" ".join(choice) for choice in choices)
        warnings.warn(
            f"{source}: the language has no phone {sound!r}, so it is approximated as {reading}. "
            "To choose for yourself, write one of the language's phones in its place.",
            VoicewrightWarning,
            stacklevel=3,
        )
