"""The stream of tokens, and finding one's way through a damaged one (Chowdhury 2006, section 3.4.2).

After PREAMBLE everything is a little-endian 16-bit word. Samples have 15 bits, so only a header has the
top bit set. Below that it has the parity of the length, nine bits of length and five of repetitions.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....configs.errors import VoicewrightError
from ....runtime.quantities import Samples, Seconds

MAGIC = b"VWP1"
PREAMBLE = struct.Struct("<4sH")
"""The magic and the sample rate."""
LOWEST_RATE, HIGHEST_RATE = 4000, 22050
"""At the highest, the longest token is a period of 43 Hz."""
HEADER_BIT, PARITY_SHIFT, LENGTH_SHIFT = 0x8000, 14, 5
LONGEST_TOKEN, MOST_REPETITIONS = 511, 31
NOISE_TOKEN: Seconds = 0.005
"""Half the thesis's, which leaves more of the size for the vowels."""
ZERO = 0x4000
"""The word for a sample of zero, which is also the size of full scale."""


@dataclass(frozen=True)
class Token:
    samples: Samples
    repetitions: int
    """How many elements are regenerated between it and the next token."""


@dataclass(frozen=True)
class Stream:
    tokens: Sequence[Token]
    rate: int
    repaired: int = 0
    """How many headers were damaged when it was read."""


def noise_length(rate: int) -> int:
    """The length of every unvoiced token, and of no voiced one."""
    return round(NOISE_TOKEN * rate)


def pack(stream: Stream) -> bytes:
    """The stream as the bytes of a file (Chowdhury 2006, section 3.4.2)."""
    parts = [PREAMBLE.pack(MAGIC, stream.rate)]
    for token in stream.tokens:
        words = np.clip(np.rint(token.samples * ZERO) + ZERO, 0, HEADER_BIT - 1)
        parts.append(np.append(header(len(words), token.repetitions), words).astype("<u2").tobytes())
    return b"".join(parts)


def header(length: int, repetitions: int) -> int:
    if not (0 < length <= LONGEST_TOKEN and 0 <= repetitions <= MOST_REPETITIONS):
        raise ValueError(f"no header can hold {length} samples and {repetitions} repetitions")
    return HEADER_BIT | length.bit_count() % 2 << PARITY_SHIFT | length << LENGTH_SHIFT | repetitions


def unpack(data: bytes) -> Stream:
    """Read every token. One whose header is damaged is taken to last until the next header."""
    magic, rate = PREAMBLE.unpack_from(data.ljust(PREAMBLE.size))
    if magic != MAGIC or not LOWEST_RATE <= rate <= HIGHEST_RATE:
        raise VoicewrightError("not a file of period tokens. Give one that `voicewright codec encode` wrote.")
    words = np.frombuffer(data, "<u2", (len(data) - PREAMBLE.size) // 2, PREAMBLE.size).tolist()
    tokens, repaired, at = [], 0, 0
    while at < len(words):
        end = _token_end(words, at)
        repaired += end != _stated_end(words, at) or words[at] < HEADER_BIT
        body = np.array(words[at + 1 : end][:LONGEST_TOKEN], np.int32) % HEADER_BIT
        if len(body):
            tokens.append(Token(((body - ZERO) / ZERO).astype(np.float32), words[at] & MOST_REPETITIONS))
        at = end
    return Stream(tokens, rate, repaired)


def _stated_end(words: list[int], at: int) -> int | None:
    """Where the word at `at` says that its token ends, if its parity is right and the stream is that long."""
    length = words[at] >> LENGTH_SHIFT & LONGEST_TOKEN
    sound = length > 0 and length.bit_count() % 2 == words[at] >> PARITY_SHIFT & 1
    return at + 1 + length if sound and at + 1 + length <= len(words) else None


def _is_boundary(words: list[int], at: int | None) -> bool:
    return at is not None and (at == len(words) or words[at] >= HEADER_BIT)


def _token_end(words: list[int], at: int) -> int:
    stated = _stated_end(words, at)
    marked = next((n for n in range(at + 1, len(words)) if words[n] >= HEADER_BIT), len(words))
    if stated is None or stated == marked:
        return marked
    if stated < marked:
        # Either the next header has lost its top bit, or this one's length is wrong in two bits.
        return stated if _stated_end(words, stated) == marked else marked
    # A top bit before the stated end is a damaged sample, unless a sound header is there.
    damaged_sample = _is_boundary(words, stated) and not _is_boundary(words, _stated_end(words, marked))
    return stated if damaged_sample else marked
