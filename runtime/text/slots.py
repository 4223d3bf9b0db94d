"""The written side of a format: its slots, and the pattern that finds it in a text."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from .marks import MINUS
from .writing import FRACTIONS, is_letter, letter_pattern

if TYPE_CHECKING:
    from .amounts import Amounts
    from .terms import Terms

SLOT = r"\{([a-z]+)(\d?)(?::(\w+))?\}"
_LONG_ROMAN = r"(?=[MDCLXVI]{4})M{0,3}(?:C[MD]|D?C{0,3})(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})(?<=[MDCLXVI]{4})"
SLOTS = {
    "day": r"3[01]|[12]\d|0?[1-9]",
    "month": r"1[0-2]|0?[1-9]",
    "year": r"1[1-9]\d\d|20\d\d",
    "later": r"\d\d",
    "hour": r"2[0-4]|[01]?\d",
    "minute": r"[0-5]\d",
    "second": r"[0-5]\d",
    "cents": r"\d\d",
    "digit": r"\d",
    "digits": r"\d++",
    "code": r"\d{3,}+",
    "start": r"^|(?<=[.?!] )|(?<=[\n\u2029])",
    "zip": r"\d{5}",
    "phone": r"\d{4}(?: \d{4}){2,4}|(?:\+|(?=0\d)|(?=\(?\d{3}\)?[ .-]\d{3}[ .-]\d{4})"
    r"|(?=\d{3}-\d{4}(?!\d))|(?=1-\d{3}-)|(?=\d{5}[ -]\d{5})|(?=\d{10}))"
    r"\(?\d(?:(?:\) ?| \(|[ -]|\.(?=\d{3}))?\d){6,14}",
    "roman": rf"(?-i:\b(?:(?=[LXVI]{{2}})(?:XL|L?X{{0,3}})(?:I[XV]|V?I{{0,3}})|{_LONG_ROMAN}"
    r"|[VX](?!-\w|\. ?[A-Z]))\b)",
    "numeral": rf"(?-i:\b(?:X{{0,3}}(?:IX|V?II|V?III)|X{{1,3}}(?:IV|VI?|I)|VI|{_LONG_ROMAN})\b)",
}
ROMAN_SLOTS = frozenset({"roman", "numeral"})
WORD_SLOTS = frozenset({"start", "monthname", "suffix", "smallword", "name"})
SLOT_KINDS = frozenset({*SLOTS, *WORD_SLOTS, "number", "integer", "measure"})
LEAST_DIGITS = {
    **dict.fromkeys(("number", "integer", "measure", "day", "month", "hour", "digit", "digits"), 1),
    **dict.fromkeys(("later", "minute", "second", "cents"), 2),
    **{"code": 3, "year": 4, "zip": 5, "phone": 7},
}
"""The slots that match digits, and the fewest that each takes."""
COUNTED = frozenset(f"0123456789{FRACTIONS}")


class Format:
    """A row of formats.tsv, and what a text must hold for the row to be worth compiling."""

    def __init__(self, written: str, spoken: str) -> None:
        self.written, self.spoken = written, spoken
        self.kinds = [kind for kind, _, _ in re.findall(SLOT, written)]
        literal = re.sub(SLOT, " ", written)
        self.literals = literal.lower().split()
        self.digits = sum(LEAST_DIGITS.get(kind, 0) for kind in self.kinds) + sum(map(str.isdecimal, literal))
        self.lists = [kind for kind in self.kinds if kind not in SLOT_KINDS]
        self.roman = not ROMAN_SLOTS.isdisjoint(self.kinds)
        self.pattern: re.Pattern[str] | None = None

    @cached_property
    def shape(self) -> str:
        """The signs within its time or date, between zeros: 0:0 or 0.0.0. Empty if it has none."""
        parts = re.sub(r"\{(?:day|month|year|hour|minute|second|cents)\d?\}", "0", self.written)
        joined = re.search(r"0(?:[:./-]0+)+", parts)
        return re.sub("0+", "0", joined[0]) if joined else ""

    @property
    def is_price(self) -> bool:
        """Whether it is like "$ {number}", whose sign is written before the amount and said after it."""
        ends_in_amount = self.written[-1] in "}0123456789" and not self.lists
        return (
            self.written[0] != "{" and ends_in_amount and (self.spoken[-1] != "}" or self.written[0] in "$£€")
        )


class Glance:
    """What is quickly seen of a text, so that few formats need be compiled for it."""

    def __init__(self, text: str, terms: Terms, months: Mapping[str, str]) -> None:
        self.text, self._terms, self._months = text, terms, months
        self._lowered = text.lower()
        self._digits = 0 if COUNTED.isdisjoint(text) else sum(map(COUNTED.__contains__, text))
        self._shape = re.sub(r"\d+", "0", text) if self._digits else ""
        self._roman = re.search(r"[IVXLCDM][IVXLCDM]\b|\b[VX]\b", text)
        self._chunks: set[str] = set()

    def may_fit(self, row: Format) -> bool:
        if row.digits > self._digits or (row.roman and not self._roman):
            return False
        if not all(map(self._lowered.__contains__, row.literals)):
            return False
        if row.digits and row.shape not in self._shape:
            return False
        if "monthname" in row.kinds and not any(map(self._lowered.__contains__, self._months)):
            return False
        if row.lists and not self._chunks:
            self._chunks = self._terms.chunks(self.text)
        return all(self._terms.may_be_among(name, self._chunks) for name in row.lists)


class Patterns:
    """Compiles formats in one language."""

    def __init__(
        self,
        amounts: Amounts,
        terms: Terms,
        months: Mapping[str, str],
        letters: str,
        magnitudes: Sequence[str],
    ) -> None:
        self._amounts, self._terms, self._months, self._magnitudes = amounts, terms, months, magnitudes
        self._letter, self._small = letter_pattern(letters), re.escape(letters or "a")

    def compile(self, row: Format) -> re.Pattern[str]:
        """A format takes whole numbers and whole words: 1.5 holds no 5, and "5 miles" no "5 m"."""
        pieces = [self._start(row)]
        for piece in re.finditer(f"{SLOT}|.", row.written):
            if piece[1]:
                pieces.append(f"(?P<{piece[1]}{piece[2]}>{self._slot(piece[1])})")
            else:
                pieces.append(" ?" if piece[0] == " " else re.escape(piece[0]))
        try:
            return re.compile("".join(pieces) + self._end(row), re.IGNORECASE)
        except re.error as error:
            raise ValueError(f"the format {row.written!r} is malformed") from error

    def _start(self, row: Format) -> str:
        first = row.written[0]
        if first.isdigit() or (first == "{" and row.kinds[0] in LEAST_DIGITS):
            return rf"(?<![\d^])(?<!\d[.,:/])(?<!{self._amounts.bare_point})(?<!\^{MINUS})"
        return f"(?<!{self._letter})" if first.isalpha() or first == "{" else ""

    def _end(self, row: Format) -> str:
        last = row.written[-1]
        if is_letter(last) or (last == "}" and row.kinds[-1] == "monthname"):
            return rf"(?!\d|{self._letter})"
        end = r"(?![\d^]|(?<=\d)[.,:/]\d)" if last == "}" or last.isdigit() else ""
        if row.is_price and row.kinds == ["number"] and self._magnitudes:
            end += f"(?P<magnitude> (?:{'|'.join(map(re.escape, self._magnitudes))})(?!{self._letter}))?"
        return end

    def _slot(self, kind: str) -> str:
        letter, small = self._letter, f"[{self._small}]"
        if kind == "monthname":
            return self._month_name()
        own = {
            "number": self._amounts.number_pattern,
            "integer": self._amounts.integer,
            "suffix": f"{letter}++",
            "smallword": f"(?-i:{small}){letter}*+",
            "name": f"(?-i:(?!{small}){letter}{small}){letter}*+",
        }
        return SLOTS.get(kind) or own.get(kind) or f"(?:{self._terms.pattern(kind)})(?!{letter})"

    def _month_name(self) -> str:
        whole = {name.lower() for name in self._months.values()}
        # Lower-case "may" and "march" are other words.
        months = (
            f"{re.escape(m.title())}|{re.escape(m.upper())}"
            if m in whole
            else rf"(?:{re.escape(m.title())}|{re.escape(m.upper())})\.?"
            for m in sorted(self._months, key=len, reverse=True)
        )
        return f"(?-i:{'|'.join(months) or '(?!)'})"
