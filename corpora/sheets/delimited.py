"""Rows of delimited text.

The csv module lets one stray quote swallow every later line, and transcripts are full of stray quotes.
Here a cell counts as quoted only if its quote also closes where the cell ends.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

DELIMITERS = ("|", "\t", ";", ",", ":", " ")
"""In order of preference. The last two part only the name from the text."""
HEADER_LINE = 0
"""The line of a header that the file does not have as a row, such as JSON's keys."""
_MOST_LINES_IN_CELL = 20
_MOST_CELLS = 500
"""The rest of a longer row is one cell, so that a damaged file cannot take minutes to read."""
_SAMPLED_LINES = 400


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]
    """As written but for their quotes, and without empty cells at the end."""
    quoted: frozenset[int] = frozenset()
    blanks: int = 0
    """How many empty cells it ended with."""

    @property
    def width(self) -> int:
        return len(self.cells) + self.blanks

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def best_delimiter(text: str, is_name: Callable[[str], bool], choices: Sequence[str]) -> str | None:
    """The delimiter that sets a recording's name apart on the most lines."""
    lines = [line for line in text.split("\n") if line.strip()]
    sample = lines[:: len(lines) // _SAMPLED_LINES + 1]

    def named_rows(delimiter: str) -> int:
        rows = (_split(0, line, delimiter) for line in sample if delimiter in line.strip())
        return sum(any(map(is_name, row.cells[: 1 if delimiter in ": " else None])) for row in rows)

    counts = [named_rows(delimiter) for delimiter in choices]
    # Spaces are on every line, so they must do clearly better than a real delimiter.
    return next((d for d, count in zip(choices, counts, strict=True) if 2 * count > max(counts)), None)


def parse_rows(text: str, delimiter: str, is_name: Callable[[str], bool]) -> list[Row]:
    lines, rows, place = text.split("\n"), [], 0
    while place < len(lines):
        count = _lines_in_row(lines[place : place + _MOST_LINES_IN_CELL], delimiter, is_name)
        rows.append(_split(place + 1, " ".join(lines[place : place + count]), delimiter))
        place += count
    return [row for row in rows if row.cells]


def _lines_in_row(lines: Sequence[str], delimiter: str, is_name: Callable[[str], bool]) -> int:
    """More than one where a quoted cell holds line breaks, and closes before another row begins."""
    if '"' not in lines[0] or not _has_open_quote(lines[0], delimiter):
        return 1
    for count, line in enumerate(lines[1:], 2):
        first = line.partition(delimiter)[0].strip('" ')
        if delimiter in line and (is_name(first) or re.fullmatch(r"[^\s\d]+\d\S*", first)):
            break
        if not _has_open_quote(" ".join(lines[:count]), delimiter):
            return count
    return 1


def _has_open_quote(line: str, delimiter: str) -> bool:
    row = _split(0, line, delimiter)
    return any(cell.lstrip().startswith('"') and n not in row.quoted for n, cell in enumerate(row.cells))


def _split(number: int, line: str, delimiter: str) -> Row:
    cells, quoted = list[str](), set()
    line, place = line.strip() if delimiter == " " else line, 0
    while place <= len(line):
        in_prose = (
            line.startswith(" ", place)
            and len(cells) - 1 not in quoted
            and " " in "".join(cells[-1:]).strip()
        )
        is_last = len(cells) >= _MOST_CELLS
        if not in_prose and not is_last and (match := _quoted_cell(delimiter).match(line, place)):
            quoted.add(len(cells))
            cells.append(" " * line.startswith(" ", place) + re.sub(r'["\\]"', '"', match[1]))
            end = match.end()
        else:
            end = -1 if is_last or (cells and delimiter in ": ") else line.find(delimiter, place)
            end = len(line) if end < 0 else end
            cells.append(line[place:end].replace('\\"', '"'))
        place = end + 1
    width = len(cells)
    while cells and not cells[-1].strip():
        cells.pop()
    return Row(number, tuple(cells), frozenset(quoted), width - len(cells))


@cache
def _quoted_cell(delimiter: str) -> re.Pattern[str]:
    end = r'(?=$|(?<!\s")\ )' if delimiter == " " else rf" *+(?=$|{re.escape(delimiter)})"
    return re.compile(rf' *+"((?:[^"\\]|""|\\"(?!$)|\\)*+)"{end}')
