"""Praat's TextGrid format."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...configs.errors import VoicewrightError
from ...runtime.quantities import Seconds
from ...runtime.speaking.timings import Interval
from ..text.cleaning import clean_text
from .tiers import Labels

STAMP_TIER = "audio"
_PHONE_TIER = re.compile(r"\b(phones?|phonemes?|phon|phn|segments?|mau)\b")
_WORD_TIER = re.compile(r"\b(words?|wrd|ort)\b")
_VALUE = re.compile(
    r'"(?P<text>(?:[^"]|"")*+)"|(?<![^\s=])(?P<number>-?\d++(?:[.,]\d*+)?(?:[eE][-+]?\d++)?)(?!\S)|!.*'
)
"""A quoted text, a number that stands alone, or a comment."""
_LONGEST_PHONE = 6
"""Characters, with its diacritics. A longer label in a script without spaces is a sentence."""

Tier = tuple[str, tuple[Interval, ...]]


def format_textgrid(labels: Labels) -> str:
    """The long text form, with tiers `words`, `phones` and, for a stamp, `audio`."""
    start, end = labels.phones[0].start, labels.phones[-1].end
    tiers = {"words": labels.words, "phones": labels.phones}
    if labels.stamp:
        tiers[STAMP_TIER] = (Interval(start, end, labels.stamp),)
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ""]
    lines += [
        f"xmin = {_time(start)}",
        f"xmax = {_time(end)}",
        "tiers? <exists>",
        f"size = {len(tiers)}",
        "item []:",
    ]
    for number, (name, tier) in enumerate(tiers.items(), 1):
        lines += [f"    item [{number}]:", *(f"        {line}" for line in _tier(name, tier, start, end))]
    return "\n".join(lines) + "\n"


def _tier(name: str, intervals: Sequence[Interval], start: Seconds, end: Seconds) -> Iterator[str]:
    filled = list(_without_gaps(intervals, start, end))
    yield from (
        'class = "IntervalTier"',
        f'name = "{name}"',
        f"xmin = {_time(start)}",
        f"xmax = {_time(end)}",
    )
    yield f"intervals: size = {len(filled)}"
    for number, interval in enumerate(filled, 1):
        yield f"intervals [{number}]:"
        yield f"    xmin = {_time(interval.start)}"
        yield f"    xmax = {_time(interval.end)}"
        yield '    text = "{}"'.format(interval.name.replace('"', '""'))


def _without_gaps(intervals: Sequence[Interval], start: Seconds, end: Seconds) -> Iterator[Interval]:
    for interval in intervals:
        if interval.start > start:
            yield Interval(start, interval.start, "")
        yield interval
        start = interval.end
    if end > start:
        yield Interval(start, end, "")


def _time(time: Seconds) -> str:
    return f"{time:.6f}".rstrip("0").rstrip(".")


def parse_textgrid(text: str, name: str) -> Labels:
    """The long or the short form, which are the same values with and without words between them."""
    spans = [(title.lower(), intervals) for title, intervals in _interval_tiers(text, name)]
    stamp = next((intervals[0].name for title, intervals in spans if title == STAMP_TIER), "")
    words = next((intervals for title, intervals in spans if _WORD_TIER.search(title)), ())
    return Labels(_phones_among(spans, name), words, stamp)


def sentence_tiers(text: str, name: str) -> list[Tier]:
    """The tiers of a TextGrid that times sentences or words, and no phones. Of any other, none."""
    tiers = [] if '"phones"' in text else _interval_tiers(text, name)
    sentences = [tier for tier in tiers if _holds_sentences(tier[1])]
    others = [title.lower() for title, _ in tiers if title not in dict(sentences)]
    if any(map(_PHONE_TIER.search, others)):
        return []
    return sentences or (tiers if all(map(_WORD_TIER.search, others)) else [])


def _holds_sentences(intervals: Sequence[Interval]) -> bool:
    names = [interval.name for interval in intervals if interval.name]
    worded = sum(" " in name or (len(name) > _LONGEST_PHONE and not name.isascii()) for name in names)
    return 3 * worded > len(names)


def _interval_tiers(text: str, name: str) -> list[Tier]:
    values = _Values(text, name)
    if not values.text().startswith("ooTextFile") or values.text() != "TextGrid":
        raise VoicewrightError(f"{name}: not a TextGrid. In Praat, use Save as text file.")
    values.number(), values.number()
    tiers = [_read_tier(values) for _ in values.counted()]
    return [tier for tier in tiers if tier[1]]


def _phones_among(tiers: Sequence[Tier], name: str) -> tuple[Interval, ...]:
    named = [tier for tier in tiers if _PHONE_TIER.search(tier[0])]
    others = [tier for tier in tiers if not _WORD_TIER.search(tier[0]) and tier[0] != STAMP_TIER]
    found = [tier for tier in named if tier[0] == "phones"] or named or others
    if len(found) != 1 or (not named and any(" " in interval.name for interval in found[0][1])):
        titles = ", ".join(repr(title) for title, _ in tiers[:8]) or "none"
        raise VoicewrightError(
            f"{name}: no one tier holds the phones (it has {titles}). Name that tier 'phones'."
        )
    return found[0][1]


def _read_tier(values: _Values) -> Tier:
    kind, title = values.text(), values.text()
    values.number(), values.number()
    if kind == "IntervalTier":
        return title, tuple(
            Interval(values.number(), values.number(), values.text()) for _ in values.counted()
        )
    for _ in values.counted():
        values.number(), values.text()
    return title, ()


class _Values:
    def __init__(self, text: str, name: str) -> None:
        self._text, self._name = text, name
        self._matches = (match for match in _VALUE.finditer(text) if match.lastgroup)

    def text(self) -> str:
        return clean_text(self._next("text").replace('""', '"'))

    def number(self) -> float:
        return float(self._next("number").replace(",", "."))

    def counted(self) -> range:
        return range(int(min(max(self.number(), 0), len(self._text))))

    def _next(self, kind: str) -> str:
        match = next(self._matches, None)
        if match is None or match.lastgroup != kind:
            line = self._text.count("\n", 0, match.start() if match else len(self._text)) + 1
            cause = f"a {kind} was expected here" if match else "the TextGrid stops too soon"
            raise VoicewrightError(f"{self._name}:{line}: {cause}. Save it again from Praat, as a text file.")
        return match[kind]
