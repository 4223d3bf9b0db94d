"""Print how words are pronounced.

Reads one word a line from standard input, and prints the word, a tab, and its phones in IPA.

Example:
  echo tomato | voicewright phonemize --lang en
"""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from ..languages import add_language_arguments, input_lines, open_language
from ..terminal import print_utf8

if TYPE_CHECKING:
    from ...runtime.linguistics.phones import PhoneSet
    from ...runtime.linguistics.utterance import Syllable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_language_arguments(parser)
    parser.add_argument("--syllables", action="store_true", help="also print syllable breaks and stress")


def run(args: argparse.Namespace) -> None:
    lines = [" ".join(line.split()) for line in input_lines()]
    language = open_language(args, lines)
    for line in lines:
        syllables = (syllable for word in language.words(line) for syllable in word.syllables)
        parts = (_in_ipa(syllable, language.phoneset, stress=args.syllables) for syllable in syllables)
        print_utf8(f"{line}\t{(' . ' if args.syllables else ' ').join(parts)}" if line else "")


def _in_ipa(syllable: Syllable, phoneset: PhoneSet, *, stress: bool) -> str:
    """A tone is joined to its vowel, since it tells words apart."""
    from ...runtime.text.rules.marks import STRESSES, TONE_MARKS

    tone = syllable.tone if syllable.tone.isdigit() else TONE_MARKS.get(syllable.tone, "")
    marks = [mark for mark, level in STRESSES.items() if stress and level == syllable.stress]
    phones = [phoneset[name] for name in syllable.phones]
    bearers = [phone for phone in phones if "vowel" in phone.features] or phones[-1:]
    return " ".join([*marks, *(phone.ipa + tone * (phone in bearers) for phone in phones)])
