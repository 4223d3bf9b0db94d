"""A sheet's rows as entries, with delimiters that were part of the text put back."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..layouts.diphones import carrier_entry
from ..layouts.listing import Entry
from ..text.cleaning import clean_text
from .columns import HEADER_ROWS, Columns, alike, find_columns, name_column, titles_of
from .delimited import Row
from .workbook import REFORMATTED

_COMMENT = re.compile(r"\s*(#|;|//\s)")
_FORMULA_ERROR = re.compile(r"#(NAME\?|REF!|VALUE!|N/A|DIV/0!|ERROR!)")


def sheet_entries(
    rows: Sequence[Row], delimiter: str, is_name: Callable[[str], bool], *, source: str, text_column: int
) -> tuple[list[Entry], list[str]]:
    """The entries, and notes. A workbook has no delimiter."""
    rows = _with_prose_joined(rows, delimiter, is_name)
    name = name_column(rows, is_name)
    if name is None:
        return [], []
    rows = [row for row in rows if not _is_comment(row, name, delimiter, is_name)]
    named = [row for row in rows if is_name(row.cell(name))]
    if not named:
        return [], []
    above = [row for row in rows if row.line < named[0].line and not _is_like(row, named[0], name)]
    header = next((row for row in reversed(above) if titles_of(row)), None)
    columns = find_columns(
        named, name, titles_of(header) if header else (), chosen=text_column, source=source
    )
    skipped = {row.cells for row in above}
    entries = [_entry(row, columns, delimiter, source) for row in rows if row.cells not in skipped]
    return entries, []


def _with_prose_joined(rows: Sequence[Row], delimiter: str, is_name: Callable[[str], bool]) -> Sequence[Row]:
    """A comma or semicolon with a space after it is punctuation, unless the sheet spaces them all."""
    if delimiter not in (",", ";"):
        return rows
    header = next((row for row in rows[:HEADER_ROWS] if titles_of(row)), None)
    if header and header.cells[-1].startswith(" "):
        return rows
    split = [row for row in rows if len(row.cells) > 1 and any(map(is_name, row.cells))]
    if 10 * sum(row.cells[1].startswith(" ") for row in split) <= 9 * len(split):
        return [_joined(row, delimiter, is_name, first=1) for row in rows]
    # The narrowest row has no punctuation, or else the sheet is in doubt and will be found so.
    return (
        [_joined(row, delimiter, is_name, first=2) for row in rows]
        if any(len(row.cells) == 2 for row in split)
        else rows
    )


def _joined(row: Row, delimiter: str, is_name: Callable[[str], bool], *, first: int) -> Row:
    cells, quoted = list[str](), set()
    for column, cell in enumerate(row.cells):
        is_prose = column >= first and column not in row.quoted and cell.startswith((" ", '" ', "' "))
        if column - 1 in row.quoted and not re.search(r"[^\W\d]", cell):
            is_prose = False
        if is_prose and (len(cells) > 1 or not is_name(cells[0])):
            cells[-1] = (f'"{cells[-1]}"' if column - 1 in row.quoted else cells[-1]) + delimiter + cell
        else:
            quoted |= {len(cells)} if column in row.quoted else set()
            cells.append(cell)
    return Row(row.line, tuple(cells), frozenset(quoted))


def _is_comment(row: Row, name: int, delimiter: str, is_name: Callable[[str], bool]) -> bool:
    first = row.cells[0]
    marked = _COMMENT.match(first) or (delimiter == ";" and not first)
    return bool(marked and not titles_of(row) and not (name and is_name(row.cell(name))))


def _is_like(row: Row, model: Row, name: int) -> bool:
    """Whether a row above the first recording is one that lacks its audio, and no title or header."""
    cell, known = row.cell(name).strip(), model.cell(name).strip()
    digits, spaces = ([bool(re.search(sign, text)) for text in (cell, known)] for sign in (r"\d", r"\s"))
    return (
        len(row.cells) > 1
        and bool(cell)
        and digits[0] == digits[1]
        and spaces[0] <= spaces[1]
        and (digits[0] or not titles_of(row))
    )


def _entry(row: Row, columns: Columns, delimiter: str, source: str) -> Entry:
    origin = f"{source}:{row.line}"
    fitted = _fitted(row, columns, delimiter)
    name = clean_text((fitted or row).cell(columns.name)).strip("\"'")
    if fitted is None:
        fault = (
            f"{len(row.cells)} columns, where other rows have {columns.width}. Put the text in double quotes."
        )
        return Entry(name, origin, fault=fault)
    by_title = dict(zip(columns.titles, map(clean_text, fitted.cells), strict=False))
    text = clean_text(fitted.cell(columns.text))
    if not text and columns.written is not None:
        text = clean_text(fitted.cell(columns.written))
    if by_title.get("targets"):
        return replace(
            carrier_entry(name, origin, by_title.get("phones", ""), by_title["targets"].split()), text=text
        )
    if text == REFORMATTED or _FORMULA_ERROR.fullmatch(text):
        fault = "the spreadsheet took the text for a date or formula. Format the cell as text, and retype it."
        return Entry(name, origin, fault=fault)
    if not name:
        return Entry(
            f"line {row.line}", origin, fault="this row names no recording. Fill in its name, or remove it."
        )
    speaker = "" if columns.speaker is None else clean_text(fitted.cell(columns.speaker))
    return Entry(name, origin, text, speaker=speaker)


def _fitted(row: Row, columns: Columns, delimiter: str) -> Row | None:
    """The row with any surplus cells joined to its text. None if they could be something else."""
    surplus = len(row.cells) - columns.width
    if surplus <= 0 or (columns.text in row.quoted and columns.text >= columns.name):
        return row
    first = min(columns.text, columns.text if columns.written is None else columns.written)
    pieces = row.cells[first : columns.text + surplus + 1]
    halves = [delimiter.join(half) for half in (pieces[: len(pieces) // 2], pieces[len(pieces) // 2 :])]
    if len(pieces) % 2 == 0 and delimiter in "|\t" and alike(*halves):
        texts = halves[-(columns.text - first + 1) :]
    elif columns.written is None and delimiter not in ("", "\t"):
        texts = [delimiter.join(pieces)]
    else:
        return None
    return Row(row.line, (*row.cells[:first], *texts, *row.cells[columns.text + surplus + 1 :]))
