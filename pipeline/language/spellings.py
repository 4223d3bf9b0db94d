"""Learning how people write a language's words in Latin letters, from a list of their spellings."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...configs.errors import VoicewrightError
from ...runtime.quantities import Array
from ...runtime.text.lexicon import Entry, Lexicon
from ...runtime.text.transliterate import BITS, EDGE, MASKS, ORDER
from ...runtime.text.writing import Writing
from ...runtime.voicefile.archive import Section
from .letter_alignment import align_letters
from .sheets import Row, read_rows

MIN_WORDS = 1200
"""Native words. A model learnt from fewer is worse than a pack's rules, so the list is only looked up."""
MAX_LETTERS = 60
"""In one word. Longer lines are phrases or noise, and would slow the alignment."""
DISCOUNT = 0.9
"""Taken from each count for unseen n-grams. It is high because a word's spellings repeat each other."""

Pair = tuple[str, str]
"""Latin letters, and the native letters that they stand for."""


def train_spellings(path: Path, writing: Writing) -> Section:
    """Read lines of `native TAB Latin`, each with an optional count of the people who wrote it so."""
    counts: Counter[Pair] = Counter()
    for row in read_rows(path, ("native spelling", "Latin spelling", "count"), required=2):
        counts[_pair(row, writing)] += _count(row)
    if not counts:
        raise VoicewrightError(
            f"{path}: no spellings were found. Check the path, and give each line a word, a tab and its "
            "Latin spelling."
        )
    pairs = sorted(counts, key=lambda pair: (-counts[pair], pair))
    listed = Lexicon.of(Entry(latin, tuple(native)) for latin, native in pairs)
    words = [pair for pair in pairs if " " not in "".join(pair) and max(map(len, pair)) <= MAX_LETTERS]
    enough = len({native for _, native in words}) >= MIN_WORDS
    return Section.of_parts({"listed": listed.section, "model": _train(_graphones(words) if enough else [])})


def _pair(row: Row, writing: Writing) -> Pair:
    native, latin = (writing.lower(writing.clean(cell)).strip() for cell in row.cells[:2])
    if not (native and latin) or (writing.is_native(latin) and not writing.is_native(native)):
        raise row.error(
            "expected a word in the language's script, then its Latin spelling. Check the columns."
        )
    return latin, native


def _count(row: Row) -> int:
    if not re.fullmatch(r"[0-9]{0,12}", row.cells[2]):
        raise row.error(f"{row.cells[2]!r} is not a count. Write a whole number, or leave the column out.")
    return int(row.cells[2] or 1)


def _graphones(words: Sequence[Pair]) -> list[list[Pair]]:
    """Each word as its Latin letters, each with the none, one or two native letters that it stands for."""
    words = [(latin, native) for latin, native in words if len(native) <= 2 * len(latin)]
    if not words:
        return []
    latins, natives = (["", *sorted(set("".join(side)))] for side in zip(*words, strict=True))
    paths = align_letters(_numbered([w[0] for w in words], latins), _numbered([w[1] for w in words], natives))
    base = len(natives)
    return [
        [(letter, natives[n // base] + natives[n % base]) for letter, n in zip(latin, path, strict=True)]
        for (latin, _), path in zip(words, paths, strict=True)
        if path
    ]


def _numbered(words: Sequence[str], letters: Sequence[str]) -> list[list[int]]:
    numbers = {letter: number for number, letter in enumerate(letters)}
    return [[numbers[letter] for letter in word] for word in words]


def _train(words: Sequence[Sequence[Pair]]) -> Section:
    """Words with a graphone too rare to be numbered are left out: they are mostly misspelt."""
    common = Counter(graphone for word in words for graphone in word).most_common((1 << BITS) - EDGE - 1)
    numbers = {graphone: number for number, (graphone, _) in enumerate(common, EDGE + 1)}
    keys = []
    for word in words:
        if all(graphone in numbers for graphone in word):
            keys += _keys([*(numbers[graphone] for graphone in word), EDGE])
    if not keys:
        return Section({"graphones": []})
    return Section({"graphones": [list(graphone) for graphone in numbers]}, _kneser_ney(np.array(keys)))


def _keys(numbers: Sequence[int]) -> list[int]:
    keys, mask = [0], int(MASKS[-1])
    for number in (*[EDGE] * (ORDER - 1), *numbers):
        keys.append((keys[-1] << BITS | number) & mask)
    return keys[ORDER:]


def _kneser_ney(keys: Array) -> dict[str, Array]:
    """Each n-gram's share of its history's probability, and the rest that a history leaves to shorter ones.

    Longer keys are larger numbers, so the tables of all lengths join into one sorted table.
    """
    tables: list[tuple[Array, ...]] = []
    for mask in MASKS[:0:-1]:
        keys, counts = np.unique(keys & mask, return_counts=True)
        histories, owner, kinds = np.unique(keys >> BITS, return_inverse=True, return_counts=True)
        totals = np.bincount(owner, counts)
        shares, rests = (counts - DISCOUNT) / totals[owner], DISCOUNT * kinds / totals
        tables.insert(0, (keys, shares.astype(np.float32), histories, rests.astype(np.float32)))
    columns = map(np.concatenate, zip(*tables, strict=True))
    return dict(zip(("grams", "shares", "histories", "rests"), columns, strict=True))
