"""From the text of a phone file to its rows, by the grammar of MBROLA's parser (Parser/phonbuff.c)."""

from __future__ import annotations

import math
import re
import warnings
from typing import NamedTuple

from ....configs.errors import VoicewrightWarning
from ...quantities import Hertz, Seconds
from ..markup import MarkupError

SILENCE = "_"
FLUSH = "#"
"""A line that starts with it only empties MBROLA's buffer, until a command names another symbol."""
WORD_COMMENT = "; word "
"""Our own comment before each word's phones, which other programs ignore."""
MAX_PHONE: Seconds = 60.0
PITCHES: tuple[Hertz, Hertz] = (20.0, 2000.0)
LINE_END = r"\r{0,8}\n|\r"
"""Files that were converted more than once have several returns before each line feed."""
TEXT_END = "[\0\x1a]"
"""A NUL ends a line for a C program, and DOS closed files with Ctrl-Z."""
NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
RATIO = re.compile(rf";;\s*([TF])\s*=\s*({NUMBER})([^\s;]*)")
"""MBROLA's commands that scale all later times or frequencies."""
NEW_FLUSH = re.compile(r";;\s*FLUSH\s*(\S+)")
TIMED_FLUSH = re.compile(rf"{FLUSH}\s++\d{{1,4}}(?:\.\d*+)?(?:\s++{NUMBER}\s++{NUMBER})*+")
"""A silence in Edinburgh's MRPA notation, so it stays a row until the notation is known."""


class Row(NamedTuple):
    line: int
    name: str
    duration: Seconds
    targets: tuple[tuple[float, Hertz], ...]
    """Each place, as a share of the duration, and the pitch there. A place may lie outside the phone."""
    word: str
    """The word that it begins, if a comment names one."""


def parse_pho(text: str) -> list[Row]:
    rows, ratios, flush, word = [], {"T": 1.0, "F": 1.0}, FLUSH, ""
    doubts: dict[str, int] = {}  # Each kind of doubt, and the first line that raised it.
    for number, whole in enumerate(re.split(LINE_END, text.removeprefix("\ufeff")), 1):
        line, *unread = map(str.strip, re.split(TEXT_END, whole))
        if any(unread) and ";" not in line:
            doubts.setdefault("what follows a NUL or Ctrl-Z is left out. Save the file as UTF-8.", number)
        if command := RATIO.match(line):
            ratios[command[1]] = _size(float(command[2]), number)
            if command[3]:
                doubts.setdefault("the ratio is read only as far as it is a number. Write it as 1.2.", number)
        elif command := NEW_FLUSH.match(line):
            flush = command[1]
        elif line.startswith(WORD_COMMENT):
            word = line.removeprefix(WORD_COMMENT)
        elif line.startswith(flush) and not TIMED_FLUSH.fullmatch(line):
            continue
        elif fields := line.partition(";")[0].split(maxsplit=1):
            row = _row(number, fields[0], _numbers("".join(fields[1:]), number), ratios, word)
            targets = tuple((at, min(max(hz, PITCHES[0]), PITCHES[1])) for at, hz in row.targets)
            if targets != row.targets:
                doubts.setdefault(
                    "a pitch is held within {:g} to {:g} Hz. Check it.".format(*PITCHES), number
                )
            rows.append(row._replace(targets=targets))
            word = ""
    for doubt, number in doubts.items():
        warn_at(number, doubt)
    return rows


def warn_at(line: int, message: str) -> None:
    warnings.warn(f"Phone file line {line}: {message}", VoicewrightWarning, stacklevel=1)


def _row(line: int, name: str, values: list[float], ratios: dict[str, float], word: str) -> Row:
    if len(values) % 2 == 0:
        raise MarkupError(
            line, "give a phone, its milliseconds, then pairs of percent and hertz: a 90 50 120"
        )
    duration = _size(values[0], line) * ratios["T"] / 1000
    if duration > MAX_PHONE:
        raise MarkupError(line, f"a phone may last at most {MAX_PHONE:g} s. Shorten it.")
    pairs = zip(values[1::2], values[2::2], strict=True)
    targets = [
        (at / 100, hz * ratios["F"]) for at, hz in pairs if hz > 0
    ]  # Trackers mark no voice by 0 or -1.
    return Row(line, name, duration, tuple(sorted(targets, key=lambda target: target[0])), word)


def _numbers(written: str, line: int) -> list[float]:
    values = []
    for field in re.findall(r"[^\s(),]+", written):
        found = [float(number) for number in re.findall(NUMBER, field)]
        if re.sub(NUMBER, "", field) or not all(map(math.isfinite, found)):
            raise MarkupError(line, f"{field[:40]!r} is not a number. Correct it.")
        values += found
    return values


def _size(value: float, line: int) -> float:
    if not 0 <= value < math.inf:
        raise MarkupError(line, f"{value:g} is not a number of 0 or more. Correct it.")
    return value
