"""What each sign means, decided while the digits around it can still be seen.

Keyboards have few signs, so one serves for several: a hyphen for a minus, a quote for inches, <= for ≤.
Each is exchanged here for the character that has only the meaning meant.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection

from .marks import DASH, MINUS, RANGE, warn
from .traced import Traced
from .writing import FRACTIONS, RAISED, is_letter

OPERATORS = {
    **{"<->": "↔", "<=>": "↔", "-->": "→", "->": "→", "=>": "→", "<- ": "← "},
    **{"!==": "≠", "!=": "≠", "=/=": "≠", "<=": "≤", ">=": "≥", "~=": "≈", "===": "=", "==": "="},
    **{"+/-": "±", "+/−": "±", "&&": "&", " <> ": " ≠ ", " -= ": f" {MINUS}= "},
}
"""A longer one comes before any that it starts with."""
MONEY = "$£¥€৳₠-⃀"
DIGIT = rf"[\d{FRACTIONS}]"
SIGNED = rf"(?:(?:Rs|Tk|[A-Z]{{3}})\.? ?|[A-Z]{{0,2}}[{MONEY}%] ?|[(√])?[.,]?{DIGIT}|[∞π]"
"""What a minus sign may stand before."""
VARIABLE = r"(?<![^\W\d])[A-Za-zπ](?![^\W\d])"
FORMULA = rf"(?:[\d ().,+*/×÷·^=<>≤≥≠≈%²³√−–{MONEY}{FRACTIONS}-]|{VARIABLE})++"
PLAIN_NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"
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
        traced = traced.sub(r"(?<=\b0)[xX](?=\d)", "x ")  # Hexadecimal, and no size such as 4x6.
    if "/" in text and "=" in text:
        traced = traced.sub(r"(?<![\d./])(\d{1,9})/(\d{1,9})(?= ?=)", _quotient)
    if "·" in text:
        traced = traced.sub(r"·", lambda found: "×" if "=" in "".join(_formula(found)) else "·")
    return _settle_dashes(traced) if any(dash in text for dash in "-–—") else traced


def _quotient(found: re.Match[str]) -> str:
    return found[0].replace("/", "÷") if int(found[1]) > int(found[2]) else found[0]


def _settle_powers(traced: Traced) -> Traced:
    traced = traced.sub(f"[{RAISED}]+", _lowered).sub(r"(?<=[^\s*])\*\*(?=[^\s*])|(?<= )\*\*(?= )", _stars)
    return traced.sub(r"\^ ?(?:[({](-?\d+)[)}]|(-?\d+))", lambda m: "^" + (m[1] or m[2]).replace("-", MINUS))


def _stars(found: re.Match[str]) -> str:
    """Two stars are a power after an operand, and otherwise left over from emphasis."""
    operand = re.search(rf"(?:{DIGIT} ?[^\s:]{{0,5}}|\)|{VARIABLE}) ?$", _before(found))
    follows = re.match(rf" ?(?:[-–−+(]|{SIGNED}|{VARIABLE})", _after(found))
    return "^" if operand and follows else found[0]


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
    if " = " in traced.text:
        traced = traced.sub(r"(?<=\S )[-–](?= \S)", lambda found: MINUS if _is_in_a_sum(found) else found[0])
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
    if re.search(rf"\d ?[{MONEY}%]$|\w\.$", before):
        return False
    return not last or not (last.isalnum() or last in ")]°′″/#" or before.endswith(".."))


def _is_in_a_sum(found: re.Match[str]) -> bool:
    """Whether a dash parts two like terms of an equation, as in 9 kg - 2 kg = 7 kg or net = gross - tax."""
    before, after = _before(found), _after(found)
    for term in (r"\S*\d\S*(?: [^\W\d]+)?", r"(?![A-Z])[^\W\d]\w+"):
        left, right = re.search(rf"(?<!\S){term} $", before), re.match(f" {term}", after)
        if left and right and re.match(rf"(?: [-–+*×/÷] {term})* = ", after[right.end() :]):
            return True
    return bool(re.search(r"= [a-z]\w+ $", before) and re.match(r" [a-z]\w+(?![^\s.]| [a-z])", after))


def _between(found: re.Match[str]) -> str:
    """A dash between two things is a minus in a formula, and a pause before an amount of another kind."""
    before, after = _before(found), _after(found)
    if (label := re.search(r"\b([A-Z])\d+$", before)) and re.match(rf"{label[1]}\d+\b", after):
        return RANGE  # As in Q1-Q3.
    if not re.match(rf" ?(?:[.,−(√{MONEY}]?{DIGIT}|\(?{VARIABLE})", after):
        return found[0]
    left, right = _formula(found)
    if _is_subtraction(left, right, after):
        return MINUS
    word = re.search(r"\d ?([^\d\s]+) ?$", before)
    if word and is_letter(word[1][-1]) and re.match(rf" ?[\d.,]+ ?{re.escape(word[1])}", after):
        return RANGE  # As in 5k-10k.
    price = re.search(rf"(?<![\w.,:/{MONEY}])[\d.,]+ $", left) and re.match(f" [{MONEY}]", right)
    event = re.search(r"\b(?:1\d|20)\d\d $", left) and re.match(r" \d{1,3} [a-z]", after)
    if price or event:
        return "—"
    score = re.search(r"(?<![\w.,:/])(\d) $", left)
    return DASH if score and re.match(rf" [0-{score[1]}](?![.,:/]?\w)", after) else found[0]


def _is_subtraction(left: str, right: str, after: str) -> bool:
    """`left` and `right` are the formula either side of a dash, and `after` is all that follows it."""
    last = left.rstrip()[-1:]
    in_code = re.search(r"\d-\d+$|(?<![\d.,])0\d+$", left) or re.match(r"\d+-\d", right)
    if not last or (in_code and not re.match(r"[\d-]+ ?= ?-?\d", right)):
        return False
    if last in "=<>≤≥≠≈+*×÷^(":
        return last != "(" or not right.startswith(" ")
    if not (last.isalnum() or last in ")%"):
        return False
    if re.search(rf"[=≠≈] ?[-−({MONEY}]?[\w.]", right) or re.search(
        r"[\w)] ?[+*÷^] ?[\w(]", f"{left}-{right}"
    ):
        return True
    if last.isalpha():  # The letters a, e and o are also words.
        return (
            last.islower() and last not in "aeo" and bool("=" in left or re.match(r" ?\d+(?![\w-])", after))
        )
    return _is_difference(left, after)


def _is_difference(left: str, after: str) -> bool:
    """Whether two amounts are taken one from the other, where no other operator shows it. A range rises."""
    spaced = left.endswith(" ") and after.startswith(" ")
    first = re.search(rf"(?<![\w.,:/])([{MONEY}]?)({PLAIN_NUMBER}) ?$", left)
    second = re.match(rf" ?([{MONEY}]?)({PLAIN_NUMBER})(?![:/,]?\w)", after)
    if not (first and second):
        return "=" in left and (spaced or not after[:1].isdecimal())
    falls = float(first[2].replace(",", "")) >= float(second[2].replace(",", ""))
    rest = after[second.end() :]
    if not spaced or first[1] != second[1]:
        return falls and "=" in left
    if rest.startswith("?") or (falls and ("=" in left or rest.startswith(" is "))):
        return True
    score_or_years = re.fullmatch(r"\d|(?:1\d|20)\d\d", first[0].strip())
    return falls and not score_or_years and not re.match(r" ?[^\W\d]", rest)


def _after(found: re.Match[str]) -> str:
    return found.string[found.end() : found.end() + REACH]


def _before(found: re.Match[str]) -> str:
    return found.string[max(found.start() - REACH, 0) : found.start()]


def _formula(found: re.Match[str]) -> tuple[str, str]:
    """The numbers, single letters and operators that run up to a sign, and on from it."""
    sides = _before(found)[::-1], _after(found)
    left, right = (run[0] if (run := re.match(FORMULA, side)) else "" for side in sides)
    return re.split(r"[.,] ", left[::-1])[-1], re.split(r"[.,] ", right)[0]
