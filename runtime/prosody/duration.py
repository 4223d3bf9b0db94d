"""How long phones and pauses last (Vural 2003, section 3.9.7)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..linguistics.context import PHONE_CONTEXT
from ..models.trees import Forest
from ..quantities import Flags, Floats, Seconds
from ..voicefile.archive import Section
from .sentence import Sentence

SHORTEST: Seconds = 0.025
LONGEST: Seconds = 0.6
DURATION_CONTEXT = (
    *PHONE_CONTEXT,
    *("expected seconds", "previous phone's expected seconds", "next phone's expected seconds"),
)
"""What is expected comes from the means and their factors."""
FACTORS = (
    *("initial_stressed", "initial_unstressed", "final_stressed", "final_unstressed"),
    *("stressed_vowel", "before_pause", "function_word", "cluster", "word_initial", "inner_syllable"),
)
"""Contexts that stretch or shrink a phone. The thesis has the first five. Only append."""


@dataclass(frozen=True)
class MeanDurations:
    """Each phone's mean, times a factor for every context that it is in."""

    means: Floats
    """Seconds, for each phone of the set."""
    factors: Floats

    def predict(self, sentence: Sentence) -> Floats:
        stretch = np.exp(factor_contexts(sentence)[:, : len(self.factors)] @ np.log(self.factors))
        return np.asarray(np.clip(self.means[sentence.phones] * stretch, SHORTEST, LONGEST))

    def to_section(self) -> Section:
        return Section(
            {}, {"means": self.means.astype(np.float32), "factors": self.factors.astype(np.float32)}
        )

    @classmethod
    def from_section(cls, section: Section) -> MeanDurations:
        return cls(**section.arrays)


@dataclass(frozen=True)
class DurationModel:
    means: MeanDurations
    trees: Forest | None = None

    def predict(self, sentence: Sentence) -> Floats:
        """Seconds for each phone. What it gives for a pause means nothing."""
        expected = self.means.predict(sentence)
        if self.trees is None:
            return expected
        return np.clip(self.trees.predict(duration_context(sentence, expected)), SHORTEST, LONGEST)


def duration_context(sentence: Sentence, expected: Floats) -> Floats:
    """Shape (phones, len(DURATION_CONTEXT))."""
    padded = np.concatenate([[0], np.where(sentence.phones > 0, expected, 0), [0]])[:, None]
    return np.concatenate([sentence.context, padded[1:-1], padded[:-2], padded[2:]], axis=1, dtype=np.float32)


def factor_contexts(sentence: Sentence) -> Flags:
    """Which of FACTORS apply to each phone. Shape (phones, len(FACTORS))."""
    of = sentence.of_phones
    stressed, vowel = of("stress") == 2, of("phone is vowel") > 0
    final = of("syllables to phrase end") == 0
    initial = (of("syllables since phrase start") == 0) & ~final
    open_sides = sum(
        of(f"{side} phone is {kind}") for side in ("previous", "next") for kind in ("vowel", "pause")
    )
    return np.array([
        initial & stressed, initial & ~stressed, final & stressed, final & ~stressed,
        stressed & vowel & ~initial & ~final,
        of("next phone is pause") > 0,
        ~sentence.lexical[sentence.utterance.syllable_of_phone] & ~final,
        ~vowel & (open_sides < 2),
        ~vowel & (of("phones since word start") == 0),
        vowel & (of("syllables to word end") > 0),
    ]).T  # fmt: skip
