"""The phones of a take that the classifier knows a class for, and the windows in their steady parts."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import Floats, Ints, Seconds
from ...records import Alignment, Analysis, Speaker
from .parameters import parameters

LOW_VOWEL, VOCALIC, NOISY, SILENT = range(4)
NO_CLASS = -1
"""Of a phone that is part one thing and part another, and of a window outside every guard zone."""
CLASS_NAMES = ("low vowel", "other vocalic", "noisy", "silent")
WINDOW_PLACES = np.array([0.35, 0.5, 0.65])
"""As shares of the phone's length."""
SHORTEST_SEGMENT: Seconds = 0.04
"""A shorter phone has no steady state."""


@dataclass(frozen=True)
class Segments:
    places: Ints
    """In the utterance's phones."""
    phones: Ints
    classes: Ints
    """According to the labels."""
    windows: Floats
    """Shape (segments, windows, parameters)."""


def phone_classes(phoneset: PhoneSet) -> Ints:
    """Each phone's type of signal (Chowdhury 2006, section 3.2), or `NO_CLASS`."""
    classes = np.full(len(phoneset), NO_CLASS)
    voiced = phoneset.having("voiced")
    classes[voiced & phoneset.having("vowel", "nasal", "lateral", "glide")] = VOCALIC
    classes[phoneset.having("vowel") & phoneset.having("low")] = LOW_VOWEL
    classes[phoneset.having("fricative") & ~voiced & ~phoneset.having("glottal")] = NOISY
    classes[phoneset.having("pause")] = SILENT
    return classes


def segments_of(analysis: Analysis, alignment: Alignment, phoneset: PhoneSet, speaker: Speaker) -> Segments:
    """The state-phase parameters of each phone that has a class and lasts `SHORTEST_SEGMENT` seconds."""
    phones = phoneset.numbers(alignment.utterance.phones)
    classes = phone_classes(phoneset)[phones]
    places = np.flatnonzero((classes != NO_CLASS) & (alignment.durations >= SHORTEST_SEGMENT - 1e-6))
    times = alignment.edges[places, None] + alignment.durations[places, None] * WINDOW_PLACES
    found = parameters(analysis.samples, analysis.rate, times.ravel(), speaker)
    return Segments(places, phones[places], classes[places], found.reshape(*times.shape, found.shape[1]))


def signal_types(classes: Ints) -> Ints:
    """Periodic, noisy or silent: the classes, with the two vocalic ones as one."""
    return np.where(classes == LOW_VOWEL, VOCALIC, classes)
