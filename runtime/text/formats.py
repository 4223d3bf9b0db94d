"""Dates, times, money and whatever else is written with digits, put into words by a pack's formats."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from .numbers import CARDINAL, DIGITS, Numbers
from .traced import Traced
from .writing import letter_pattern

MINUS = r"(?<![^\s(=])[-−](?=[^\w\s-]?\d)"
SLOT = r"\{([a-z]+)(\d?)(?::(\w+))?\}"
SLOTS = {
    "day": r"3[01]|[12]\d|0?[1-9]",
    "month": r"1[0-2]|0?[1-9]",
    "year": r"1[1-9]\d\d|20\d\d",
    "hour": r"2[0-4]|[01]?\d",
    "minute": r"[0-5]\d",
    "second": r"[0-5]\d",
    "cents": r"\d\d",
    "digit": r"\d",
    "digits": r"\d++",
    "phone": r"(?:\+|(?=0\d)|(?=\(?\d{3}\)?[ .-]\d{3}[ .-]\d{4})|(?=\d{3}-\d{4}(?!\d))|(?=1-\d{3}-)"
    r"|(?=\d{5}[ -]\d{5})|(?=\d{10}))\(?\d(?:(?:\) ?| \(|[ -]|\.(?=\d{3}))?\d){6,14}",
}
SLOT_KINDS = frozenset({*SLOTS, "number", "integer", "monthname", "suffix", "smallword"})
DATE_ROW = "{year}-{month}-{day}"
"""The format whose spoken side tells how the language says any date."""


class Formats:
    """Rewrites text until no digit is left in it."""

    def __init__(self, meta: Mapping[str, Any]) -> None:
        self.numbers = Numbers(meta["number_sets"])
        self._rows: Sequence[Sequence[str]] = meta["formats"]
        self._words: Mapping[str, str] = meta["numbers"]
        self._decimal, self._group = meta["writing"]["decimal"], meta["writing"]["group"]
        self._small_letters: str = meta["writing"]["letters"]
        self._letter = letter_pattern(self._small_letters)
        self._joint = f"(?P<joint>'(?={self._letter}))?" if meta["numbers"]["join_suffixes"] else ""
        self._patterns: dict[str, re.Pattern[str]] = {}

    def expand(self, traced: Traced) -> Traced:
        if CARDINAL not in self.numbers.sets or not re.search(r"\d", traced.text):
            return traced
        traced = traced.sub(MINUS, lambda _: f"{self._words['minus']} ")
        for written, spoken in self._rows:
            traced = self._rewrite(traced, written, spoken)
        traced = traced.sub(r"(?<!\d)\d++(?:\.\d++){2,}+", lambda found: self._dotted(found[0]))
        bare = f"({self._slots['number']}){self._joint}"
        return traced.sub(bare, lambda found: self._spaced(found, self.number(found[1])))

    def amounts(self, text: str, name: str) -> str:
        """Read every number of a text by one set of rules, whatever it looks like."""
        text = re.sub(r"(?<![\d.,])0+(?=\d)", "", re.sub(MINUS, lambda _: f"{self._words['minus']} ", text))
        pattern = f"({self._slots['number']})" + ("" if name == CARDINAL else rf"(?:\.|{self._letter}*)")
        return re.sub(pattern, lambda found: self._spaced(found, self.number(found[1], name)), text)

    def number(self, written: str, name: str = CARDINAL) -> str:
        """A number with any grouping and decimals. Leading zeros mark a code, read digit by digit."""
        whole, _, fraction = written.partition(self._decimal)
        whole = re.sub(r"\D", "", whole)
        code = len(whole) > 1 and whole[0] == "0"
        words = [self.numbers.read(whole, DIGITS if code and name == CARDINAL else name)] if whole else []
        if fraction:
            as_whole = self._words["decimals"] == "number" and len(fraction) <= 3 and fraction[0] != "0"
            words += [self._words["point"], self.numbers.read(fraction, CARDINAL if as_whole else DIGITS)]
        return " ".join(words)

    def date(self, parts: Mapping[str, str]) -> str:
        """Any of a "day", a "month" and a "year", in the language's own order and forms."""
        spoken = next((row[1] for row in self._rows if row[0] == DATE_ROW), "{day} {month:month} {year:year}")
        if len(parts) < len(re.findall(SLOT, DATE_ROW)):
            spoken = " ".join(slot[0] for slot in re.finditer(SLOT, spoken) if slot[1] in parts)
        return re.sub(SLOT, lambda slot: self._date_part(slot[1], parts[slot[1]], slot[3]), spoken)

    def _date_part(self, kind: str, digits: str, name: str | None) -> str:
        if kind == "year" and len(digits) == len("03") and int(digits[0]) == 0:  # No century is guessed.
            name = "pair" if int(digits) and "pair" in self.numbers.sets else DIGITS
        return self.numbers.read(digits, name if name and name in {DIGITS, *self.numbers.sets} else CARDINAL)

    def _dotted(self, written: str) -> str:
        """A version or a network address, unless the dots only group a number's digits."""
        if re.fullmatch(self._slots["integer"], written):
            return written
        return f" {self._words['point']} ".join(written.split("."))

    def _rewrite(self, traced: Traced, written: str, spoken: str) -> Traced:
        literals = re.sub(SLOT, " ", written).lower().split()
        lowered = traced.text.lower()
        if not all(literal in lowered for literal in literals):
            return traced
        if written not in self._patterns:
            self._patterns[written] = self._compile(written)
        return traced.sub(
            self._patterns[written],
            lambda found: self._spaced(found, re.sub(SLOT, lambda slot: self._say(slot, found), spoken)),
        )

    def _spaced(self, found: re.Match[str], words: str) -> str:
        """Set words apart from the letters beside them, but not from an apostrophe or punctuation."""
        start, end = found.span()
        before, after = found.string[max(start - 1, 0) : start], found.string[end : end + 1]
        left, right = (" " if re.match(rf"\d|{self._letter}", side) else "" for side in (before, after))
        return left + words + ("" if found.groupdict().get("joint") else right)

    def _say(self, slot: re.Match[str], found: re.Match[str]) -> str:
        kind, name = slot[1], slot[3]
        written = found[kind + slot[2]]
        if kind in ("suffix", "smallword"):
            return written
        if kind == "monthname":
            return self._months.get(written.lower().rstrip("."), written)
        if kind == "phone":
            groups = [self.numbers.read(group, DIGITS) for group in re.findall(r"\d+", written)]
            return "+ " * written.startswith("+") + ", ".join(groups)
        if kind in ("number", "integer"):
            return self.number(written, name or CARDINAL)
        return self.numbers.read(written, name or (DIGITS if kind == "digits" else CARDINAL))

    def _compile(self, written: str) -> re.Pattern[str]:
        pieces = []
        for piece in re.finditer(f"{SLOT}|.", written):
            if piece[1]:
                pieces.append(f"(?P<{piece[1]}{piece[2]}>{self._slots[piece[1]]})")
            else:
                pieces.append(" ?" if piece[0] == " " else re.escape(piece[0]))
        # A format takes whole numbers and whole words: 1.5 holds no 5, and "5 miles" no "5 m".
        start = rf"(?<!{self._letter})" if written[0].isalpha() or written.startswith("{monthname") else ""
        if written[0].isdigit() or (written[0] == "{" and not start):
            start = r"(?<!\d)(?<!\d[.,:/])"
        end = r"(?!\d|[.,:/]\d)" if written[-1] == "}" or written[-1].isdigit() else ""
        if re.match(self._letter, written[-1]) or re.search(r"\{monthname\d?\}$", written):
            end = rf"(?!\d|{self._letter})"
        try:
            return re.compile(start + "".join(pieces) + end + self._joint, re.IGNORECASE)
        except re.error as error:
            raise ValueError(f"the format {written!r} is malformed") from error

    @cached_property
    def _months(self) -> dict[str, str]:
        """Each month's name, under that name and its first three or four letters."""
        names = [rule[2] for rule in self.numbers.sets.get("month", ())]
        short = {name[:size].lower(): name for name in names for size in (3, 4) if name[:size].isascii()}
        return short | {name.lower(): name for name in names}

    @cached_property
    def _slots(self) -> dict[str, str]:
        group, decimal = re.escape(self._group), re.escape(self._decimal)
        integer = rf"(?>[1-9]\d{{0,2}}(?:{group}\d{{2,3}}){{0,6}}{group}\d{{3}}(?!\d)|\d+)"
        whole = {name.lower() for name in self._months.values()}
        # Lower-case "may" and "march" are other words.
        months = (
            f"(?-i:{re.escape(m.title())}|{re.escape(m.upper())})" + ("" if m in whole else r"\.?")
            for m in sorted(self._months, key=len, reverse=True)
        )
        return SLOTS | {
            "integer": integer,
            "number": rf"(?:{integer})(?:{decimal}\d++)?|(?<![^\s$]){decimal}\d++",
            "monthname": "|".join(months) or "(?!)",
            "suffix": f"{self._letter}++",
            "smallword": f"(?-i:[{re.escape(self._small_letters or 'a')}]){self._letter}*+",
        }
