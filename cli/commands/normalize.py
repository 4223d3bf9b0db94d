"""Write text out as it is spoken.

Reads standard input and prints its words, line for line, with numbers and abbreviations in full.

Example:
  echo 'Dr. Lee paid $5 on 3 May.' | voicewright normalize --lang en
"""

from __future__ import annotations

import argparse

from ..languages import add_language_arguments, input_lines, open_language
from ..terminal import print_utf8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_language_arguments(parser)
    parser.add_argument("--caller", action="store_true", help="read each line as `say --caller` does")


def run(args: argparse.Namespace) -> None:
    lines = list(input_lines())
    language = open_language(args, lines, learn=False)
    for line in lines:
        print_utf8(language.normalize(language.spans(line, caller=args.caller)))
