"""A sheet's rows as entries, with delimiters that were part of the text put back."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..layouts.diphones import carrier_entry
from ..layouts.listing import Entry
from ..text.cleaning import clean_text
from .columns import Columns, alike, find_columns, name_column, titles_of
from .delimited import HEADER_LINE, Row
from .prose import with_prose_joined
from .times import with_spans
from .workbook import REFORMATTED

_COMMENT = re.compile(r"\s*(#|;|//\s)")
_FORMULA_ERROR = re.compile(r"#(NAME\?|REF!|VALUE!|N/A|DIV/0!|ERROR!)")


def sheet_entries(
    rows: Sequence[Row], delimiter: str, is_name: Callable[[str], bool], *, source: str, text_column: int
) -> tuple[list[Entry], list[str]]:
    """The entries, and notes. A workbook has no delimiter."""
    rows, doubtful = with_prose_joined(rows, delimiter, is_name)
    name = name_column([row for row in rows if row.line != HEADER_LINE or titles_of(row)], is_name)
    if name is None:
        return [], []
    rows = [row for row in rows if not _is_comment(row, name, delimiter, is_name)]
    named = [row for row in rows if row.line != HEADER_LINE and is_name(row.cell(name))]
    if not named:
        return [], []
    above = [row for row in rows if row.line < named[0].line and not _is_like(row, named[0], name)]
    header = next((row for row in reversed(above) if titles_of(row)), None)
    titles = titles_of(header) if header else ()
    columns = find_columns(named, name, titles, chosen=text_column, source=source)
    skipped = {row.cells for row in above}
    rows = [row for row in rows if row.cells not in skipped]
    fitted = [_fitted(row, columns, delimiter) for row in rows]
    entries = [_entry(row, fit, columns, source) for row, fit in zip(rows, fitted, strict=True)]
    notes = [_doubt(entry) for row, entry in zip(rows, entries, strict=True) if row.line in doubtful]
    cells = [dict(zip(titles, map(str.strip, fit.cells), strict=False)) if fit else {} for fit in fitted]
    return with_spans(entries, cells, offsets=bool(header and header.line == HEADER_LINE)), notes


def _doubt(entry: Entry) -> str:
    return (
        f"{entry.origin}: it is unclear where the text ends, so it was read as {entry.text[:200]!r}. "
        "If that is wrong, put it in double quotes."
    )


def _is_comment(row: Row, name: int, delimiter: str, is_name: Callable[[str], bool]) -> bool:
    first = row.cells[0]
    marked = _COMMENT.match(first) or (delimiter == ";" and not first)
    return bool(marked and not titles_of(row) and not (name and is_name(row.cell(name))))


def _is_like(row: Row, model: Row, name: int) -> bool:
    """Whether a row above the first recording is one that lacks its audio, and no title or header."""
    cell, known = row.cell(name).strip(), model.cell(name).strip()
    digits, spaces = ([bool(re.search(sign, text)) for text in (cell, known)] for sign in (r"\d", r"\s"))
    return (
        row.line != HEADER_LINE
        and len(row.cells) > 1
        and bool(cell)
        and digits[0] == digits[1]
        and spaces[0] <= spaces[1]
        and (digits[0] or not titles_of(row))
    )


def _entry(row: Row, fitted: Row | None, columns: Columns, source: str) -> Entry:
    origin = f"{source}:{row.line}"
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
