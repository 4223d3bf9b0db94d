"""Long lists of messages as a count and a few examples of each kind, so that a person can read them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ....corpora.layouts.matching import NO_AUDIO

EXAMPLES = 3
"""Of a kind that has too many to show."""
MOST_LINES = 18
"""Of one list. Where it would be longer, each kind has one example."""
MOST_LINES_IN_BUILD = 6
"""A build has several lists, and a line for each of its stages besides."""
IN_BUILD_JSON = "build.json lists them all"

_PLACE = re.compile(r"^(?:excluded .*?: )?(?:[^:]*[\d./_][^:]*(?::\d+)?: |\S+: )+")
_PARTICULAR = re.compile(r"""'[^']*'|"[^"]*"|\([^()]*\)|\S*[\d/_]\S*|\S+\.\w\S*""")
_UNRECORDED = re.compile(rf"(?:excluded .*?: )?(.+?)(?::(\d+))?: {NO_AUDIO} (.+?)\. Looked in ")
_TELLING_WORDS = 3


def folded(messages: Iterable[str], rest: str, *, most_lines: int = MOST_LINES) -> list[str]:
    """The lines to print, kind by kind in the order of their first. `rest` says where the others are."""
    kinds: dict[tuple[str, ...], list[str]] = {}
    for message in messages:
        kinds.setdefault(_kind(message), []).append(message)
    lines = [line for kind in kinds.values() for line in _examples(kind, EXAMPLES, rest)]
    if len(lines) <= most_lines:
        return lines
    lines = [" ".join(_examples(kind, 1, rest)) for kind in kinds.values()]
    if len(lines) <= most_lines:
        return lines
    others = sum(map(len, list(kinds.values())[most_lines - 1 :]))
    return [*lines[: most_lines - 1], f"... and {others:,} of other kinds ({rest})."]


def exclusion_lines(reasons: Iterable[tuple[str, str]]) -> list[str]:
    """What a build says of takes that it leaves out, given each one's id and reason."""
    lines = (f"excluded {take}: {reason}" for take, reason in reasons)
    return folded(lines, IN_BUILD_JSON, most_lines=MOST_LINES_IN_BUILD)


def _kind(message: str) -> tuple[str, ...]:
    """How its cause begins, once places, names and numbers are taken out."""
    if _UNRECORDED.match(message):
        return (NO_AUDIO,)
    return tuple(re.findall(r"\w+", _PARTICULAR.sub("", _PLACE.sub("", message)))[:_TELLING_WORDS])


def _examples(kind: Sequence[str], count: int, rest: str) -> Sequence[str]:
    if len(kind) > 1 and _UNRECORDED.match(kind[0]):
        return [_unrecorded(kind, rest)]
    if len(kind) <= count + (count > 1):
        return kind
    return [*kind[:count], f"... and {len(kind) - count:,} more like that ({rest})."]


def _unrecorded(messages: Sequence[str], rest: str) -> str:
    found = [match for match in map(_UNRECORDED.match, messages[:EXAMPLES]) if match]
    named = ", ".join(f"{m[3]} ({m[1]}{f':{m[2]}' if m[2] else ''})" for m in found)
    others = f" and {len(messages) - len(found):,} more ({rest})" if len(messages) > len(found) else ""
    return f"{len(messages):,} lines are not recorded yet: {NO_AUDIO} {named}{others}."
