"""Accents and boundaries as Tilt events, joined by straight connections (Vural 2003, section 3.9.6)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...models.trees import Forest
from ...quantities import Flags, Floats
from ...voicefile.archive import Section
from ..accents import Accents
from ..semitones import Targets
from ..sentence import Sentence
from .points import pitch_context

PARAMETERS = ("start", "amplitude", "duration", "tilt", "peak")
"""An event's first pitch and its rise plus fall, in semitones; its seconds; (rise - fall) / (rise + fall);
and the seconds from the start of its vowel to its peak."""
_PROGRESS = np.linspace(0, 1, 7)
_SHAPE = np.where(_PROGRESS < 0.5, 2 * _PROGRESS**2, 1 - 2 * (1 - _PROGRESS) ** 2)
"""A rise or a fall is two parabolas, level at both ends."""


@dataclass(frozen=True)
class TiltIntonation:
    trees: tuple[Forest, ...]
    """One for each of PARAMETERS."""
    stylised: ClassVar[bool] = False

    def targets(self, sentence: Sentence, edges: Floats, accents: Accents, seed: int) -> Targets:
        eventful = event_syllables(sentence, accents.placed)
        rows = pitch_context(sentence, accents)[eventful]
        events = np.array([tree.predict(rows) for tree in self.trees]).T
        return render_events(events, edges[sentence.nucleus[eventful]])


def event_syllables(sentence: Sentence, accented: Flags) -> Flags:
    """Accented syllables have an event, and so have those at either end of a phrase."""
    places = sentence.of_syllables("syllables since phrase start") * sentence.of_syllables(
        "syllables to phrase end"
    )
    return np.asarray(accented | (places == 0))


def render_events(events: Floats, vowel_starts: Floats) -> Targets:
    """Draw events of shape (events, len(PARAMETERS)). Two that overlap meet half-way between their peaks."""
    start, amplitude, duration, tilt, peak = events.T[:, :, None]
    rising = (1 + tilt) / 2
    peaks = np.maximum.accumulate(vowel_starts[:, None] + peak)
    opening, closing = peaks - duration * rising, peaks + duration * (1 - rising)
    meeting = np.clip((closing[:-1] + opening[1:]) / 2, peaks[:-1], peaks[1:])
    closing[:-1], opening[1:] = np.minimum(closing[:-1], meeting), np.maximum(opening[1:], meeting)
    times = np.hstack([opening + (peaks - opening) * _PROGRESS, peaks + (closing - peaks) * _PROGRESS])
    heights = start + amplitude * np.hstack([rising * _SHAPE, rising - (1 - rising) * _SHAPE])
    return times.ravel(), heights.ravel()


def load(section: Section) -> TiltIntonation:
    return TiltIntonation(tuple(Forest.from_section(section.part(name)) for name in PARAMETERS))
