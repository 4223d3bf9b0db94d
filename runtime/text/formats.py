"""Dates, times, money and whatever else is written with digits, put into words by a pack's formats."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import takewhile
from typing import TYPE_CHECKING, Any

from .numbers import CARDINAL, DIGITS, Numbers, roman_value
from .slots import COUNTED, LEAST_DIGITS, ROMAN_SLOTS, SLOT, SLOT_KINDS, WORD_SLOTS, Format, Glance, Patterns
from .terms import Terms
from .traced import Edit, Traced
from .writing import RAISED, Clean, Writing, letter_pattern

if TYPE_CHECKING:
    from .amounts import Amounts

DATE_ROW = "{year}-{month}-{day}"
"""The format whose spoken side tells how the language says any date."""
MEASURE_ROW = "{measure}"
"""Stands for every amount that has a unit or a currency of terms.tsv."""
_SIGNS = frozenset(f"=<>+&|^{RAISED}") | COUNTED


class Formats:
    """Rewrites text until no digit is left in it. Signs that no format takes stay, for the tokeniser."""

    def __init__(self, meta: Mapping[str, Any], writing: Writing) -> None:
        self.numbers = Numbers(meta["number_sets"])
        self.terms = Terms(meta, writing)
        self._meta = meta
        self._rows: Sequence[Sequence[str]] = meta["formats"]
        self._letters: str = meta["writing"]["letters"]

    def expand(self, traced: Traced) -> Traced:
        if _SIGNS.isdisjoint(traced.text):
            return self._apply(self._formats_without_digits, traced)
        from .signs import settle_signs

        traced = settle_signs(traced, self._meta["writing"]["group"], self._months)
        if CARDINAL not in self.numbers.sets:
            return traced
        traced = self._apply(self._formats, traced)
        if not COUNTED.isdisjoint(traced.text):
            traced = traced.edited(self.amounts.remaining(traced.text))
        return traced.edited(self.amounts.comparisons(traced.text))

    def read_all(self, text: str, name: str) -> Clean:
        """Read every number of a text by one set of rules, whatever it looks like."""
        from .signs import settle_signs

        text = settle_signs(Traced.of([text]), self.amounts.group, ()).text
        text = text if name == DIGITS else re.sub(r"(?<![\d.,])0+(?=\d)", "", text)
        ending = "" if name in (CARDINAL, DIGITS) else rf"(?:\.|{letter_pattern(self._letters)}*)"
        edits = (
            self.amounts.settled(text, *found.span(), self.amounts.number(found[1], name))
            for found in re.finditer(f"({self.amounts.number_pattern}){ending}", text)
        )
        return Clean(Traced.of([text]).edited(edits).text)

    def date(self, parts: Mapping[str, str]) -> str:
        """Any of a "day", a "month" and a "year", in the language's own order and forms."""
        spoken = next((row[1] for row in self._rows if row[0] == DATE_ROW), "{day} {month:month} {year:year}")
        if len(parts) < len(re.findall(SLOT, DATE_ROW)):
            spoken = " ".join(slot[0] for slot in re.finditer(SLOT, spoken) if slot[1] in parts)
        return re.sub(SLOT, lambda slot: self._date_part(slot[1], parts[slot[1]], slot[3]), spoken)

    @cached_property
    def amounts(self) -> Amounts:
        from .amounts import Amounts

        return Amounts(self._meta)

    def _date_part(self, kind: str, digits: str, name: str | None) -> str:
        if kind == "year" and len(digits) == len("03") and int(digits[0]) == 0:  # No century is guessed.
            name = "pair" if int(digits) and "pair" in self.numbers.sets else DIGITS
        return self.numbers.read(digits, name if name and name in {DIGITS, *self.numbers.sets} else CARDINAL)

    def _apply(self, formats: Sequence[Format], traced: Traced) -> Traced:
        glance = Glance(traced.text, self.terms, self._months)
        for row in formats:
            if not glance.may_fit(row):
                continue
            if row.written == MEASURE_ROW:
                traced = self._measures(traced)
            else:
                traced = traced.edited(self._edits(row, traced.text))
            if traced.text is not glance.text:
                glance = Glance(traced.text, self.terms, self._months)
        return traced

    def _measures(self, traced: Traced) -> Traced:
        from .measures import Measures

        measures = Measures(self.amounts, self.terms)
        traced = traced.edited(measures.time_spans(traced.text))
        return traced.edited(measures.edits(traced.text))

    def _edits(self, row: Format, text: str) -> Iterator[Edit]:
        from .misreadings import misreads

        row.pattern = row.pattern or self._patterns.compile(row)
        for found in row.pattern.finditer(text):
            words = re.sub(SLOT, partial(self._say, found), row.spoken)
            if words == found[0] or misreads(row, found, self.numbers, self._magnitudes):
                continue
            # Words that are only repeated stay where they are, with their own style and times.
            written, spoken = found[0].split(" "), words.split(" ")
            head = _shared_length(written[:-1], spoken[:-1])
            tail = _shared_length(found[0][head:].split(" ")[:0:-1], words[head:].split(" ")[:0:-1])
            yield self.amounts.settled(
                text, found.start() + head, found.end() - tail, words[head : len(words) - tail]
            )

    def _say(self, found: re.Match[str], slot: re.Match[str]) -> str:
        kind, name = slot[1], slot[3]
        written = found[kind + slot[2]]
        if kind == "monthname":
            return self._months.get(written.lower().rstrip("."), written)
        if kind in WORD_SLOTS:
            return written
        if kind not in SLOT_KINDS and not (name and written.isdecimal()):
            return (self.terms.find(kind, written) or [""])[0] or written
        if kind == "phone":
            return "+ " * written.startswith("+") + self.amounts.digit_groups(written)
        if kind in ("number", "integer"):
            magnitude = found.groupdict().get("magnitude") or ""
            return self.amounts.number(written, name or CARDINAL) + magnitude
        digits = str(roman_value(written)) if kind in ROMAN_SLOTS else written
        return self.numbers.read(digits, name or (DIGITS if kind in ("digits", "code", "zip") else CARDINAL))

    @cached_property
    def _patterns(self) -> Patterns:
        return Patterns(self.amounts, self.terms, self._months, self._letters, self._magnitudes)

    @cached_property
    def _formats(self) -> list[Format]:
        return [Format(*row) for row in self._rows]

    @cached_property
    def _formats_without_digits(self) -> list[Format]:
        """Such as those of Roman numerals. Most text needs no others, so they are told at a glance."""
        counting = tuple(f"{{{kind}" for kind in LEAST_DIGITS if kind != "month")
        rows = (row for row in self._rows if not any(map(row[0].__contains__, counting)))
        return [form for row in rows if not (form := Format(*row)).digits and CARDINAL in self.numbers.sets]

    @cached_property
    def _months(self) -> dict[str, str]:
        """Each month's name, under that name and its first three or four letters."""
        names = [rule[2] for rule in self.numbers.sets.get("month", ())]
        short = {name[:size].lower(): name for name in names for size in (3, 4) if name[:size].isascii()}
        return short | {name.lower(): name for name in names}

    @cached_property
    def _magnitudes(self) -> list[str]:
        """The words for a thousand and above, which follow an amount and go before its currency."""
        rules = (words for least, _, words in self.numbers.sets[CARDINAL] if least >= 1000)
        return sorted({word for words in rules for word in re.sub(r"\(\w+\)|[][<>=_]", " ", words).split()})


def _shared_length(written: Sequence[str], spoken: Sequence[str]) -> int:
    """Characters in the words that both start with, each with its space."""
    pairs = takewhile(lambda pair: pair[0] == pair[1], zip(written, spoken, strict=False))
    return sum(len(word) + 1 for word, _ in pairs)
