"""The two formats that end in .lab: Festival's and HTK's."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import PureWindowsPath

from ...configs.errors import VoicewrightError
from ...runtime.speaking.timings import Interval
from ..limits import MAX_SESSION
from ..text.cleaning import clean_text
from .tiers import Labels

MASTER_MARK = "#!MLF!#"
_HTK_UNITS = 10_000_000
"""In a second."""
_NUMBER = r"(-?\d+(?:[.,]\d*)?(?:[eE][-+]?\d+)?)"
_ROW = re.compile(rf"{_NUMBER}\s+{_NUMBER}(?:\s+([^\s;]+)|\s*$)")
_COLOUR = 125
"""The middle column, a display colour that every reader ignores."""


def format_lab(labels: Labels) -> str:
    """Festival's form: a header, then the end time and name of each phone."""
    rows = (f"{phone.end:.5f} {_COLOUR} {'_'.join(phone.name.split())}\n" for phone in labels.phones)
    return "separator ;\nnfields 1\n#\n" + "".join(rows)


def holds_labels(text: str) -> bool:
    """Whether a .lab file holds times. The Montreal Forced Aligner uses the same ending for transcripts."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    timed = sum(bool(_ROW.match(line)) for line in lines)
    return ("#" in lines and timed > 0) or timed > max(1, len(lines) / 2)


def parse_lab(text: str, name: str) -> Labels:
    """Festival's `end colour name`, or `start end name` in seconds or in HTK's units."""
    lines = [line.strip() for line in text.split("\n")]
    header = lines.index("#") + 1 if "#" in lines else 0
    rows = [
        _row(line, f"{name}:{number}") for number, line in enumerate(lines, 1) if number > header and line
    ]
    if header or (len(rows) > 1 and len({second for _, second, _ in rows}) == 1):
        ends = [0.0, *(end for end, _, _ in rows)]
        return Labels(
            tuple(Interval(start, end, phone) for start, (end, _, phone) in zip(ends, rows, strict=False))
        )
    unit = _HTK_UNITS if rows and rows[-1].end > MAX_SESSION else 1
    return Labels(
        tuple(Interval(start / unit, end / unit, phone) for start, end, phone in _joined_states(rows))
    )


def split_master(text: str) -> Iterator[tuple[str, str]]:
    """The stem and the lines of each part of an HTK master label file."""
    stem, lines = "", list[str]()
    for line in map(str.strip, text.split("\n")):
        if line.startswith('"'):
            stem, lines = PureWindowsPath(line.strip('"')).stem, []
        elif line == "." and stem:
            yield stem, "\n".join(lines)
            stem = ""
        else:
            lines.append(line)


def _row(line: str, origin: str) -> Interval:
    match = _ROW.match(line)
    if match is None:
        raise VoicewrightError(f"{origin}: not two numbers and a phone: {line[:40]!r}. Correct the line.")
    first, second = (float(number.replace(",", ".")) for number in match.group(1, 2))
    return Interval(first, second, clean_text(match[3] or ""))


def _joined_states(rows: Sequence[Interval]) -> list[Interval]:
    """HTS can label each state of a phone, from [2] to [6]."""
    phones: list[Interval] = []
    for row in rows:
        if phones and re.search(r"\[[3-9]\]$", row.name):
            phones[-1] = phones[-1]._replace(end=row.end)
        else:
            phones.append(row._replace(name=row.name.removesuffix("[2]")))
    return phones
