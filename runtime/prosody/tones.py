"""Lexical tones: each syllable's own contour, laid on the level that intonation gives the syllable."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..linguistics.utterance import NUMBERED_TONES
from ..quantities import FRAME_STEP, Floats, Ints, to_frames
from .sentence import Sentence

POINTS = 8
"""They lie in the middles of equal parts of the rhyme. Three would miss the dip of a dipping tone."""
_PLACES = (np.arange(POINTS) + 0.5) / POINTS
LONGEST_DECLINE = 12
"""Syllables. Tones sink along a phrase, but a line fitted to short phrases would run away in a long one."""
_NUMBERS = {tone: number for number, tone in enumerate(NUMBERED_TONES)}


@dataclass(frozen=True)
class ToneShapes:
    weights: Floats
    """Semitones. Shape (terms, POINTS)."""

    def contour(self, sentence: Sentence, edges: Floats, times: Floats) -> Floats:
        """The tones by themselves, in semitones."""
        return _through(sentence, edges, tone_terms(sentence) @ self.weights, times)

    def laid_on(self, intonation: Floats, sentence: Sentence, edges: Floats) -> Floats:
        """Intonation may raise or lower a syllable, but a rise or fall within it would be another word."""
        first, last = (to_frames(times).clip(0, len(intonation) - 1) for times in rhymes(sentence, edges))
        sums = np.concatenate([[0.0], intonation.cumsum()])
        levels = (sums[last + 1] - sums[first]) / (last + 1 - first)
        heights = levels[:, None] + tone_terms(sentence) @ self.weights
        return _through(sentence, edges, heights, np.arange(len(intonation)) * FRAME_STEP)


def tone_numbers(sentence: Sentence) -> Ints:
    """Each syllable's place in NUMBERED_TONES, or -1."""
    return np.array([_NUMBERS.get(syllable.tone, -1) for syllable in sentence.utterance.syllables])


def tone_terms(sentence: Sentence) -> Floats:
    """Each syllable's tone, that tone in the contexts that change it, its neighbours' tones, and its place.

    Voices store weights over these columns: only append.
    """
    tones, since = tone_numbers(sentence), sentence.of_syllables("syllables since phrase start")
    last = sentence.of_syllables("syllables to phrase end") == 0
    previous, following = np.where(since == 0, -1, np.roll(tones, 1)), np.where(last, -1, np.roll(tones, -1))
    own, before, after = (
        each[:, None] == np.arange(len(NUMBERED_TONES)) for each in (tones, previous, following)
    )
    checked = sentence.of_phones("phone is stop")[sentence.last] > 0
    # A tone before its like is where sandhi is commonest, as with Mandarin's third.
    contexts = (last, checked, sentence.of_syllables("stress") < 2, following == tones)
    place = np.column_stack([np.minimum(since, LONGEST_DECLINE), last])
    columns = [own, *(own & context[:, None] for context in contexts), before, after, place]
    return np.concatenate(columns, axis=1, dtype=np.float32)


def rhymes(sentence: Sentence, edges: Floats) -> tuple[Floats, Floats]:
    """When each syllable's vowel starts, and when its last sonorant ends."""
    return edges[sentence.nucleus], edges[sentence.last_sonorant + 1]


def _through(sentence: Sentence, edges: Floats, heights: Floats, times: Floats) -> Floats:
    start, end = rhymes(sentence, edges)
    return np.asarray(
        np.interp(times, np.ravel(start[:, None] + (end - start)[:, None] * _PLACES), heights.ravel())
    )
