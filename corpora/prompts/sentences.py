"""The fewest sentences of a text that hold all its diphones."""

from __future__ import annotations

import heapq
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import pairwise

from ...runtime.linguistics.utterance import Utterance
from ...runtime.text.language import Language
from .script import Diphone, Line

MAX_WORDS = 25
"""A line with more is hard to read in one take, and is split into its sentences."""
WRAPPED_WIDTH = 50
"""Characters. A shorter line ended because its writer meant it to."""


def read_sentences(text: str, language: Language) -> list[Line]:
    """Each distinct sentence, with an id that tells its place in the text."""
    found = dict(_sentences(text, language))
    return [Line(f"sentence_{n:04}", written, phones) for n, (written, phones) in enumerate(found.items(), 1)]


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


def _sentences(text: str, language: Language) -> Iterator[tuple[str, tuple[str, ...]]]:
    for line in _unwrapped(text):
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
