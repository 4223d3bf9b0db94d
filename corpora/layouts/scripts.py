"""Whether the first words of a script's lines are the prompts' ids, or are said."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from ..sheets.columns import is_name_title

_AS_IN_PROSE = re.compile(r"\s*([^\s|,;:\"]+?)([,;:.)]?) +([^|\t]+)")
_CODED = re.compile(r"[_/\\]|[^\W\d]-?\d+$|\d-\d+-\d|\.(wav|flac|mp3)$")
"""As the first words of sentences are not: a0001, digits/one, good_morning."""
_MOST = 0.8


def open_with_ids(lines: Sequence[str]) -> bool:
    """A tab or a pipe sets an id apart. After a space, or a comma and a space, it must look like one."""
    openings = [found for line in lines if (found := _AS_IN_PROSE.fullmatch(line))]
    if 2 * len(openings) < len(lines) or not openings:
        return True
    if openings[0][2] and is_name_title(openings[0][1]) and len(openings[0][3].split()) < 3:
        return True
    words, marks, texts = ([found[part] for found in openings] for part in (1, 2, 3))
    capitals = _most([not text.lstrip("\"' ")[:1].islower() for text in texts])
    if _most([word.isdecimal() for word in words]):
        numbers = [word for word in words if word.isdecimal() and len(word) < 20]
        rising = _most([int(first) < int(second) for first, second in pairwise(numbers)])
        padded = any(len(number) > 1 and number[0] == "0" for number in numbers)
        return padded or (rising and (capitals or _most([bool(mark) for mark in marks])))
    if capitals and _most([word.islower() or bool(re.search(r"\d", word)) for word in words]):
        return True
    return _most([bool(_CODED.search(word)) for word in words])


def _most(flags: Sequence[bool]) -> bool:
    return sum(flags) >= _MOST * len(flags)
