"""One row of measures for every phone in the corpus."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import FRAME_STEP, Array, Decibels, Flags, Floats, Hertz, Ints, to_frames
from ...records import AlignedCorpus, AlignedTake, Measures, Treatment

CEPSTRA = 13
POINTS = (0.2, 0.5, 0.8)
"""Where in a phone its sound is sampled."""
_SHAPE = slice(1, 9)
"""The cepstra that follow the mouth."""
_SMOOTHING, _LAG = 5, 4
"""Frames. Change is measured between short means, so that the pitch period does not count as change."""
_EDGE_FRAMES = 3


@dataclass(frozen=True)
class TakeRow:
    id: str
    words: tuple[str, ...]
    offset: float
    measures: Measures
    pitch_median: Hertz
    end_level: Decibels
    """Of its last moment, against its loudest."""
    from_labels: bool
    treatment: Treatment | None


@dataclass(frozen=True)
class PhoneTable:
    phoneset: PhoneSet
    takes: list[TakeRow]
    starts: Ints
    """The first row of each take, then the number of rows."""
    phone: Ints
    word: Ints
    """Its place in its take, or -1 for a pause."""
    stress: Ints
    final: Flags
    """Whether its syllable comes before a pause."""
    minor: Flags
    """Whether it is part of a function word."""
    usable: Flags
    time: Floats
    duration: Floats
    misfit: Floats
    change: Floats
    """How far the spectrum travels during it."""
    sound: Floats
    """Shape (rows, len(POINTS) * CEPSTRA)."""

    @classmethod
    def of(cls, corpus: AlignedCorpus) -> PhoneTable:
        takes, columns = [], []
        for take in corpus.takes:
            takes.append(_take_row(take, corpus.treatments.get(take.id)))
            columns.append(_phone_rows(take, corpus.phoneset))
        starts = np.cumsum([0, *(len(each["phone"]) for each in columns)])
        joined = {name: np.concatenate([each[name] for each in columns]) for name in columns[0]}
        return cls(corpus.phoneset, takes, starts, **joined)

    @cached_property
    def take(self) -> Ints:
        return np.repeat(np.arange(len(self.takes)), np.diff(self.starts))

    @cached_property
    def opens_word(self) -> Flags:
        return np.asarray((self.word >= 0) & (self.word != np.roll(self.word, 1)))

    @cached_property
    def closes_word(self) -> Flags:
        return np.asarray((self.word >= 0) & (self.word != np.roll(self.word, -1)))


def _take_row(take: AlignedTake, treatment: Treatment | None) -> TakeRow:
    analysis, levels = take.analysis, take.analysis.mfcc[:, 0]
    words = tuple(word.text for word in take.alignment.utterance.words)
    end_level = float(levels[-_EDGE_FRAMES:].max() - levels.max())
    return TakeRow(
        take.id,
        words,
        analysis.offset,
        analysis.measures,
        analysis.pitch_median,
        end_level,
        take.alignment.from_labels,
        treatment,
    )


def _phone_rows(take: AlignedTake, phoneset: PhoneSet) -> dict[str, Array]:
    utterance, edges, cepstra = take.alignment.utterance, take.alignment.edges, take.analysis.mfcc
    syllable, duration = utterance.syllable_of_phone, take.alignment.durations
    final = np.zeros(len(utterance.syllables) + 1, dtype=bool)
    final[syllable[:-1][syllable[1:] < 0]] = True
    points = to_frames(edges[:-1, None] + duration[:, None] * POINTS).clip(0, len(cepstra) - 1)
    return {
        "phone": phoneset.numbers(utterance.phones),
        "word": utterance.word_of_phone,
        "stress": np.array([*(each.stress for each in utterance.syllables), 0])[syllable],
        "final": final[syllable],
        "minor": np.array([*(w.word_class != "content" for w in utterance.words), False])[
            utterance.word_of_phone
        ],
        "usable": take.usable,
        "time": edges[:-1],
        "duration": duration,
        "misfit": take.alignment.misfit,
        "change": np.diff(_travel(cepstra)[to_frames(edges).clip(0, len(cepstra))]),
        "sound": cepstra[points, :CEPSTRA].reshape(len(points), -1),
    }


def _travel(cepstra: Floats) -> Floats:
    """How far the spectrum has moved by the start of each frame, and by the end."""
    places = np.arange(-_LAG, len(cepstra) + _SMOOTHING).clip(0, len(cepstra) - 1)
    sums = np.cumsum(cepstra[places, _SHAPE], axis=0, dtype=np.float64)
    means = (sums[_SMOOTHING:] - sums[:-_SMOOTHING]) / _SMOOTHING
    return np.append(0, np.cumsum(np.linalg.norm(means[_LAG:] - means[:-_LAG], axis=1) * FRAME_STEP))
