"""Where a format fits the text, and would yet say something other than what is written.

Passing a format over loses nothing, since what none takes is read number by number and sign by sign.
These hold for every pack, and for the tables in voices that were built before them.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from .marks import MINUS
from .numbers import MAX_DIGITS, Numbers
from .slots import LEAST_DIGITS, SLOT, Format

NOT_A_PHONE = r"[1-9]\d*0-\d+00|[1-9]\d*00000|[^.]*\.\d+|.*\.\d{3}|(?:(?:1[5-9]|20)\d\d ?)+"
"""A range, a round sum, numbers with a point, and a list of years."""
CASE_MATTERS = r"M[a-z]|m[A-Z]|[A-Z]b"
"""Symbols that name another unit in another case: Mg is not mg, nor Mb MB."""
ARITHMETIC = (*"=×÷+*^", MINUS)
MAX_SPAN = 50
"""Years. 1990-95 is a span of them, and 2024-03 is not."""
REACH = 24
"""Characters either side of a match that may bear on it."""


def misreads(row: Format, found: re.Match[str], numbers: Numbers, magnitudes: Collection[str]) -> bool:
    start, end = found.span()
    before, after = found.string[max(start - REACH, 0) : start], found.string[end : end + REACH]
    following = (after.split() or [""])[0].rstrip(".,")
    return (
        _is_another_kind(row, found, before, after)
        or ("-" in before + after and _splits_a_code(before, found[0], after))
        or (row.is_price and following in magnitudes)
        or _is_another_unit(row, found[0])
        or _loses_digits(row, found, numbers)
    )


def _is_another_kind(row: Format, found: re.Match[str], before: str, after: str) -> bool:
    """Whether the digits only look like a phone number, a year or a time."""
    slots = found.groupdict()
    if "phone" in slots:
        return bool(re.fullmatch(NOT_A_PHONE, slots["phone"]))
    if "later" in slots:
        return not 0 < (int(slots["later"]) - int(slots.get("year", 0))) % 100 < MAX_SPAN
    if row.written == "{year}":
        in_pair = (after[:1] == "-" and after[1:2].isdecimal()) or (
            before[-1:] == "-" and before[-2:-1].isdecimal()
        )
        return (
            in_pair
            or before.rstrip().endswith((*ARITHMETIC, "<", ">"))
            or after.lstrip().startswith(ARITHMETIC)
        )
    return row.written == "{hour}.{minute}" and not (
        found[0][0] == "0" or found[0][-1] in "05" or after[:1] == "'"
    )


def _splits_a_code(before: str, written: str, after: str) -> bool:
    """Whether a match is some, and not all, of three or more groups of digits with hyphens between them."""
    left, right = re.search(r"(?<![\d.,:/])(?:\d+-)*$", before), re.match(r"(?:-\d++(?![.,:/]\d))*", after)
    outside = "".join(side[0] for side in (left, right) if side)
    return bool(outside) and (outside + written).count("-") >= 2 and written.replace("-", "").isdecimal()


def _is_another_unit(row: Format, written: str) -> bool:
    """Whether the row ends in a symbol such as MB, and the text has it in a case that changes it."""
    symbol = written[-2:]
    is_symbol = row.written[-3:-2] in (" ", "}") and symbol.isalpha()
    return is_symbol and not row.written.endswith(symbol) and bool(re.fullmatch(CASE_MATTERS, symbol))


def _loses_digits(row: Format, found: re.Match[str], numbers: Numbers) -> bool:
    """Whether a number is said only by a set that has the same words for its neighbour."""
    for kind, number, name in re.findall(SLOT, row.spoken):
        written = found[kind + number]
        only = name in numbers.sets and kind in LEAST_DIGITS and row.spoken.count(f"{{{kind}{number}") == 1
        if only and written.isdecimal() and not numbers.tells_apart(int(written[-MAX_DIGITS:]), name):
            return True
    return False
