"""Speech in the formats of OpenAI's protocol, encoded as it is spoken."""

from __future__ import annotations

import gc
import io
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import IO, cast

import av
import numpy as np
import soundfile
import soxr

from ...runtime.quantities import Samples

MP3_RATES = (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000)
"""Hertz. AAC has them too."""
OPUS_RATES = (8000, 12000, 16000, 24000, 48000)
STREAMS_BETWEEN_COLLECTIONS = 32
"""PyAV leaves an encoder's buffers in a cycle. Python, blind to their size, lets them pile up."""
_streams = itertools.count(1)


@dataclass(frozen=True)
class Codec:
    content_type: str
    container: str
    encoder: str
    rates: tuple[int, ...]
    bit_rate: int
    """Bits a second: enough that mono speech loses nothing audible."""

    def rate_for(self, rate: int) -> int:
        """The lowest that keeps the voice's whole band."""
        return next((allowed for allowed in self.rates if allowed >= rate), self.rates[-1])


CODECS = {
    "mp3": Codec("audio/mpeg", "mp3", "libmp3lame", MP3_RATES, 64_000),
    "opus": Codec("audio/ogg", "ogg", "libopus", OPUS_RATES, 48_000),
    "aac": Codec("audio/aac", "adts", "aac", MP3_RATES, 64_000),
}


def resampled(blocks: Iterable[Samples], rate: int, new_rate: int) -> Iterator[Samples]:
    if rate == new_rate:
        yield from blocks
        return
    stream = soxr.ResampleStream(rate, new_rate, 1)
    yield from map(stream.resample_chunk, blocks)
    yield stream.resample_chunk(np.zeros(0, np.float32), last=True)


def compressed(blocks: Iterable[Samples], rate: int, codec: Codec) -> Iterator[bytes]:
    """A piece of the stream for each block. None of these formats states its length."""
    if next(_streams) % STREAMS_BETWEEN_COLLECTIONS == 0:
        gc.collect()
    new_rate, pipe, written = codec.rate_for(rate), _Pipe(), 0
    with av.open(pipe, "w", codec.container, options={"flush_packets": "1"}) as container:
        added = container.add_stream(
            codec.encoder, new_rate, options={"b": str(codec.bit_rate)}, layout="mono"
        )
        stream = cast("av.AudioStream", added)
        for block in filter(len, resampled(blocks, rate, new_rate)):
            frame = av.AudioFrame.from_ndarray(np.clip(block, -1, 1)[None], "flt", "mono")
            frame.sample_rate, frame.pts = new_rate, written
            written += len(block)
            container.mux(stream.encode(frame))
            yield pipe.drain()
        container.mux(stream.encode(None))
    yield pipe.drain()


def write_flac(file: IO[bytes], blocks: Iterable[Samples], rate: int) -> None:
    """Its header holds the length, so the file must be able to seek."""
    with soundfile.SoundFile(file, "w", rate, 1, "PCM_16", format="FLAC") as flac:
        for block in blocks:
            flac.write(np.clip(block, -1, 1))


class _Pipe(io.RawIOBase):
    """It cannot seek, so a muxer never goes back to what has been sent."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def writable(self) -> bool:
        return True

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self._pieces.append(bytes(data))
        return len(data)

    def drain(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)
