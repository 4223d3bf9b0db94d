"""CSV files that a spreadsheet opens in any script, and in which text stays text."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..runtime.formats.files import replacing

if TYPE_CHECKING:
    import pandas as pd

FORMULA_SIGNS = tuple("=+-@＝＋－＠")
"""A spreadsheet computes a cell that opens with one."""


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Text is always quoted, since some locales split at semicolons. None is an empty cell."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_inert, row) for row in (header, *rows))
    with replacing(path) as file:
        file.write(_encoded(text.getvalue()))


def format_csv(table: pd.DataFrame) -> bytes:
    """A table in the form that `write_csv` gives, without its index. A missing value is an empty cell."""
    texts = table.select_dtypes(exclude=["number", "bool"])
    inert = {
        name: cells.map({cell: _inert(cell) for cell in cells.unique()}) for name, cells in texts.items()
    }
    return _encoded(
        table.assign(**inert).to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\r\n")
    )


def _encoded(text: str) -> bytes:
    """Without the byte order mark, Excel reads the file in the system's code page."""
    return text.encode("utf-8-sig", errors="replace")


def _inert(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    text = cell.replace("\0", "")
    return f"'{text}" if text.lstrip().startswith(FORMULA_SIGNS) or text.startswith(("\t", "\r")) else text
