"""What the commands that read text in a language have in common."""

from __future__ import annotations

import argparse
import codecs
import io
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..configs.errors import VoicewrightError

if TYPE_CHECKING:
    from ..runtime.text.language import Language


def add_language_arguments(parser: argparse.ArgumentParser, *, required: bool = True) -> None:
    parser.add_argument("--lang", required=required, help="a language code, or the folder of a language pack")
    parser.add_argument("--lexicon", type=Path, metavar="FILE", help="your own pronunciations")
    parser.add_argument(
        "--phone-table", type=Path, metavar="FILE", help="the lexicon's symbols in IPA, for another notation"
    )
    parser.add_argument(
        "--spellings", type=Path, metavar="FILE", help="words with their Latin spellings, to learn names from"
    )


def language_files(args: argparse.Namespace) -> dict[str, Any]:
    """The paths that were given, or None, by the names of their settings."""
    return {name: getattr(args, name) for name in ("lexicon", "phone_table", "spellings")}


def open_language(args: argparse.Namespace, texts: Sequence[str], *, learn: bool = True) -> Language:
    """The language that the arguments name. Without a pack, it has the phones that `texts` need."""
    from ..configs.sections.text import TextSettings
    from ..tasks.cache.languages import compile_language

    return compile_language(args.lang, TextSettings(**language_files(args)), texts=texts, learn=learn)


def input_lines() -> Iterator[str]:
    """Standard input's lines, as UTF-8 or UTF-16 whatever the locale."""
    if not hasattr(sys.stdin, "buffer"):
        yield from sys.stdin
        return
    lines = iter(sys.stdin.buffer)
    for number, line in enumerate(lines, 1):
        try:
            if number == 1 and line[:2] in (codecs.BOM_LE, codecs.BOM_BE):
                yield from io.StringIO((line + b"".join(lines)).decode("utf-16"), newline=None)
            else:
                yield line.decode("utf-8-sig")
        except UnicodeDecodeError:
            raise VoicewrightError(f"standard input:{number}: not UTF-8. Save the text as UTF-8.") from None
