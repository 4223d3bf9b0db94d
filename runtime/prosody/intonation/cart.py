"""Three points a syllable, from regression trees (Vural 2003, section 3.9.5)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from ...models.trees import Forest
from ...quantities import Floats
from ...voicefile.archive import Section
from ..accents import Accents
from ..semitones import Targets
from ..sentence import Sentence
from .points import pitch_context, point_context, point_times


@dataclass(frozen=True)
class TreeIntonation:
    trees: Forest
    stylised: ClassVar[bool] = False

    def targets(self, sentence: Sentence, edges: Floats, accents: Accents, seed: int) -> Targets:
        return point_times(sentence, edges), self.trees.predict(
            point_context(pitch_context(sentence, accents))
        )


def load(section: Section) -> TreeIntonation:
    return TreeIntonation(Forest.from_section(section))
