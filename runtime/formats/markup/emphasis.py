"""The one mark of plain text that changes how it sounds: `*emphasis*`, or `**strong emphasis**`."""

from __future__ import annotations

import re

from ...linguistics.utterance import Style
from ...text.spans import Span

LEVELS = {"reduced": -0.7, "none": 0.0, "moderate": 1.0, "strong": 1.5}
"""Style.emphasis, by SSML's names."""
MARKED = re.compile(r"(?<![\w*)\]])(\*\*?)(?=\S)([^*]+)(?<=\S)\1(?![\w*(])")
"""The stars hug whole words, so those of `2 * 3 * 4`, `2*3*4` and `(1+2)*3*(4+5)` stay stars."""


def read_emphasis(text: str) -> list[Span]:
    spans, done = [], 0
    for match in MARKED.finditer(text):
        level = LEVELS["moderate" if match[1] == "*" else "strong"]
        spans += [Span(text[done : match.start()]), Span(match[2], Style(emphasis=level))]
        done = match.end()
    return [*spans, Span(text[done:])]
