"""A chapter as takes, cut at its pauses, and as the stretches that are left out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby, pairwise

import numpy as np

from ....runtime.quantities import Seconds
from ..matching import LONGEST_PAUSE
from ..pieces import Pieces
from .following import Follower
from .learning import ROUNDS, Reader
from .phrases import Phrase, phrases_of
from .speech import Speech
from .stretches import DEPARTS, UNPRINTED, Stretch, Stretches
from .text import CLAUSE, SENTENCE, Text

WORST_SHORTFALL = 0.5
"""Halfway to a wrong text."""
DEPARTURE, USUAL_DEPARTURES = 6.5, 1.2
"""A phrase may have the first, and so many times the reader's usual besides. One right one in 30 has more."""
PACES = (0.5, 2.0)
"""Of a phrase, over the reader's usual."""
FEWEST_PHONES = 12
"""Fewer, with nothing sure beside them, fit some other speech by chance."""
BRIEF_PHRASE, CLOSE_FIT = 8, 0.25
"""A phrase of fewer phones than this may have only this shortfall, where it borders on what is not sure."""
RELEASE: Seconds = 0.45
"""A sound that ends this soon after a take's last word is part of it."""
LONG_TAKE: Seconds = 12.0
"""A longer sentence is parted at a pause."""
LONGEST_TAKE: Seconds = 60.0
SHORTEST_TALK: Seconds = 1.0
"""Briefer sound that is not in the text is a breath or a noise, and is not worth listing."""

Run = Sequence[Phrase]


def split_chapter(pieces: Pieces, text: Text, reader: Reader) -> Stretches:
    """Search one recording. Times are in seconds of it."""
    if not len(speech := Speech.of(pieces)):
        return Stretches([])
    trace = Follower(speech, text, partial(reader.costs, speech), ROUNDS[-1]).trace(0, len(speech))
    every = list(phrases_of(speech, text, trace, 0, len(pieces.bounds)))
    phrases = {phrase: place for place, phrase in enumerate(each for each in every if not each.is_breath)}
    cutter = _Cutter(pieces, text, reader, phrases, {each.first for each in every if each.is_breath})
    takes = [take for run in cutter.sure_runs() for take in cutter.takes(run)]
    used = {phrase for take in takes for phrase in take}
    doubts = [
        cutter.stretch(run, DEPARTS if run[0].phones else UNPRINTED)
        for unused, group in groupby(phrases, lambda phrase: phrase not in used)
        if unused
        for run in _in_order(group)
    ]
    listed = [each for each in doubts if each.text or each.end - each.start >= SHORTEST_TALK]
    return Stretches(sorted([*map(cutter.stretch, takes), *listed]))


def _in_order(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    """Runs of phrases that have no words, and of those whose words follow one another."""
    runs: list[list[Phrase]] = []
    for phrase in phrases:
        if (
            runs
            and runs[-1][-1].words[1] == phrase.words[0]
            and bool(runs[-1][-1].phones) == bool(phrase.phones)
        ):
            runs[-1].append(phrase)
        else:
            runs.append([phrase])
    return runs


@dataclass(frozen=True)
class _Cutter:
    pieces: Pieces
    text: Text
    reader: Reader
    places: dict[Phrase, int]
    """All the phrases but breaths, in order."""
    breaths: set[int]
    """The first piece of each."""

    def sure_runs(self) -> Iterator[Run]:
        """Runs of phrases that each fit their words, and follow one another in the text."""
        worded = (phrase for phrase in self.places if phrase.phones)
        runs = (run for fits, phrases in groupby(worded, self._fits) if fits for run in _in_order(phrases))
        for run in map(self._trimmed, runs):
            if sum(phrase.phones for phrase in run) >= FEWEST_PHONES:
                yield run

    def takes(self, run: Run) -> Iterator[Run]:
        ends = [place for place in range(1, len(run)) if self._must_part(run[place - 1], run[place])]
        waiting = [run[start:end] for start, end in pairwise([0, *ends, len(run)])]
        while waiting:
            take = waiting.pop()
            start, end = self.pieces.span(take[0].first, take[-1].last)
            if end - start > LONG_TAKE and len(take) > 1:
                place = self._best_pause(take)
                waiting += [take[:place], take[place:]]
            elif end - start <= LONGEST_TAKE:
                yield take

    def stretch(self, run: Run, doubt: str = "") -> Stretch:
        span = self.pieces.span(run[0].first, self._with_release(run[-1].last))
        if doubt == UNPRINTED:
            return Stretch(*span, doubt)
        text, first, last = self.text, run[0].words[0], run[-1].words[1]
        passages = int(text.passage[first]), int(text.passage[last - 1])
        opening, closing = np.searchsorted(text.passage, [passages[0], passages[0] + 1]).tolist()
        part = "" if (first, last) == (opening, closing) else f"_w{first - opening + 1}-{last - opening}"
        return Stretch(*span, doubt, text.wording(first, last), *passages, part)

    def _with_release(self, last: int) -> int:
        """A final stop's release can come so late that it is a piece of its own, and is heard as a breath."""
        times = self.pieces.times
        return last + int(last + 1 in self.breaths and times[last + 1, 1] - times[last, 1] <= RELEASE)

    def _fits(self, phrase: Phrase) -> bool:
        pace = phrase.pace / self.reader.pace
        return (
            phrase.whole
            and phrase.shortfall <= WORST_SHORTFALL
            and phrase.departure <= DEPARTURE + USUAL_DEPARTURES * self.reader.departure
            and PACES[0] * (phrase.phones >= BRIEF_PHRASE) <= pace <= PACES[1]
        )

    def _trimmed(self, run: Run) -> Run:
        """A word at a run's end may belong across the pause, unless punctuation or a sure phrase says not."""
        first, last = 0, len(run)
        while first < last and self._is_weak(run[first], run[first].words[0] if first == 0 else None):
            first += 1
        while first < last and self._is_weak(run[last - 1], run[-1].words[1] if last == len(run) else None):
            last -= 1
        return run[first:last]

    def _is_weak(self, phrase: Phrase, outer_edge: int | None) -> bool:
        unmarked = outer_edge is not None and self.text.breaks[outer_edge] < CLAUSE
        return bool(unmarked) or (phrase.phones < BRIEF_PHRASE and phrase.shortfall > CLOSE_FIT)

    def _must_part(self, before: Phrase, after: Phrase) -> bool:
        word, text = after.words[0], self.text
        ends = (
            text.passage[word - 1] != text.passage[word] if text.is_timed else text.breaks[word] == SENTENCE
        )
        interrupted = self.places[after] > self.places[before] + 1
        return bool(ends) or interrupted or self._pause(before, after) > LONGEST_PAUSE

    def _best_pause(self, take: Run) -> int:
        """A long one, at punctuation and near the middle."""
        pauses = np.array([self._pause(*pair) for pair in pairwise(take)])
        marks = self.text.breaks[[phrase.words[0] for phrase in take[1:]]]
        shares = np.cumsum([phrase.seconds for phrase in take])
        shares = shares[:-1] / shares[-1]
        return 1 + int(np.argmax(pauses * marks**2 * shares * (1 - shares)))

    def _pause(self, before: Phrase, after: Phrase) -> Seconds:
        return float(self.pieces.times[after.first, 0] - self.pieces.times[before.last, 1])
