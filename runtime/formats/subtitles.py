"""Subtitles for spoken text, as SubRip or WebVTT."""

from __future__ import annotations

import html
import math
import textwrap
from collections.abc import Iterable, Iterator

from ..quantities import Seconds
from ..speaking.speech import Spoken
from ..speaking.timings import Interval, word_intervals

LINE_LENGTH = 42
"""Characters, as broadcasters advise. A cue has about two lines."""
SUBRIP_SAFE = str.maketrans("<>{}", "‹›()")
"""SubRip has tags and no way to escape them."""


def cues_of(sentence: Spoken) -> Iterator[Interval]:
    """A sentence as it was written, in even parts that fit on the screen."""
    tokens = _tokens(sentence)
    total = sum(len(token.name) + 1 for token in tokens)
    count = math.ceil(total / (2 * LINE_LENGTH - 10))
    parts: list[list[Interval]] = [[] for _ in range(count)]
    place = 0
    for token in tokens:
        parts[(place + len(token.name) // 2) * count // total].append(token)
        place += len(token.name) + 1
    for part in filter(None, parts):
        yield Interval(part[0].start, part[-1].end, " ".join(token.name for token in part))


def format_subrip(cues: Iterable[Interval]) -> str:
    return "".join(
        f"{number}\n{_span(cue, ',')}\n{_lines(cue).translate(SUBRIP_SAFE)}\n\n"
        for number, cue in enumerate(cues, 1)
    )


def format_webvtt(cues: Iterable[Interval]) -> str:
    return "WEBVTT\n\n" + "".join(
        f"{_span(cue, '.')}\n{html.escape(_lines(cue), quote=False)}\n\n" for cue in cues
    )


def _tokens(sentence: Spoken) -> list[Interval]:
    """The written tokens, each lasting as long as all the words that it was read as."""
    utterance = sentence.plan.utterance
    any_written = any(word.written for word in utterance.words)
    tokens: list[Interval] = []
    for word, interval in zip(utterance.words, word_intervals(utterance, sentence.times), strict=True):
        if word.written or not (tokens and any_written):
            tokens.append(interval._replace(name=word.written or word.text))
        else:
            tokens[-1] = tokens[-1]._replace(end=interval.end)
    return tokens


def _lines(cue: Interval) -> str:
    return textwrap.fill(" ".join(cue.name.split()), LINE_LENGTH, break_on_hyphens=False)


def _span(cue: Interval, point: str) -> str:
    return f"{_clock(cue.start, point)} --> {_clock(cue.end, point)}"


def _clock(time: Seconds, point: str) -> str:
    seconds, milliseconds = divmod(round(time * 1000), 1000)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{point}{milliseconds:03}"
