"""Reading and checking a pack's numbers.tsv, formats.tsv, terms.tsv and phrases.tsv."""

from __future__ import annotations

import re
from collections.abc import Collection
from pathlib import Path

from ...runtime.text.amounts import PHRASES
from ...runtime.text.formats import MEASURE_ROW
from ...runtime.text.measures import MEASURE_LISTS
from ...runtime.text.numbers import CARDINAL, DIGITS, REFERENCE, Numbers
from ...runtime.text.slots import SLOT, SLOT_KINDS
from ...runtime.text.terms import CURRENCY, MAX_TERM, UNIT
from ...runtime.text.writing import Writing
from .sheets import Row, read_rows

Rule = tuple[int, int, str]
"""The least number read, the divisor (0 for the power of ten below it), and the words."""


def read_number_sets(path: Path) -> dict[str, list[Rule]]:
    sets: dict[str, list[Rule]] = {}
    rows = list(read_rows(path, ("set", "from", "words"), required=3))
    for row in rows:
        rules = sets.setdefault(row.cells[0], [])
        least, divisor = _range(row)
        if rules and least <= rules[-1][0]:
            raise row.error(
                f"{least} does not come after {rules[-1][0]}. List a set's rules in rising order."
            )
        rules += [(least + n, divisor, words.strip()) for n, words in enumerate(row.cells[2].split(","))]
    if rows and (CARDINAL not in sets or sets[CARDINAL][0][0] != 0):
        raise rows[0].error(f"nothing reads zero. Add a set called {CARDINAL} that starts from 0.")
    for row in rows:
        _check_rule(row, Numbers(sets))
    return sets


def _range(row: Row) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,18})(?:/([1-9]\d{0,17}))?", row.cells[1])
    if not found:
        raise row.error(f"{row.cells[1]!r} is not a number. Write digits alone, such as 100, or 1100/100.")
    return int(found[1]), int(found[2] or 0)


def _check_rule(row: Row, numbers: Numbers) -> None:
    name, _, words = row.cells
    for _, other in re.findall(REFERENCE, words):
        if other and other not in numbers.sets:
            raise row.error(f"there is no set called {other!r}. Use one of {', '.join(numbers.sets)}.")
    least = _range(row)[0]
    for number in (least, least + 1):
        try:
            spoken = numbers.spell(number, name)
        except LookupError:
            raise row.error(
                f"{number} cannot be read: its rules go round in a circle, or need a number that no rule "
                "reads. Check each <, > and =."
            ) from None
        if re.search(r"[][\d]", spoken):
            raise row.error(f"{number} comes out as {spoken!r}. Write words, and close each bracket.")


def read_formats(path: Path, sets: Collection[str], lists: Collection[str]) -> list[list[str]]:
    """Amounts with units are read last, unless a row says when."""
    formats, kinds = [], SLOT_KINDS | set(lists)
    for row in read_rows(path, ("written", "spoken"), required=2):
        written, spoken = (re.findall(SLOT, cell) for cell in row.cells)
        names = [kind + number for kind, number, _ in written]
        if re.search("[{}]", re.sub(SLOT, "", "".join(row.cells))):
            raise row.error("a slot is malformed. Write it as {number} or {number:ordinal}.")
        if MEASURE_ROW in "".join(row.cells) and row.cells != [MEASURE_ROW] * 2:
            raise row.error(f"{MEASURE_ROW} stands alone. Write only that in both columns.")
        if len(set(names)) < len(names):
            raise row.error("a slot is used twice. Number the second, as in {number2}.")
        for kind, number, name in written + spoken:
            if kind not in kinds:
                raise row.error(f"there is no slot {{{kind}}}. Use one of {', '.join(sorted(kinds))}.")
            if kind + number not in names:
                raise row.error(f"{{{kind}{number}}} is spoken but not written. Add it to the first column.")
            if name and name != DIGITS and name not in sets:
                raise row.error(f"numbers.tsv has no set called {name!r}. Add it, or use another.")
        formats.append(row.cells)
    if (UNIT in lists or CURRENCY in lists) and [MEASURE_ROW] * 2 not in formats:
        formats.append([MEASURE_ROW] * 2)
    return formats


def read_terms(path: Path, writing: Writing) -> dict[str, dict[str, list[str]]]:
    """Each list's written forms, with their spoken ones."""
    lists: dict[str, dict[str, list[str]]] = {}
    for row in read_rows(path, ("list", "written", "spoken", "plural", "after a fraction"), required=2):
        name, written, *spoken = row.cells
        if not re.fullmatch("[a-z]+", name) or name in SLOT_KINDS:
            raise row.error(f"{name!r} cannot name a list. Use small letters, and not the name of a slot.")
        if name in MEASURE_LISTS and not spoken[0]:
            raise row.error(f"{written!r} has no spoken form. Give it in the third column.")
        if re.search(r"[{}\d]", "".join(spoken).replace("{1}", "")):
            raise row.error("a spoken form holds a digit or a brace. Write words, and {1} for the amount.")
        forms = "\t".join(map(writing.clean, spoken)).rstrip("\t").split("\t")
        for term in filter(None, map(str.strip, written.split(", "))):
            # Cleaning makes quotes of primes, which they become again after a number.
            term = term if term in "′″" else writing.clean(term)
            if len(term) > MAX_TERM:
                raise row.error(
                    f"{term!r} is over {MAX_TERM} characters. Put a comma and a space between terms."
                )
            if lists.setdefault(name, {}).setdefault(term, forms) != forms:
                raise row.error(f"{term!r} is already in the list {name!r}. Remove one of them.")
    return lists


def read_phrases(path: Path, writing: Writing) -> dict[str, str]:
    phrases = {}
    for row in read_rows(path, ("phrase", "words"), required=2):
        name, words = row.cells
        fraction = re.fullmatch(r"(?:(n )|\d+ )?\d+/\d+", name)
        if not fraction and name not in PHRASES:
            raise row.error(f"there is no phrase {name!r}. Use a fraction, or one of {', '.join(PHRASES)}.")
        gaps = ["{1}", "{2}"][: bool(fraction[1]) if fraction else PHRASES[name]]
        if sorted(re.findall(r"\{\w*\}|[{}\d]", words)) != gaps:
            raise row.error(
                f"{words!r} does not suit {name!r}. Write words, with {' and '.join(gaps) or 'no gap'}."
            )
        phrases[name] = writing.clean(words)
    return phrases
