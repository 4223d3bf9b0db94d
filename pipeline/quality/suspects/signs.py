"""Each sign of a bad take, scored for all takes at once. A score of 1 is where suspicion begins."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ....runtime.quantities import Floats, Ints
from ..checks.sound import CLIPPED_SHARE
from ..pruning import MAD_TO_SD
from .surprise import Surprise
from .table import PhoneTable
from .wording import REACH, Places, strongest, unsaid_words, unwritten_speech

Disagreements = Mapping[str, tuple[Ints, int]]
"""By take: the places of phones that a classifier hears as another type of sound, and how many it judged."""

FIX_TEXT = "Correct the text, or record it again."
CERTAIN = 1.5
"""The score from which a fault of the whole take spoils all of its units."""
_NOISY = 35.0
"""Decibels. Noise further below the speech does no harm, however it compares."""
_CUT_OFF = -15.0
"""Decibels below the take's loudest. A take that ends louder than this ends in mid-sound."""


@dataclass(frozen=True)
class Sign:
    scores: Floats
    reason: Callable[[int], str]
    spoilt: Callable[[int], range | Ints]
    """The rows of the table that it spoils in a take."""


def signs_in_words(table: PhoneTable, surprise: Surprise) -> Iterator[Sign]:
    def word(row: int) -> str:
        return repr(table.takes[table.take[row]].words[table.word[row]])

    def near(row: int) -> str:
        before = f"after {word(row - 1)}" if row > table.starts[table.take[row]] else "at the start"
        return f"{before}, at {table.time[row] + table.takes[table.take[row]].offset:.1f} s"

    misfit = np.add.reduceat(surprise.misfit, table.starts[:-1])
    misfit /= np.sqrt(np.add.reduceat(table.duration, table.starts[:-1]) + 1)
    yield _of_whole(table, _above(misfit, 0.3) / 6, lambda _: f"its words do not fit its text. {FIX_TEXT}")
    yield _of_place(
        table,
        unsaid_words(table, surprise),
        3.4,
        lambda row: f"the word {word(row)} seems not to be said. {FIX_TEXT}",
    )
    yield _of_place(
        table,
        unwritten_speech(table, surprise),
        5.2,
        lambda row: f"it seems to say more than its text, {near(row)}. {FIX_TEXT}",
    )


def signs_in_sound(table: PhoneTable, surprise: Surprise) -> Iterator[Sign]:
    level, snr, clipped, pitch = (
        np.array([take.measures.get(name, 0.0) for take in table.takes])
        for name in ("level_db", "snr_db", "clipped_share", "pitch_median_hz")
    )
    semitones = 12 * np.log2(np.where(pitch > 0, pitch, max(np.median(pitch), 1)))
    clipping = np.log10(np.maximum(clipped / max(CLIPPED_SHARE, 3 * np.median(clipped)), 0.01)) + CERTAIN
    yield _of_whole(
        table,
        clipping,
        lambda n: f"clipping in {clipped[n]:.1%} of its samples. Record it again with less gain.",
    )
    yield _of_whole(
        table,
        _above(-snr, 2.5) / 3.5 * (snr < _NOISY),
        lambda n: f"noise: {np.median(snr) - snr[n]:.0f} dB more than the rest. Record it somewhere quieter.",
    )
    # Levels are evened out, so an odd one spoils nothing by itself.
    yield Sign(
        np.abs(_above(level, 2.0)) / 4.5, lambda n: _differs("level", level, n, "dB"), lambda _: range(0)
    )
    yield _of_whole(
        table, np.abs(_above(semitones, 0.8)) / 4.5, lambda n: _differs("pitch", semitones, n, "semitones")
    )
    yield _of_whole(
        table,
        _above(surprise.tone, 0.8) / 4.5,
        lambda _: (
            "its tone differs from the rest, as with another speaker, microphone or room. Record it again."
        ),
    )


def sign_of_cut_end(table: PhoneTable) -> Sign:
    levels = np.array([take.end_level for take in table.takes])
    return Sign(
        np.minimum(_above(levels, 4.0) / 4, 1 + (levels - _CUT_OFF) / 20),
        lambda _: "its end is cut off. Record it again.",
        lambda n: range(max(table.starts[n + 1] - 2 * REACH, table.starts[n]), table.starts[n + 1]),
    )


def sign_of_disagreement(table: PhoneTable, disagreements: Disagreements) -> Sign:
    """The count is judged as binomial, at the corpus's own rate."""
    found = [disagreements.get(take.id, (np.zeros(0, int), 0)) for take in table.takes]
    wrong, judged = np.array([(len(places), count) for places, count in found]).T
    rate = (wrong.sum() + 1) / (judged.sum() + 2)
    return Sign(
        (wrong - rate * judged) / np.sqrt(rate * (1 - rate) * judged + 1) / 4,
        lambda n: (
            f"{wrong[n]} of {judged[n]} phones sound voiced, noisy or silent against their labels. {FIX_TEXT}"
        ),
        lambda n: table.starts[n] + np.asarray(found[n][0], dtype=int),
    )


def _of_whole(table: PhoneTable, scores: Floats, reason: Callable[[int], str]) -> Sign:
    return Sign(scores, reason, lambda n: range(table.starts[n], table.starts[n + (scores[n] >= CERTAIN)]))


def _of_place(table: PhoneTable, places: Places, limit: float, reason: Callable[[int], str]) -> Sign:
    first, after, evidence = strongest(table, places)
    return Sign(
        _above(evidence, 1.0) / limit,
        lambda n: reason(first[n]),
        lambda n: range(max(first[n] - REACH, table.starts[n]), min(after[n] + REACH, table.starts[n + 1])),
    )


def _above(values: Floats, least_spread: float) -> Floats:
    """In robust standard deviations from the median. The floor keeps an even corpus free of false alarms."""
    offsets = values - np.median(values)
    return np.asarray(offsets / max(MAD_TO_SD * float(np.median(np.abs(offsets))), least_spread))


def _differs(name: str, values: Floats, take: int, unit: str) -> str:
    offset = values[take] - np.median(values)
    side = "above" if offset > 0 else "below"
    return f"its {name} is {abs(offset):.0f} {unit} {side} the rest. Record it again as the others were."
