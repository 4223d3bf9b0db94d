"""The many names for silence, and names that carry their context."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...runtime.linguistics.phones import PAUSE
from ...runtime.speaking.timings import Interval

_SILENCES = frozenset(
    {"", "#", "_", "h#", "pau", "sil", "ssil", "sp", "silb", "sile", "brth"}
    | {"<eps>", "<sil>", "<p:>", "<s>", "</s>"}
)
UNKNOWN_SPEECH = ("spn", "<unk>")
"""What the Montreal Forced Aligner puts for a word that its dictionary lacks."""
ROUNDING = 0.0011
"""Seconds by which two times may differ and be the same boundary."""
_IN_CONTEXT = re.compile(r"[^-+]+-([^-+]+)\+.+")
"""HTK's `a-b+c`, with which HTS's longer names also begin."""


def phone_name(written: str) -> str:
    in_context = _IN_CONTEXT.fullmatch(written)
    name = in_context[1] if in_context else written
    return PAUSE if name.lower() in _SILENCES else name


def phone_tier(intervals: Iterable[Interval]) -> tuple[Interval, ...]:
    """Intervals under plain names, in which each gap or run of silences is one pause."""
    phones: list[Interval] = []
    for start, end, written in intervals:
        gap = [Interval(phones[-1].end, start, PAUSE)] if phones and start > phones[-1].end + ROUNDING else []
        for phone in (*gap, Interval(start, end, phone_name(written))):
            if phone.name == PAUSE and phones and phones[-1].name == PAUSE:
                phones[-1] = phones[-1]._replace(end=phone.end)
            elif phone.name != PAUSE or phone.end > phone.start:
                phones.append(phone)
    return tuple(phones)
