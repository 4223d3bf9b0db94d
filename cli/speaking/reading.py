"""Reading text from a file or standard input as it arrives."""

from __future__ import annotations

import codecs
import io
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import cast

from ...configs.errors import VoicewrightError
from ...runtime.formats.markup.passages import check_length

STANDARD_STREAM = Path("-")
CHUNK_BYTES = 1 << 16
AS_LATIN_1 = {0xDC00 + byte: byte for byte in range(0x80, 0x100)}
"""For the bytes that are not UTF-8, which Python's "surrogateescape" sets aside."""


def name_of(path: Path) -> str:
    return "standard input" if path == STANDARD_STREAM else str(path)


def read_text(path: Path, *, pho: bool = False) -> Iterator[str]:
    """Pieces of a UTF-8 or UTF-16 text. A file is checked whole first, so that no fault is found late.

    A phone file, known by `pho` or by its name, may hold any bytes, as it may for MBROLA.
    """
    decode = _decode_pho if pho or path.suffix.lower() == ".pho" else _decode
    if path == STANDARD_STREAM:
        if sys.stdin.isatty():
            print("Type the text. A blank line ends a paragraph, and Ctrl-D ends the text.", file=sys.stderr)
        yield from decode(cast(io.BufferedReader, sys.stdin.buffer), name_of(path))
        return
    try:
        file = path.open("rb")
    except OSError as error:
        raise VoicewrightError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    with file:
        if file.seekable():
            length = 0
            for piece in decode(file, name_of(path)):
                length += len(piece)
                check_length(length, cure=f"Split {path}.")
            file.seek(0)
        yield from decode(file, name_of(path))


def _encoding(start: bytes) -> str:
    return "utf-16" if start[:2] in {codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE} else "utf-8-sig"


def _decode_pho(file: io.BufferedReader, name: str) -> Iterator[str]:
    first = file.read(CHUNK_BYTES)
    chunks, encoding = chain([first], iter(lambda: file.read(CHUNK_BYTES), b"")), _encoding(first)
    for piece in codecs.iterdecode(
        chunks, encoding, "replace" if encoding == "utf-16" else "surrogateescape"
    ):
        yield piece.translate(AS_LATIN_1)


def _decode(file: io.BufferedReader, name: str) -> Iterator[str]:
    chunk = file.read1(CHUNK_BYTES)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(_encoding(chunk))(), translate=True)
    line = 1
    while True:
        try:
            piece = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            raise _not_text(name, line + error.object.count(b"\n", 0, error.start)) from error
        if "\0" in piece:
            raise _not_text(name, line + piece.partition("\0")[0].count("\n"))
        yield piece
        if not chunk:
            return
        line += piece.count("\n")
        chunk = file.read1(CHUNK_BYTES)


def _not_text(name: str, line: int) -> VoicewrightError:
    return VoicewrightError(f"{name}:{line}: this is not UTF-8 text. Save it as plain text in UTF-8.")
