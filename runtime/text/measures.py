"""Amounts with their currencies, magnitudes and units: $5-10 million, 1½ tsp, 90 km/h, 1h 30m."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .amounts import Amounts, fraction_parts, is_everyday
from .marks import MINUS
from .terms import CURRENCY, UNIT, Forms, Terms
from .traced import Edit
from .writing import is_letter

CENT, MAGNITUDE, MULTIPLIER = "cent", "magnitude", "multiplier"
PER, DURATION, ARTICLE = "per", "duration", "article"
"""Lists of terms.tsv. docs/language-packs.md says what each holds."""
MEASURE_LISTS = (UNIT, CURRENCY, CENT, MAGNITUDE, MULTIPLIER, PER, DURATION)
ONE, SEVERAL, AFTER_FRACTION = range(3)
GAP = "{1}"
"""Where the amount goes in a term that does not simply follow it."""
POWERS = {"²": "square", "^2": "square", "2": "square", "³": "cubic", "^3": "cubic", "3": "cubic"}
UNIT_POWER = r"[²³]|(?:\^|(?<=m)|(?<=ft))[23](?!\w|[.,]\d)"
PER_QUANTITY = r".*\d ?(?:[μmk]?[glL]|mcg|kcal|kJ|kWh) ?/ ?(?:5|10+) ?(?:[mk]?[glL]|km)"
"""As 250 mg/5 ml. Other pairs, such as 180°C/350°F, are one amount in two units."""
TIME_SPAN = (
    r"(?<![\w.,])(?=\d+[wdhm] ?\d)(?:\d+w ?)?(?:\d+d ?)?(?:\d+h ?)?(?:\d+m ?)?(?:\d+s)?(?<=\d[dhms])(?!\w)"
)
"""As 1h 30m, where the letters can only be units of time."""


class Measure:
    """What has been found so far around an amount, and the stretch of text that it covers."""

    negative: bool = False
    magnitude: str = ""
    unit: Forms = ()
    cent: Forms = ()
    attributive: bool = False
    """Whether it describes the next word, as in "a 5 kg bag"."""

    def __init__(self, start: int, end: int, first: str, second: str) -> None:
        """`second` is the end of a range, or empty."""
        self.start, self.end, self.first, self.second = start, end, first, second


class Measures:
    def __init__(self, amounts: Amounts, terms: Terms) -> None:
        self._amounts, self._terms = amounts, terms

    def time_spans(self, text: str) -> Iterator[Edit]:
        if DURATION not in self._terms.lists or not re.search(r"\d[wdhm] ?\d", text):
            return
        for found in re.finditer(TIME_SPAN, text):
            words = [
                _counted(self._amounts.numbers.read(digits), forms, digits.lstrip("0") == "1")
                for digits, letter in re.findall(r"(\d+)(\w)", found[0])
                if (forms := self._terms.find(DURATION, letter))
            ]
            if len(words) == sum(map(str.isalpha, found[0])) > 1:
                yield self._amounts.settled(text, *found.span(), " ".join(words))

    def edits(self, text: str) -> Iterator[Edit]:
        """One for each amount that has a currency, a magnitude or a unit."""
        amount = f"(?:{self._amounts.foreign_decimal}|{self._amounts.pattern(text)})"
        second = rf"(?: ?[-–—~] ?({MINUS}?{amount}))?" if re.search(r"[-–—~] ?\S?\d", text) else "()"
        done = 0
        for found in re.finditer(rf"(?<!\d)(?<!\d[.,:/])({amount}){second}(?![.,:/]?\d)", text):
            if found.start() >= done and (edit := self._edit(found, done)):
                done = edit[1]
                yield edit

    def _edit(self, found: re.Match[str], done: int) -> Edit | None:
        text, measure = found.string, Measure(*found.span(), found[1], found[2] or "")
        self._take_currency_before(text, measure, done)
        if not measure.unit and measure.start > done and _is_in_a_name(text, measure.start):
            return None
        self._take_magnitude(text, measure)
        self._take_unit(text, measure)
        if not (measure.unit or measure.magnitude):
            return None
        if self._terms.before(ARTICLE, text, measure.start - 1) and _at(r" [^\W\d]", text, measure.end):
            measure.attributive = True
        words = self._with_rates(text, measure, self._say(measure)) if measure.unit else self._amount(measure)
        measure.end += _has_own_dot(text, measure)
        return self._amounts.settled(text, measure.start, measure.end, f"{MINUS} " * measure.negative + words)

    def _take_currency_before(self, text: str, measure: Measure, done: int) -> None:
        end = measure.start
        negative = text.endswith(MINUS, 0, end)
        end -= negative
        end -= text.endswith(" ", 0, end)
        if found := self._terms.before(CURRENCY, text, end, done):
            measure.start, measure.unit, measure.negative = *found, negative
            measure.cent = self._terms.find(CENT, text[measure.start : end]) or ()
            measure.end += len("/-") * text.startswith("/-", measure.end)  # India's mark for a round sum.

    def _take_magnitude(self, text: str, measure: Measure) -> None:
        """A magnitude's short forms, such as m, are only taken with a currency, which no unit follows."""
        while found := self._term(MAGNITUDE, text, measure.end):
            measure.end, measure.magnitude = found[0], f"{measure.magnitude} {found[1][ONE]}"
        found = None if measure.magnitude else self._term(MULTIPLIER, text, measure.end)
        if found and (measure.unit or self._term(CURRENCY, text, found[0])):
            measure.end, measure.magnitude = found[0], f" {found[1][ONE]}"

    def _take_unit(self, text: str, measure: Measure) -> None:
        if measure.unit:  # Its name may be there too, as in "$5 dollars".
            for end, name in ((measure.end + 1 + len(form), f" {form}") for form in measure.unit[:2]):
                if text[measure.end : end] == name != " " and not is_letter(text[end : end + 1]):
                    measure.end = end
                    break
        elif (found := self._term(CURRENCY, text, measure.end)) and not _at(r"−?\.?\d", text, found[0]):
            measure.cent = self._terms.find(CENT, text[measure.end : found[0]].strip()) or ()
            measure.end, measure.unit = found
        else:
            hyphen = text.startswith("-", measure.end) and is_letter(text[measure.end + 1 : measure.end + 2])
            if found := self._unit(text, measure.end + hyphen):
                measure.end, measure.unit, measure.attributive = *found, hyphen

    def _term(self, name: str, text: str, start: int) -> tuple[int, Forms] | None:
        """A term after at most a space. A single letter that starts T-shirt or L.A. is none."""
        start += text.startswith(" ", start)
        found = self._terms.after(name, text, start)
        lone = found and found[0] == start + 1 and text[start - 1] == " "
        return None if lone and _at(r"[A-Za-z](?:[-&][^\W\d]|\.[A-Za-z])", text, start) else found

    def _unit(self, text: str, start: int) -> tuple[int, Forms] | None:
        """A unit with any power. One that runs on into digits, as in 4g7, must be followed by another."""
        if not (found := self._term(UNIT, text, start)):
            return None
        end, forms = found
        if not is_letter(text[end - 1]):
            return found
        if (power := _at(UNIT_POWER, text, end)) and (name := POWERS[power[0]]) in self._amounts.phrases:
            return power.end(), [self._amounts.phrase(name, form) for form in forms[:2] if form]
        digits = _at(r"\d+", text, end)
        return None if digits and not self._term(UNIT, text, digits.end()) else found

    def _with_rates(self, text: str, measure: Measure, words: str) -> str:
        """Take in each "/h", "/month" or "/100 km" that follows."""
        while "rate" in self._amounts.phrases and "/" in text[measure.end : measure.end + 2]:
            found = _at(r" ?/ ?(\d+)?", text, measure.end)
            per = found and (self._unit(text, found.end()) or self._term(PER, text, found.end()))
            if not found or not per or GAP in per[1][ONE]:
                break
            if found[1] and not re.fullmatch(PER_QUANTITY, text[measure.start : per[0]]):
                break
            count = f"{self._amounts.number(found[1])} " if found[1] else ""
            divisor = count + _form(per[1], not count)
            measure.end, words = per[0], self._amounts.phrase("rate", words, divisor)
        return words

    def _say(self, measure: Measure) -> str:
        amounts, unit, last = self._amounts, measure.unit, measure.second or measure.first
        alone = not (measure.second or measure.magnitude)
        if alone and measure.cent and (money := self._money(measure)):
            return money
        said = self._amount(measure)
        whole, above, below = fraction_parts(last) or ("1", "1", "1")
        portion = not whole and not measure.magnitude and is_everyday(above, below)
        if portion and unit[AFTER_FRACTION:] and unit[AFTER_FRACTION] and not measure.attributive:
            if alone and below == "2" and "half of" in amounts.phrases:
                return amounts.phrase("half of", unit[AFTER_FRACTION])
            return amounts.phrase("portion", said, unit[AFTER_FRACTION])
        return _counted(said, unit, portion or measure.attributive or (alone and last == "1"))

    def _amount(self, measure: Measure) -> str:
        if measure.second:
            return self._amounts.range(measure.first, measure.second) + measure.magnitude
        return self._amounts.read(measure.first) + measure.magnitude

    def _money(self, measure: Measure) -> str:
        """Empty unless the amount has just two decimals."""
        whole, _, cents = measure.first.partition(self._amounts.decimal)
        if len(cents) != len("00") or not cents.isdecimal():
            return ""
        main = _counted(self._amounts.number(whole or "0"), measure.unit, whole == "1")
        lesser = _counted(self._amounts.numbers.read(cents), measure.cent, cents == "01")
        if cents == "00" or whole in ("", "0"):
            return main if cents == "00" else lesser
        return self._amounts.phrase("money", main, lesser)


def _at(pattern: str, text: str, place: int) -> re.Match[str] | None:
    return re.compile(pattern).match(text, place)


def _has_own_dot(text: str, measure: Measure) -> bool:
    """Whether a dot follows that ends no sentence, as that of "2 tbsp. of oil"."""
    if not _at(r"\.(?: [a-z\d(]|[,;)])", text, measure.end):
        return False
    last = re.split(r"[\d /]", text[measure.start : measure.end])[-1]
    return last.isalpha() and last.lower() not in (*measure.unit, *measure.magnitude.split())


def _form(forms: Forms, singular: bool) -> str:
    return forms[ONE] if singular or not forms[SEVERAL:] else forms[SEVERAL] or forms[ONE]


def _counted(amount: str, unit: Forms, singular: bool) -> str:
    form = _form(unit, singular)
    return form.replace(GAP, amount) if GAP in form else f"{amount} {form}"


def _is_in_a_name(text: str, start: int) -> bool:
    """Whether digits end something like B12 or MiG-21, and so count nothing. The x of 9x13 is no name."""
    return bool(re.search(r"(?:[A-Za-wyz]|[A-Za-z]x|[A-Z]-)$", text[max(start - 2, 0) : start]))
