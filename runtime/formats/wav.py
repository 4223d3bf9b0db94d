"""Writing mono 16-bit WAV, whole or a piece at a time."""

from __future__ import annotations

import os
import struct
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..quantities import Floats
from .files import replacing

HEADER = struct.Struct("<4sI4s4sIHHIIHH4sI")
SAMPLE_BYTES = 2
FULL_SCALE = 32768
UNKNOWN_LENGTH = 0xFFFF_FFFF
"""The largest size that a header can state. Readers take it to mean "up to the end of the file"."""


def to_pcm(samples: Floats) -> bytes:
    scaled = samples * np.float32(FULL_SCALE)
    return bytes(np.rint(scaled.clip(-FULL_SCALE, FULL_SCALE - 1, out=scaled), out=scaled).astype("<i2").data)


def wav_bytes(samples: Floats, rate: int) -> bytes:
    return wav_header(rate, len(samples) * SAMPLE_BYTES) + to_pcm(samples)


def write_wav(path: Path, samples: Floats, rate: int) -> None:
    with open_output(path) as file:
        file.write(wav_bytes(samples, rate))


def stream_wav(blocks: Iterable[Floats], rate: int) -> Iterator[bytes]:
    """A WAV of unknown length. The header comes with the first block, so an early error leaves no output."""
    header = wav_header(rate, UNKNOWN_LENGTH)
    for block in blocks:
        yield header + to_pcm(block)
        header = b""
    if header:
        yield wav_header(rate, 0)


def write_wav_stream(file: BinaryIO, blocks: Iterable[Floats], rate: int) -> int:
    """Write each block as it comes, and return the number of samples."""
    writer = WavWriter(file, rate)
    for block in blocks:
        writer.write(block)
    return writer.finish()


class WavWriter:
    """Writes a WAV of unknown length. Where the file can seek, `finish` gives its header the true one."""

    def __init__(self, file: BinaryIO, rate: int) -> None:
        self._file, self._rate, self._samples = file, rate, 0
        self._start = file.tell() if file.seekable() else None

    def write(self, block: Floats) -> None:
        if len(block):
            header = b"" if self._samples else wav_header(self._rate, UNKNOWN_LENGTH)
            self._file.write(header + to_pcm(block))
            self._file.flush()
            self._samples += len(block)

    def finish(self) -> int:
        header = wav_header(self._rate, self._samples * SAMPLE_BYTES)
        if not self._samples:
            self._file.write(header)
        elif self._start is not None:
            self._file.seek(self._start)
            self._file.write(header)
            self._file.seek(0, os.SEEK_END)
        return self._samples


def open_output(path: Path) -> AbstractContextManager[BinaryIO]:
    """Open a path that the user named: a file is replaced only once whole, and a pipe or device is kept."""
    if path.exists() and not path.is_file():
        return path.open("wb")
    return replacing(path.resolve() if path.is_symlink() else path)


def wav_header(rate: int, data_bytes: int) -> bytes:
    whole, data = min(data_bytes + HEADER.size - 8, UNKNOWN_LENGTH), min(data_bytes, UNKNOWN_LENGTH)
    pcm_mono = (16, 1, 1, rate, rate * SAMPLE_BYTES, SAMPLE_BYTES, 8 * SAMPLE_BYTES)
    return HEADER.pack(b"RIFF", whole, b"WAVE", b"fmt ", *pcm_mono, b"data", data)
