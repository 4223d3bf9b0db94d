"""Numbers as they are written, in words: with decimals, fractions and powers, and in ranges and ratios."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cached_property
from math import gcd
from typing import TYPE_CHECKING, Any

from .marks import DASH, MINUS, RANGE, RATIO
from .numbers import CARDINAL, DIGITS, Numbers
from .traced import CLOSE, OPEN, Edit
from .writing import FRACTIONS, is_letter

if TYPE_CHECKING:
    from .rules.program import Rules

COMPARISONS = "<>≤≥≠"
PHRASES = {
    **dict.fromkeys(("fraction", "mixed", "portion", "money", "rate", "score", "date"), 2),
    **dict.fromkeys(("square", "cubic", "half of", *COMPARISONS), 1),
}
"""The phrases that a pack may have besides those for particular fractions, and how many gaps each has."""
DENOMINATORS = frozenset({2, 3, 4, 5, 6, 7, 8, 9, 10, 16, 32, 64})
"""Those of everyday fractions. 9/11 and 120/80 are something else."""
LAST_DAY = 31
FRACTION = (
    rf"(?:\d{{1,3}}[ -]?)?[{FRACTIONS}]"
    r"|(?:\d{1,3}[ -](?=\d\d?/(?:[2-68]|10|16|32|64)(?!\d)))?(?<!\d)\d{1,9}/\d{1,9}+(?![.,/]\d)"
)
CODE = r"(?<!\d)(?<!\d[.,:/])\d++(?:-\d++){2,}+(?![.,:/]\d)"
"""Three or more groups of digits with hyphens between them, which are no range."""
POWER, PART, PARTS = "power", "part", "parts"
"""Sets of numbers.tsv: for an exponent, and for a denominator after one and after several."""


def sign(mark: str) -> str:
    """A sign between two numbers, left for the tokeniser to name or to warn of."""
    return f"{CLOSE}{mark}{OPEN}"


class Amounts:
    def __init__(self, meta: Mapping[str, Any]) -> None:
        self.numbers = Numbers(meta["number_sets"])
        self.phrases: Mapping[str, str] = meta.get("phrases", {})
        self._words: Mapping[str, str] = meta["numbers"]
        self._ending_rules: str = meta["rules"].get("endings", "")
        self.decimal: str = meta["writing"]["decimal"]
        self.group: str = meta["writing"]["group"]
        self._point = f" {self._words['point']} " if self._words["point"] else sign(self.decimal)
        group, decimal = re.escape(self.group), re.escape(self.decimal)
        self.integer = rf"(?>[1-9]\d{{0,2}}(?:{group}\d{{2,3}}){{0,6}}{group}\d{{3}}(?!\d)|\d+)"
        self.bare_point = rf"(?<![\w.,{CLOSE}]){decimal}"
        self.foreign_decimal = rf"\d++{group}\d\d?(?![.,]?\d)"
        """As 3,5 is in English. Its sign is read by name."""
        self.number_pattern = rf"(?:{self.integer}(?:{decimal}\d++)?|{self.bare_point}\d++)"

    def pattern(self, text: str) -> str:
        """Any one amount. Kinds that this text cannot hold are left out, since compiling them takes time."""
        plain = self.number_pattern
        if re.search(r"\d[eE^²³]", text):
            plain += rf"(?:[eE][−+-]?\d{{1,3}}(?![^\W_])|\^[−+]?\d++(?:{re.escape(self.decimal)}\d++)?|[²³])?"
        has_fraction = "/" in text or not set(FRACTIONS).isdisjoint(text)
        return rf"(?:(?<!\d[/.,])(?:{FRACTION})|{plain})" if has_fraction else plain

    def number(self, written: str, name: str = CARDINAL) -> str:
        """A number with any grouping and decimals. Leading zeros mark a code, read digit by digit."""
        whole, _, fraction = written.partition(self.decimal)
        whole = re.sub(r"\D", "", whole)
        code = len(whole) > 1 and whole[0] == "0"
        words = self.numbers.read(whole, DIGITS if code and name == CARDINAL else name) if whole else ""
        if fraction:
            as_whole = self._words["decimals"] == "number" and len(fraction) <= 3 and fraction[0] != "0"
            as_whole &= name != DIGITS
            words += self._point + self.numbers.read(fraction, CARDINAL if as_whole else DIGITS)
        return words.strip()

    def read(self, written: str) -> str:
        """Whatever `pattern` or `foreign_decimal` matches."""
        if self.group in written and re.fullmatch(self.foreign_decimal, written):
            return sign(self.group).join(map(self.number, written.split(self.group)))
        if parts := fraction_parts(written):
            return self._fraction(*parts)
        if written[-1] in "²³":
            return f"{self.number(written[:-1])} {written[-1]}"
        base, mark, exponent = written.lower().partition("^" if "^" in written else "e")
        if mark == "e":
            exponent = re.sub(r"(?<!\d)0+(?=\d)", "", exponent.replace("-", MINUS).lstrip("+"))
            return f"{self.number(base)} × {self.number('10')}{self._power(exponent)}"
        return self.number(base) + (self._power(exponent) if mark else "")

    def range(self, first: str, second: str) -> str:
        """Two amounts with a dash between them. The second may be negative."""
        joint = " " if first == second else sign(RANGE) + f"{MINUS} " * second.startswith(MINUS)
        return self.read(first) + joint + self.read(second.lstrip(MINUS))

    def value(self, written: str) -> float | None:
        """None unless it is a plain number."""
        plain = written.replace(self.group, "").replace(self.decimal, ".")
        return float(plain) if plain.replace(".", "", 1).isdecimal() else None

    def phrase(self, name: str, *parts: str, otherwise: str = " ") -> str:
        """One of the pack's phrases. Without it, the parts stand either side of `otherwise`."""
        if name not in self.phrases:
            return otherwise.join(parts)
        return re.sub(
            r"\{([12])\}('\w+)?", lambda gap: self._ended(parts[int(gap[1]) - 1], gap[2]), self.phrases[name]
        )

    def digit_groups(self, written: str) -> str:
        return ", ".join(self.numbers.read(group, DIGITS) for group in re.findall(r"\d+", written))

    def settled(self, text: str, start: int, end: int, words: str) -> Edit:
        """The edit that puts words in place of a stretch. They take in its ending, as in 5's and 1923'te."""
        stop = end + 1
        while text[end : end + 1] == "'" and is_letter(text[stop : stop + 1]):
            stop += 1
        if stop > end + 1:
            words, end = self._ended(words, text[end:stop]), stop
        elif text[end : end + 1] == "." and words[-2:-1] == ".":  # The last dot of P.M. is not a full stop.
            words, end = words + ".", end + 1
        return start, end, OPEN + words + CLOSE

    def remaining(self, text: str) -> Iterator[Edit]:
        """Edits that leave no digit in a text, whatever it is part of."""
        amount = self.pattern(text)
        pair = rf"(?:([-–:])({amount})(?![.,:/]\d))?" if re.search(r"\d[-–:]", text) else "()()"
        for found in re.finditer(
            rf"({CODE}|(?<!\d)\d++(?:\.\d++){{2,}}+|\^\d++(?![.,]\d))|({amount}){pair}", text
        ):
            if found[1]:
                words = self._unlike_an_amount(found[1])
            else:
                words = self._pair(found[2], found[3], found[4]) if found[3] else self.read(found[2])
            yield self.settled(text, *found.span(), words)

    def comparisons(self, text: str) -> Iterator[Edit]:
        """Edits for a language that says "five than less", once the numbers are words."""
        if any(mark in text and mark in self.phrases for mark in COMPARISONS):
            alone = rf"({MINUS}?){OPEN}([^{OPEN}{CLOSE}]*){CLOSE}(?! ?[^\w\s.,;?!)।]|\S?{OPEN})"
            for found in re.finditer(f"([{COMPARISONS}]) ?{alone}", text):
                if found[1] in self.phrases:
                    yield self.settled(text, *found.span(), self.phrase(found[1], f"{found[2]} {found[3]}"))

    def _unlike_an_amount(self, written: str) -> str:
        """An exponent alone, a code, a version or a network address."""
        if written[0] == "^":
            return self._power(written[1:])
        if re.fullmatch(self.integer, written):
            return self.number(written)
        if "." in written:
            point = self._point if self.decimal == "." else sign(".")
            return point.join(map(self.number, written.split(".")))
        groups = written.split("-")
        short = all(len(group) <= 2 for group in groups)
        return sign(DASH).join(map(self.number, groups)) if short else self.digit_groups(written)

    def _pair(self, first: str, mark: str, second: str) -> str:
        """A range rises, and a score does not. What might be minutes and seconds is no ratio."""
        low, high, said = self.value(first), self.value(second), (self.read(first), self.read(second))
        if mark == ":":
            timelike = re.match(r"[0-5]\d(?!\d)", second) and (low or 0) + (high or 0) != 100
            return sign(":").join(said) if timelike else self.phrase("score", *said, otherwise=sign(RATIO))
        if re.fullmatch(r"\d{3,}[1-9]-\d{3,}[1-9]|0\d+-\d+|\d+-0\d+", f"{first}-{second}"):
            return sign(DASH).join(self.numbers.read(re.sub(r"\D", "", n), DIGITS) for n in (first, second))
        if low is None or high is None or low < high:
            return self.range(first, second)
        return self.phrase("score", *said, otherwise=" " if low == high else sign(DASH))

    def _power(self, exponent: str) -> str:
        if exponent.isdecimal() and POWER in self.numbers.sets:
            return " " + self.numbers.read(exponent, POWER)
        digits = exponent.lstrip(f"+{MINUS}")
        return f"{sign('^')}{exponent.removesuffix(digits)} {self.number(digits)}"

    def _fraction(self, whole: str, above: str, below: str) -> str:
        own = f"{above}/{below}"
        if not whole:
            return self.phrases.get(own) or self._simple_fraction(above, below)
        if f"{whole} {own}" in self.phrases or f"n {own}" in self.phrases:
            return self.phrases.get(f"{whole} {own}") or self.phrase(f"n {own}", self.number(whole))
        parts = self.number(whole), self._fraction("", above, below)
        return self.phrase("mixed", *parts, otherwise=", ") if int(above) < int(below) else ", ".join(parts)

    def _simple_fraction(self, above: str, below: str) -> str:
        said = self.number(above), self.number(below)
        name = PART if above == "1" else PARTS
        if is_everyday(above, below) and name in self.numbers.sets:
            return f"{said[0]} {self.numbers.read(below, name)}"
        datelike = int(above) <= LAST_DAY and (int(below) <= LAST_DAY or below[:-2] in ("19", "20"))
        return self.phrase(
            "date" if datelike and "date" in self.phrases else "fraction", *said, otherwise=sign("/")
        )

    def _ended(self, words: str, ending: str | None) -> str:
        """Add an ending, given with its apostrophe. It may have been spelt to suit another word."""
        if not ending or not self._words["join_suffixes"]:
            return words + (ending or "")
        if not self._endings:
            return words + ending[1:]
        others, space, last = words.rpartition(" ")
        return others + space + "".join(self._endings.apply(last + ending)).replace("'", "")

    @cached_property
    def _endings(self) -> Rules | None:
        if not self._ending_rules:
            return None
        from .rules.program import Rules

        return Rules.parse(self._ending_rules, "the voice's endings.txt")


def fraction_parts(written: str) -> tuple[str, str, str] | None:
    """The whole number, which may be empty, the numerator and the denominator."""
    if written[-1] in FRACTIONS:
        written = f"{written[:-1]} {unicodedata.normalize('NFKC', written[-1])}"
    elif "/" not in written:
        return None
    whole, above, below = ["", *re.findall(r"\d+", written)][-3:]
    return whole, above, below


def is_everyday(above: str, below: str) -> bool:
    """Whether it is a proper fraction in its lowest terms. 6/10 is a mark or a date."""
    proper = "0" not in (above[0], below[0]) and int(above) < int(below)
    return proper and int(below) in DENOMINATORS and gcd(int(above), int(below)) == 1
