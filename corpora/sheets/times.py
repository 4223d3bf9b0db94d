"""The columns that place a take within a longer recording."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..layouts.listing import Entry
from ..manifest import Span

_START = re.compile(r"offset|(start|begin)( ?(time|s|sec|seconds))?")
_END = re.compile(r"(end|stop)( ?(time|s|sec|seconds))?")
_LENGTH = re.compile(r"duration( ?(s|sec|seconds))?")


def with_spans(entries: Sequence[Entry], rows: Sequence[Mapping[str, str]], *, offsets: bool) -> list[Entry]:
    """`rows` are the entries' cells by title, and `offsets` says that one called `offset` is NeMo's.

    Any other times count only where they part a recording among several rows. In a list of takes that are
    already cut, they tell where each once was.
    """
    titles = dict.fromkeys(title for row in rows for title in row)
    start, end, length = (next(filter(kind.fullmatch, titles), "") for kind in (_START, _END, _LENGTH))
    if not start:
        return list(entries)
    starts: dict[str, set[str]] = {}
    for entry, row in zip(entries, rows, strict=True):
        starts.setdefault(entry.name, set()).add(row.get(start, ""))
    is_offset = offsets and start == "offset"
    if not (is_offset or ((end or length) and any(len(each) > 1 for each in starts.values()))):
        return list(entries)
    return [
        _placed(entry, *(row.get(title, "") if title else "" for title in (start, end, length)))
        if starts[entry.name] != {""}
        else entry
        for entry, row in zip(entries, rows, strict=True)
    ]


def _placed(entry: Entry, start: str, end: str, length: str) -> Entry:
    try:
        return replace(entry, span=_span(start, end, length))
    except ValueError:
        return replace(entry, fault=entry.fault or "its times are not numbers. Write them in seconds.")


def _span(start: str, end: str, length: str) -> Span:
    """NeMo takes a duration of zero for the rest of the recording."""
    first = clock_seconds(start or "0")
    return first, clock_seconds(end) if end else first + (clock_seconds(length or "0") or math.inf)


def clock_seconds(written: str) -> float:
    """Seconds, with a point or a comma, or a clock's time such as 1:02.5."""
    parts = written.replace(",", ".").split(":", 2)
    return sum(float(part) * 60.0**place for place, part in enumerate(reversed(parts)))
