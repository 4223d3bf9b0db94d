"""Numbers in words, by rules after the manner of ICU's rule-based number format."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import Any

CARDINAL, DIGITS = "cardinal", "digits"
MAX_DIGITS = 15
"""Longer numbers are codes rather than amounts, and are read digit by digit."""
MAX_STEPS = 100
"""Rules applied to one number. Only rules that call each other in a circle need more."""
REFERENCE = r"([<>=])(?:\((\w+)\))?"
ROMAN_DIGITS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}


class Numbers:
    """Named sets of rules. Each rule is the least number that it reads, and its words."""

    def __init__(self, sets: Mapping[str, Sequence[Sequence[Any]]]) -> None:
        self.sets = sets

    def read(self, digits: str, name: str = CARDINAL) -> str:
        """A string of digits in words. What the set cannot read is read digit by digit."""
        if name != DIGITS and len(digits) <= MAX_DIGITS:
            with suppress(LookupError):
                if name != CARDINAL or self.tells_apart(int(digits), name):
                    return self.spell(int(digits), name)
        single = DIGITS if DIGITS in self.sets else CARDINAL
        return " ".join(self.spell(int(d), single) if self.tells_apart(int(d), single) else d for d in digits)

    def tells_apart(self, number: int, name: str) -> bool:
        """False where a rule would lose digits, as one for "forties" does with 45."""
        try:
            return self.spell(number, name) != self.spell(number - 1, name)
        except LookupError:
            return True

    def spell(self, number: int, name: str) -> str:
        """Raises LookupError if no rule reads the number, or the rules go round in a circle."""
        return " ".join(self._spell(number, name, count()).replace("_", " ").split())

    def _spell(self, number: int, name: str, steps: Iterator[int]) -> str:
        rules = self.sets[name]
        place = bisect_right(rules, number, key=lambda rule: rule[0])
        if not place or next(steps) > MAX_STEPS:
            raise LookupError(number)
        least, divisor, words = rules[place - 1]
        quotient, remainder = divmod(number, divisor or 10 ** (len(str(least)) - 1))
        parts = {"<": quotient, ">": remainder, "=": number}
        words = re.sub(r"\[([^][]*)\]", r"\1" if remainder else "", words)
        return re.sub(REFERENCE, lambda m: self._spell(parts[m[1]], m[2] or name, steps), words)


def roman_value(numeral: str) -> int:
    values = [ROMAN_DIGITS[letter] for letter in numeral]
    return sum(-v if v < following else v for v, following in zip(values, [*values[1:], 0], strict=True))
