"""What each sign means, decided while the digits around it can still be seen.

Keyboards have few signs, so one serves for several: a hyphen for a minus, a quote for inches, <= for ≤.
Each is exchanged here for the character that has only the meaning meant.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection

from .marks import MINUS, RANGE, warn
from .traced import Traced
from .writing import FRACTIONS, RAISED, is_letter

OPERATORS = {
    **{"<->": "↔", "<=>": "↔", "-->": "→", "->": "→", "=>": "→", "<- ": "← "},
    **{"!==": "≠", "!=": "≠", "=/=": "≠", "<=": "≤", ">=": "≥", "~=": "≈", "===": "=", "==": "="},
    **{"+/-": "±", "+/−": "±", "&&": "&"},
}
"""A longer one comes before any that it starts with."""
MONEY = "$£¥€৳₠-⃀"
DIGIT = rf"[\d{FRACTIONS}]"
SIGNED = rf"(?:(?:Rs|Tk|[A-Z]{{3}})\.? ?|[A-Z]{{0,2}}[{MONEY}%] ?|[(√])?[.,]?{DIGIT}|[∞π]"
"""What a minus sign may stand before."""
VARIABLE = r"(?<![^\W\d])[A-Za-zπ](?![^\W\d])"
FORMULA = rf"(?:[\d ().,+*/×÷·^=<>≤≥≠≈%²³√−–{MONEY}{FRACTIONS}-]|{VARIABLE})++"
REACH = 200
"""Characters either side of a sign that may bear on its meaning."""
SPACED_THOUSANDS = r"(?<![\w+])(?<!\d[.,:/ -])(?<!\d\) )[1-9]\d{0,2}(?: \d{3})++(?![\d/]|[ :-]\d{3}|:\d)"
DOSE = r"[2-9] [1-9]\d[05] ?(?:mg|mcg|μg|ml|mL|g) [^\W\d]+s\b"
"""As "2 500 mg tablets", which are two."""


def settle_signs(traced: Traced, group: str, months: Collection[str]) -> Traced:
    """`group` is the language's sign between thousands, and `months` are its months' names in lower case."""
    text = traced.text
    if any(written in text for written in OPERATORS):
        traced = traced.sub("|".join(map(re.escape, OPERATORS)), lambda found: OPERATORS[found[0]])
    if "||" in text:
        traced = traced.sub(r"(?<=[A-Za-z\d)] )\|\|(?= [A-Za-z\d(!])", "∨")
    if "^" in text or "**" in text or not set(RAISED).isdisjoint(text):
        traced = _settle_powers(traced)
    if "º" in text:
        traced = traced.sub(r"(?<=\d)º|(?<=\d )º", "°")
    if re.search(r"\d[ ,'_]\d", text):
        traced = _settle_groups(traced, group, months)
    if re.search(f"{DIGIT}['\"]", traced.text):
        traced = traced.sub(rf"(?<={DIGIT})(?<!\d{{4}})(?:''|['\"])", _prime)
    if re.search(r"[xX] ?\d", text):
        traced = traced.sub(r"(?<=[\d′″] )[xX](?= \d)|(?<=\d)(?<!\b0)x(?=[\d.]+ ?[=^⁰-⁹²³])", "×")
    if "·" in text:
        traced = traced.sub(r"·", lambda found: "×" if "=" in "".join(_formula(found)) else "·")
    return _settle_dashes(traced) if any(dash in text for dash in "-–—") else traced


def _settle_powers(traced: Traced) -> Traced:
    traced = traced.sub(f"[{RAISED}]+", _lowered).sub(
        r"(?<=[\d)a-z])\*\*(?=-?\d)|(?<=\d )\*\*(?= \d)", _stars
    )
    return traced.sub(r"\^ ?(?:[({](-?\d+)[)}]|(-?\d+))", lambda m: "^" + (m[1] or m[2]).replace("-", MINUS))


def _stars(found: re.Match[str]) -> str:
    """Two stars after a word are left over from emphasis."""
    return found[0] if re.search(r"[A-Za-z]{2}$", _before(found)) else "^"


def _lowered(found: re.Match[str]) -> str:
    """Raised signs are an exponent, but for an ion's charge and a footnote's number."""
    plain = unicodedata.normalize("NFKC", found[0])
    if found[0] in ("²", "³"):
        return found[0]
    footnote = plain.isdecimal() and not re.search(r"(?:[\d)]|\b[A-Za-zπ]{1,2})$", _before(found))
    return f" {plain} " if footnote or plain[-1] in f"+{MINUS}" else f"^{plain}"


def _settle_groups(traced: Traced, group: str, months: Collection[str]) -> Traced:
    """Thousands get the language's own sign, and the numbers of a list such as 1,2,3 get spaces."""
    grouped = r"[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}"
    traced = traced.sub(
        r"(?<![\d.])\d++(?:,\d++){2,}+",
        lambda m: m[0] if group == "," and re.fullmatch(grouped, m[0]) else m[0].replace(",", ", "),
    )
    traced = traced.sub(
        r"(?<![\w.,])[1-9]\d{0,2}(?:['_]\d{3})++(?![\d_])", lambda m: re.sub(r"\D", group, m[0])
    )
    return traced.sub(SPACED_THOUSANDS, lambda m: m[0].replace(" ", group) if _is_one(m, months) else m[0])


def _is_one(found: re.Match[str], months: Collection[str]) -> bool:
    """Whether groups of digits with spaces between them are one number. Where that is a guess, it warns."""
    first, *others = found[0].split()
    before = _before(found).rstrip()
    if any(word.lower().rstrip(".") in months for word in before.split()[-1:]) and len(first) <= 2:
        return False
    if any(group[0] == "0" for group in others) or first == "1" or len(first) == 2:
        return True
    one = not re.compile(DOSE).match(found.string, found.start())
    if not re.search(f"[{MONEY}]$", before) and (len(others) == 1 or len(first) == 3):
        cure = "Put a comma and a space between two" if one else "Leave the space out of one"
        warn(f"{found[0][:40]!r} is read as {'one number' if one else 'two numbers'}. {cure}.")
    return one


def _prime(found: re.Match[str]) -> str:
    """A quote after a number is feet or inches, unless it closes a quotation or starts an ending."""
    before, after = _before(found), found.string[found.end() : found.end() + 2]
    if found[0] == "''":
        return found[0] if "''" in re.sub(r"\d''", "", before) else "″"
    if found[0] == "'" and is_letter(after[:1]) and not re.fullmatch(r"x\d|[NSEW]\W?", after):
        return "'"
    if found[0] == "'" and after[:1].isdecimal():
        return "′"
    if found[0] == '"' and re.search(r"\d' ?[\d.]+$", before):
        return "″"
    quotes = list(re.finditer(rf"(?<![^\s(\[:=]){found[0]}(?=\S)()|{found[0]}(?!\w)", before))
    return found[0] if quotes and quotes[-1][1] is not None else {"'": "′", '"': "″"}[found[0]]


def _settle_dashes(traced: Traced) -> Traced:
    if re.search(r"[-–—]\S{0,5} ?[\d¼-¾⅐-⅞∞π]", traced.text):
        traced = traced.sub(f"[-–—](?={SIGNED})", lambda found: MINUS if _is_sign(found) else found[0])
    return traced.sub(r"(?<![-–])[-–](?![-–]|[^\W\d]{2})", _between)


def _is_sign(found: re.Match[str]) -> bool:
    """Whether a dash that touches a number belongs to it, and not to what comes before."""
    before = _before(found)
    last = before[-1:]
    if is_letter(last):  # As in COVID-19, but for a temperature or a time zone.
        degrees = re.compile(r"[\d.,]+ ?°").match(found.string, found.end())
        return before.endswith(("UTC", "GMT")) or (
            bool(degrees) and not re.search(r"\d ?°? ?[CF]$|\d ?deg$", before)
        )
    if last in ("-", "–"):
        return bool(re.search(r"(?:[-–−]\d[\d.,]*-|\d–)$", before))
    if re.search(rf"\d ?[{MONEY}%]$|[^\W\d]\.$", before):
        return False
    return not last or not (last.isalnum() or last in ")]°′″/#" or before.endswith(".."))


def _between(found: re.Match[str]) -> str:
    """A dash between two things is a minus in a formula, and a pause before an amount of another kind."""
    before, after = _before(found), found.string[found.end() : found.end() + REACH]
    if (
        re.search(r"\b(?:([A-Z])\d+[-–]\1\d+|A-Z|a-z)\b", f"{before[-4:]}{found[0]}{after[:4]}")
        and after[:1].isalpha()
    ):
        return RANGE
    if not re.match(rf" ?(?:[.,−(√{MONEY}]?{DIGIT}|\(?{VARIABLE})", after):
        return found[0]
    if (word := re.search(r"\d ?([^\d\s]+) ?$", before)) and re.match(
        rf" ?[\d.,]+ ?{re.escape(word[1])}", after
    ):
        return (
            RANGE
            if len(word[1]) > 2 and is_letter(word[1][-1]) and word[1] not in "st nd rd th"
            else found[0]
        )
    left, right = _formula(found)
    if _is_subtraction(left, right, after):
        return MINUS
    spaced = re.search(r"(?<![\w.,:/])([\d.,]+) $", left) and re.match(rf" [{MONEY}]", right)
    year = re.search(r"\b(?:1\d|20)\d\d $", left) and re.match(r" \d{1,3} [a-z]", after)
    return "—" if year or (spaced and not re.search(rf"[{MONEY}] ?[\d.,]+ $", left)) else found[0]


def _is_subtraction(left: str, right: str, after: str) -> bool:
    """`left` and `right` are the formula either side of a dash, and `after` is all that follows it."""
    last, spaced = left.rstrip()[-1:], left.endswith(" ") and right.startswith(" ")
    if (
        not last
        or re.search(r"\d-\d+$|(?<!\d)0\d+$", left)
        or (re.match(r"\d+-\d", right) and "=" not in right)
    ):
        return False
    if last in "=<>≤≥≠≈+*×÷^(":
        return last != "(" or not right.startswith(" ")
    if not (last.isalnum() or last in ")%"):
        return False
    if re.search(r"[=≠≈] ?[-−(]?[\w.]", right):
        return True
    if re.search(r"[\w)] ?[+*÷^] ?[\w(]", f"{left}-{right}"):
        return True
    if last.isalpha():
        return (
            last.islower() and last not in "aeo" and bool("=" in left or re.match(r" ?\d+(?![\w-])", after))
        )
    numbers = (
        re.search(r"(?<![\w.,:/])(\d+(?:\.\d+)?) ?$", left),
        re.match(r" ?(\d+(?:\.\d+)?)(?![:/]?\w)", after),
    )
    if not (numbers[0] and numbers[1]):
        return "=" in left and (spaced or last == ")" or not right[:1].isdecimal())
    first, second = float(numbers[0][1]), float(numbers[1][1])
    ends = not re.match(r" ?[^\W\d]", after[numbers[1].end() :]) or after[numbers[1].end() :].startswith(
        " is "
    )
    asked = after[numbers[1].end() :].startswith("?")
    return (spaced and (asked or (first >= second and ends))) or ("=" in left and first >= second)


def _before(found: re.Match[str]) -> str:
    return found.string[max(found.start() - REACH, 0) : found.start()]


def _formula(found: re.Match[str]) -> tuple[str, str]:
    """The numbers, single letters and operators that run up to a sign, and on from it."""
    sides = _before(found)[::-1], found.string[found.end() : found.end() + REACH]
    left, right = (run[0] if (run := re.match(FORMULA, side)) else "" for side in sides)
    return re.split(r"[.,] ", left[::-1])[-1], re.split(r"[.,] ", right)[0]
