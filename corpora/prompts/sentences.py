"""Sentences to record: a pack's script, and the choice and order that hold the most diphones."""

from __future__ import annotations

import heapq
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import pairwise
from pathlib import Path

from ...configs.files import read_unicode
from ...runtime.linguistics.utterance import Utterance
from ...runtime.text.language import Language
from ..limits import MAX_TEXT_FILE
from .script import Diphone, Line

SCRIPT = "script.txt"
"""In a language pack: a sentence on each line, in the order to record them. `#` opens a comment line."""
MAX_WORDS = 25
"""A line with more is hard to read in one take, and is split into its sentences."""
WRAPPED_WIDTH = 50
"""Characters. A shorter line ended because its writer meant it to."""


def read_sentences(text: str, language: Language) -> list[Line]:
    """Each distinct sentence, with an id that tells its place in the text."""
    return _numbered("sentence", _unwrapped(text), language)


def script_of(pack: Path | None) -> list[str]:
    """The lines of a pack's script. There are none if the language has no pack, or the pack no script."""
    if pack is None or not (pack / SCRIPT).exists():
        return []
    lines = map(str.strip, read_unicode(pack / SCRIPT, MAX_TEXT_FILE).split("\n"))
    return [line for line in lines if line and not line.startswith("#")]


def read_script(lines: Sequence[str], language: Language) -> list[Line]:
    """Each distinct sentence of a script, in its own order."""
    return _numbered("script", lines, language)


def richest_first(lines: Sequence[Line]) -> Iterator[Line]:
    """Every line, with next always the one that adds the most diphones, so that a speaker may stop anywhere.

    Once each diphone has been said, the next lines say each a second time, and so on.
    """
    left, said = list(lines), Counter[Diphone]()
    while left:
        holds = [frozenset(pairwise(line.phones)) for line in left]
        least = min(said[pair] for pairs in holds for pair in pairs)
        wanted = [frozenset(pair for pair in pairs if said[pair] == least) for pairs in holds]
        weights = {pair: 1 for pairs in wanted for pair in pairs}
        chosen = dict.fromkeys(_greedy(wanted, [len(line.phones) for line in left], weights))
        yield from (left[number] for number in chosen)
        said.update(pair for number in chosen for pair in holds[number])
        left = [line for number, line in enumerate(left) if number not in chosen]


def fewest_covering(lines: Sequence[Line], had: Set[Diphone]) -> list[Line]:
    """Lines that between them hold every diphone of all the lines, but those already had. Richest first.

    Set cover is hard, so this is the better of two greedy choices: by count, and with rare diphones first.
    """
    holds = [frozenset(pairwise(line.phones)) - had for line in lines]
    counts = Counter(pair for pairs in holds for pair in pairs)
    lengths = [len(line.phones) for line in lines]
    # Whole numbers, so that a sum does not depend on the order of a set.
    weightings = (dict.fromkeys(counts, 1), {pair: len(lines) // count for pair, count in counts.items()})
    choices = (_without_surplus(_greedy(holds, lengths, weights), holds) for weights in weightings)
    chosen = min(choices, key=len)
    order = _greedy([holds[n] for n in chosen], [lengths[n] for n in chosen], weightings[0])
    return [lines[chosen[n]] for n in order]


def _numbered(stem: str, lines: Sequence[str], language: Language) -> list[Line]:
    found = dict(_sentences(lines, language))
    return [Line(f"{stem}_{n:04}", written, phones) for n, (written, phones) in enumerate(found.items(), 1)]


def _sentences(lines: Sequence[str], language: Language) -> Iterator[tuple[str, tuple[str, ...]]]:
    for line in lines:
        words = language.words(line)
        for sentence in language.sentences(line) if len(words) > MAX_WORDS else filter(None, [words]):
            written = line if sentence is words else " ".join(word.written for word in sentence)
            yield " ".join(written.split()), Utterance.paused_at_punctuation(sentence).phones


def _unwrapped(text: str) -> list[str]:
    """Lines, with prose that was wrapped in the middle of a sentence joined again."""
    lines, prose = [""], bool(re.search(r"[.?!]\s", text))
    for line in map(str.strip, text.split("\n")):
        if prose and line[:1].islower() and len(lines[-1]) > WRAPPED_WIDTH and lines[-1][-1] not in ".?!":
            lines[-1] += f" {line}"
        else:
            lines.append(line)
    return lines


def _greedy(
    holds: Sequence[frozenset[Diphone]], lengths: Sequence[int], weights: Mapping[Diphone, int]
) -> list[int]:
    """A line's worth only falls as others are chosen, so it is reckoned again only when it is on top."""
    covered: set[Diphone] = set()

    def entry(number: int) -> tuple[int, int, int]:
        return -sum(weights[pair] for pair in holds[number] - covered), lengths[number], number

    heap, chosen = sorted(map(entry, range(len(holds)))), []
    while heap and heap[0][0]:
        top = heapq.heappop(heap)
        if (fresh := entry(top[2])) == top:
            chosen.append(top[2])
            covered |= holds[top[2]]
        else:
            heapq.heappush(heap, fresh)
    return chosen


def _without_surplus(chosen: Sequence[int], holds: Sequence[frozenset[Diphone]]) -> list[int]:
    """Drop the lines that later choices made needless."""
    counts = Counter(pair for number in chosen for pair in holds[number])
    kept = []
    for number in chosen:
        if all(counts[pair] > 1 for pair in holds[number]):
            counts.subtract(holds[number])
        else:
            kept.append(number)
    return kept
