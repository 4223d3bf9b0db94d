"""Speech in each of MaryTTS's audio formats, all mono and 16-bit.

A `_FILE` states its true length, by which clients time their playback. A `_STREAM` starts sooner, and cannot.
"""

from __future__ import annotations

import os
import struct
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np
from flask import Response
from werkzeug.exceptions import RequestEntityTooLarge

from ...runtime.formats.wav import SAMPLE_BYTES, UNKNOWN_LENGTH, to_pcm, wav_header
from ...runtime.quantities import Samples
from ..web.messages import stream_response

FORMATS = ("WAVE_FILE", "WAVE_STREAM", "AU_FILE", "AU_STREAM", "AIFF_FILE")
"""MaryTTS's own window plays AU_STREAM, whatever is listed. AIFF has no way to leave its length open."""
HELD_BYTES = 1 << 20
"""Half a minute at 16 kHz. A longer file waits on the disk, so memory does not grow with the text."""
MAX_FILE_BYTES = 2**31 - 64
"""Java reads a header's sizes as signed 32-bit numbers."""
AU_HEADER = struct.Struct(">4s5I")
AU_PCM_16 = 3
EXTENDED_BIAS = 16383
"""Of the exponent in the 80-bit float that holds an AIFF's sample rate."""


@dataclass(frozen=True)
class Container:
    content_type: str
    header: Callable[[int, int], bytes]
    """From the sample rate and the number of bytes that follow."""
    sample_type: str

    def encode(self, block: Samples) -> bytes:
        return np.frombuffer(to_pcm(block), "<i2").astype(self.sample_type).tobytes()


def audio_response(blocks: Iterable[Samples], rate: int, format: str) -> Response:
    name, _, delivery = format.partition("_")
    container = CONTAINERS[name]
    pieces, header = map(container.encode, blocks), partial(container.header, rate)
    if delivery == "STREAM":
        return stream_response(_streamed(pieces, header), container.content_type)
    return spooled_response(partial(_write_whole, pieces, header), container.content_type)


def spooled_response(write: Callable[[IO[bytes]], None], content_type: str) -> Response:
    """Send a file once `write` has made all of it."""
    with ExitStack() as on_error:
        spool = on_error.enter_context(SpooledTemporaryFile(HELD_BYTES))
        write(spool)
        on_error.pop_all()
    size = spool.seek(0, os.SEEK_END)
    response = stream_response(_read_back(spool), content_type)
    response.content_length = size
    return response


def _streamed(pieces: Iterator[bytes], header: Callable[[int], bytes]) -> Iterator[bytes]:
    """The header waits for the first sentence, so that an early error can still be the answer."""
    first = next(pieces, None)
    yield header(0) if first is None else header(UNKNOWN_LENGTH) + first
    yield from pieces


def _write_whole(pieces: Iterator[bytes], header: Callable[[int], bytes], file: IO[bytes]) -> None:
    start = file.write(header(0))
    for piece in pieces:
        if file.tell() - start + len(piece) > MAX_FILE_BYTES:
            message = "The speech is too long for one file. Send the text in parts, or ask for WAVE_STREAM."
            raise RequestEntityTooLarge(message)
        file.write(piece)
    size = file.tell() - start
    file.seek(0)
    file.write(header(size))


def _read_back(spool: IO[bytes]) -> Iterator[bytes]:
    with spool:
        spool.seek(0)
        yield from iter(partial(spool.read, HELD_BYTES), b"")


def _au_header(rate: int, data_bytes: int) -> bytes:
    return AU_HEADER.pack(b".snd", AU_HEADER.size, data_bytes, AU_PCM_16, rate, 1)


def _aiff_header(rate: int, data_bytes: int) -> bytes:
    exponent = rate.bit_length() - 1
    extended_rate = EXTENDED_BIAS + exponent, rate << (63 - exponent)
    common = struct.pack(">HIHHQ", 1, data_bytes // SAMPLE_BYTES, 8 * SAMPLE_BYTES, *extended_rate)
    sound = struct.pack(">4s3I", b"SSND", data_bytes + 8, 0, 0)
    chunks = struct.pack(">4s4sI", b"AIFF", b"COMM", len(common)) + common + sound
    return struct.pack(">4sI", b"FORM", len(chunks) + data_bytes) + chunks


CONTAINERS = {
    "WAVE": Container("audio/x-wav", wav_header, "<i2"),
    "AU": Container("audio/basic", _au_header, ">i2"),
    "AIFF": Container("audio/x-aiff", _aiff_header, ">i2"),
}
