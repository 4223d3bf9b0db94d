"""A whole pitch contour: an intonation model's targets, the sentence's tune, and the phones' own ripple."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..quantities import Floats, frame_times
from .accents import AccentModel
from .intonation import Intonation
from .microprosody import Microprosody
from .semitones import through
from .sentence import Sentence
from .tunes import Tunes

if TYPE_CHECKING:
    from .tones import ToneShapes

TUNE_AMONG_TONES = 1.5
"""Semitones by which a tune may move a syllable with a tone. More would make a low tone high."""


@dataclass(frozen=True)
class Melody:
    """What all intonation models share. Scoring uses it as speaking does."""

    accents: AccentModel
    tunes: Tunes
    ripple: Microprosody | None = None
    tones: ToneShapes | None = None

    def contour(self, model: Intonation, sentence: Sentence, edges: Floats, seed: int = 0) -> Floats:
        """Semitones at `frame_times(edges[-1])`."""
        targets = model.targets(sentence, edges, self.accents.predict(sentence), seed)
        plain = through(targets, edges[-1])
        contour = self.tunes.apply(sentence, edges, plain)
        if self.tones:
            tune = (contour - plain).clip(-TUNE_AMONG_TONES, TUNE_AMONG_TONES)
            contour = self.tones.laid_on(plain + tune, sentence, edges)
        if self.ripple and not model.stylised:
            return contour + self.ripple.at(frame_times(edges[-1]), sentence, edges)
        return contour
