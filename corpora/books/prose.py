"""Running text as sentences, however its lines are broken."""

from __future__ import annotations

import re
import textwrap
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from statistics import median

from ..manifest import Passage
from ..text.cleaning import clean_text, content_lines

Line = tuple[str, str]
"""Its origin and its text."""

LONGEST_PASSAGE = 600
"""Characters. A text with no full stops is parted at spaces."""
_STOPS, _CLOSERS = ".?!…।॥。？！۔؟։።", r"""(?:[\"')\]”’_]|\s?»)*+"""
_SENTENCE_BREAK = re.compile(rf"[{_STOPS}]{_CLOSERS}\s+")
_FINISHED = re.compile(rf"[{_STOPS}]{_CLOSERS}$")
_UNFINISHED = re.compile(rf"[,;،，、]{_CLOSERS}$")
_INNER_STOP = re.compile(rf"[^\s.]{{4}} ?[{_STOPS}]{_CLOSERS}\s+\S|[。？！].")
"""After a word too long to be an abbreviation such as Mrs."""
_UNSPOKEN = re.compile(r"\[(?:\d{1,4}|[A-Za-z*†‡])\]|[*†‡]+|(?<!\w)_+|_+(?!\w)|^#+ ")
"""Marks of notes, italics and headings."""
_TIGHT_MARK = re.compile(r"((?<=[^\d\s-])(?:--+|—)(?=\w)|[。？！，、；](?=\w))")
"""A reader may pause here, and a take can end only at a space."""
_LISTED = re.compile(r"""\s*(\(\s*\S+\s+"|[{\[]\s*"|[^\s\d]*+\d\S*+\s|[^\s|]++ *[|\t]\s*\S)""")
_GUTENBERG_START, _GUTENBERG_END = (
    re.compile(rf"^\*\*\* ?{side} OF TH(?:E|IS) PROJECT GUTENBERG.*", re.MULTILINE)
    for side in ("START", "END")
)
_WORD = re.compile(r"\w+(?:-\w+)*")
_PARAGRAPH_LINE = 250
"""Characters. Nobody writes a prompt so long."""
_NARROWEST, _LONGEST_STANZA = 25, 9
"""The characters of a wrapped line, and the lines of a stanza. Lists of prompts come in tens."""


def without_boilerplate(text: str) -> str:
    """Project Gutenberg's header and licence become blank, so that the lines keep their numbers."""
    if opening := _GUTENBERG_START.search(text):
        text = "\n" * text.count("\n", 0, opening.end()) + text[opening.end() :]
    return _GUTENBERG_END.split(text, maxsplit=1)[0]


def is_running(text: str) -> bool:
    """Whether its lines are wrapped, verse or paragraphs, and not one prompt each."""
    raw = [line for _, line in content_lines(text)]
    lines = [line.strip() for line in raw]
    if not lines or (len(lines) > 1 and 2 * sum(bool(_LISTED.match(line)) for line in raw) > len(lines)):
        return False
    if 3 * sum(len(line) for line in lines if len(line) > _PARAGRAPH_LINE) > sum(map(len, lines)):
        return True
    inner = sum(bool(_INNER_STOP.search(line)) for line in lines)
    if len(lines) <= 2:
        return inner > 0
    finished = sum(bool(_FINISHED.search(line)) for line in lines)
    unfinished = sum(bool(_UNFINISHED.search(line)) for line in lines)
    carried = sum(not _FINISHED.search(line) and after[0].islower() for line, after in pairwise(lines))
    if not finished + inner + unfinished:
        return _is_wrapped(lines) or _has_stanzas(text)
    capitals = any(line[0].isupper() for line in lines)
    open_ended = len(lines) - finished
    return 10 * (unfinished + capitals * carried) > len(lines) or (
        2 * open_ended > len(lines) and (8 * inner > len(lines) or _has_stanzas(text))
    )


def _is_wrapped(lines: Sequence[str]) -> bool:
    """Whether most lines end where the next word would not have fitted."""
    width = max(map(len, lines))
    full = sum(len(line) + 1 + len(after.split()[0]) >= width for line, after in pairwise(lines))
    return median(map(len, lines)) > _NARROWEST and 4 * full >= 3 * (len(lines) - 1)


def _has_stanzas(text: str) -> bool:
    sizes = [len(lines) for lines in plain_paragraphs(text, "")]
    return len(sizes) > 2 and 2 <= median(sizes) <= _LONGEST_STANZA


def plain_paragraphs(text: str, name: str) -> list[list[Line]]:
    """The runs of lines between blank ones."""
    lines = ((f"{name}:{number}", line.strip()) for number, line in enumerate(text.split("\n"), 1))
    return [list(run) for filled, run in groupby(lines, lambda line: bool(line[1])) if filled]


def passages_of(paragraphs: Sequence[Sequence[Line]]) -> list[Passage]:
    """The sentences, as yet without ids. Where an abbreviation parts one, the language rejoins it."""
    hyphens = _Hyphens([text for paragraph in paragraphs for _, text in paragraph])
    found = (sentence for paragraph in paragraphs for sentence in _sentences(paragraph, hyphens))
    return [Passage("", text, origin, opens=opens) for origin, text, opens in found]


def _sentences(paragraph: Sequence[Line], hyphens: _Hyphens) -> Iterator[tuple[str, str, bool]]:
    lines = [_TIGHT_MARK.sub(r"\1 ", clean_text(_UNSPOKEN.sub("", text))) for _, text in paragraph]
    parts = [hyphens.run_on(line, after) for line, after in pairwise([*lines, ""])]
    text, starts = "".join(parts), list(accumulate(map(len, parts)))
    breaks = [found.end() for found in _SENTENCE_BREAK.finditer(text)]
    breaks = [place for place in breaks if not text[place : place + 1].islower()]
    opens = True
    for start, end in pairwise([0, *breaks, len(text)]):
        sentence = " ".join(text[start:end].split())
        wrapped = [sentence]
        if len(sentence) > LONGEST_PASSAGE:
            wrapped = textwrap.wrap(sentence, LONGEST_PASSAGE, break_on_hyphens=False)
        for part in wrapped:
            if any(map(str.isalnum, part)):
                yield paragraph[min(bisect_right(starts, start), len(parts) - 1)][0], part, opens
                opens = False
            start += len(part) + 1


class _Hyphens:
    """Tells a word that was broken at a line's end from one that has a hyphen, by the rest of the text."""

    def __init__(self, lines: Sequence[str]) -> None:
        self._words = {word for line in lines for word in _WORD.findall(line.casefold())}
        broken = list(filter(None, (_halves(*pair) for pair in pairwise(lines))))
        self._breaks_words = 4 * sum("".join(halves) in self._words for halves in broken) > len(broken)

    def run_on(self, line: str, after: str) -> str:
        """A line with whatever joins it to the next."""
        if not (halves := _halves(line, after)):
            return f"{line} "
        is_one = "".join(halves) in self._words or (self._breaks_words and after[0].islower())
        return line[:-1] if is_one and "-".join(halves) not in self._words else line


def _halves(line: str, after: str) -> tuple[str, str] | None:
    if line.endswith("-") and line[-2:-1].isalpha() and after[:1].isalpha():
        return _WORD.findall(line[-100:].casefold())[-1], _WORD.findall(after[:100].casefold())[0]
    return None
