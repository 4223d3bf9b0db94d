"""Turning a phone file into plans, which any engine can render."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from ...linguistics.phones import PAUSE
from ...linguistics.utterance import Utterance, Word
from ...prosody.planner import PITCH_LIMITS
from ...quantities import FRAME_STEP, Floats, Seconds, frame_times
from ...speaking.options import Options
from ...speaking.pacing import retimed
from ...speaking.plan import Plan
from ...voicefile.reader import VoiceFile
from .names import own_names
from .parsing import Row, parse_pho

KEPT_PAUSE: Seconds = 0.1
"""Of a long pause, each neighbour renders this much, and the rest is plain silence."""
LONG_PAUSE: Seconds = 0.3


def read_pho(text: str, file: VoiceFile, options: Options) -> Iterator[Plan | Seconds]:
    """Plans and silences that together keep the file's times. Without pitch targets, the voice intones."""
    written = parse_pho(text)
    named = [
        (row._replace(duration=max(row.duration / options.rate, FRAME_STEP * len(phones))), phones)
        for row, phones in zip(written, own_names(written, file.language), strict=True)
        if phones is not None
    ]
    times, pitches = _contour([row for row, _ in named], options)
    rows = _phone_rows(named)
    start = 0.0
    for stretch in _stretches(rows):
        durations = np.array([row.duration for row in stretch])
        if all(row.name == PAUSE for row in stretch):
            yield float(durations.sum())
        else:
            utterance = _utterance(stretch, file)
            if len(times):
                f0 = np.interp(start + frame_times(float(durations.sum())), times, pitches)
            else:
                f0 = retimed(_own_plan(utterance, file, options), durations).f0
            yield Plan(utterance, durations, f0, exact_timing=True, exact_pitch=True)
        start += durations.sum()


def _phone_rows(named: Sequence[tuple[Row, tuple[str, ...]]]) -> list[Row]:
    """A row for each phone. A symbol's phones share its time. With none, the phone before gets it."""
    rows: list[Row] = []
    for row, phones in named:
        for place, phone in enumerate(phones):
            rows.append(Row(row.line, phone, row.duration / len(phones), (), "" if place else row.word))
        if not phones:
            before = rows.pop() if rows else _pause(FRAME_STEP)
            rows.append(before._replace(duration=before.duration + row.duration))
    return rows


def _contour(rows: Sequence[Row], options: Options) -> tuple[Floats, Floats]:
    """The time and pitch of every target, moved to the pitch and range that the user asked for."""
    starts = np.cumsum([0.0, *(row.duration for row in rows)])
    targets = [
        (starts[i] + at * row.duration, hz, at) for i, row in enumerate(rows) for at, hz in row.targets
    ]
    times, pitches, places = np.array(targets).reshape(-1, 3).T
    # A target outside its phone keeps its time, so long as it passes no other.
    latest = np.minimum.accumulate(np.where((places >= 0) & (places <= 1), times, np.inf)[::-1])[::-1]
    times = np.maximum.accumulate(np.minimum(times, latest))
    if targets:
        median = np.median(pitches)
        pitches = (options.pitch or median) * (pitches / median) ** options.pitch_range
    return times, pitches.clip(*PITCH_LIMITS)


def _stretches(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """Runs of speech that begin and end with one pause each, and the silences between them."""
    stretch: list[Row] = []
    for is_pause, group in groupby(rows, key=lambda row: row.name == PAUSE):
        run = list(group)
        length = sum(row.duration for row in run)
        if not is_pause:
            stretch = (stretch or [_pause(FRAME_STEP)]) + run
        elif length < LONG_PAUSE:
            stretch.append(_pause(length))
        else:
            if stretch:
                yield [*stretch, _pause(KEPT_PAUSE)]
            yield [_pause(length - KEPT_PAUSE * (2 if stretch else 1))]
            stretch = [_pause(KEPT_PAUSE)]
    if stretch:
        yield stretch if stretch[-1].name == PAUSE else [*stretch, _pause(FRAME_STEP)]


def _pause(duration: Seconds) -> Row:
    return Row(0, PAUSE, duration, (), "")


def _utterance(stretch: Sequence[Row], file: VoiceFile) -> Utterance:
    """Words start at our comments and after pauses. Units are chosen by stress and place in the word."""
    groups: list[list[Row]] = []
    breaks = []
    for (before, row), after in zip(pairwise(stretch), stretch[2:], strict=False):
        if row.name != PAUSE:
            if row.word or before.name == PAUSE:
                groups.append([])
                breaks.append(False)
            groups[-1].append(row)
            breaks[-1] = after.name == PAUSE
    return Utterance(tuple(_word(group, file) for group in groups), tuple(breaks))


def _word(rows: Sequence[Row], file: VoiceFile) -> Word:
    phones, text = tuple(row.name for row in rows), rows[0].word[:100]
    for word in file.language.words(text):
        for way in (word.syllables, *word.alternatives):
            if replace(word, syllables=way).phones == phones:
                return replace(word, syllables=way)
    return Word(text or " ".join(phones), file.language.syllabify(phones))


def _own_plan(utterance: Utterance, file: VoiceFile, options: Options) -> Plan:
    """How the voice would say these phones, pausing where the file does."""
    pairs = zip(utterance.words, utterance.breaks, strict=True)
    return file.plan([replace(word, pause=KEPT_PAUSE if pause else 0.0) for word, pause in pairs], options)
