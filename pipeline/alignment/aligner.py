"""Place one take's phones in time, and say how well each fits."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...configs.errors import VoicewrightError
from ...runtime.linguistics.phones import PhoneSet
from ...runtime.linguistics.utterance import Utterance, Word
from ...runtime.quantities import FRAME_STEP, Floats, Ints, to_frames
from ...runtime.voicefile.archive import Section
from ..records import Alignment, Analysis
from .boundaries import refine
from .features import observations
from .graph import STATES, read_path, word_graph
from .mixtures import Mixtures, moments
from .search import best_path

PHONE_FRAMES = 6
"""The least that a phone lasts, 30 ms, as in training."""
SHARPNESS = 0.15
"""Frames overlap and so repeat each other's evidence. This scales it to the graph's log odds."""
MAX_SEARCH_CELLS = 1_000_000_000
"""Frames times states, at a byte each: about three minutes of speech."""


class Aligner:
    """The models that `train` made."""

    def __init__(self, section: Section, phoneset: PhoneSet) -> None:
        arrays = section.arrays
        self._mixtures = Mixtures(arrays["weights"], arrays["means"], arrays["variances"])
        self._centre, self._scale = arrays["centre"], arrays["scale"]
        self._pause_frames = int(to_frames(section.meta["shortest_pause"]))
        self._phoneset = phoneset

    def align(self, analysis: Analysis, words: Sequence[Word]) -> Alignment:
        """Find the pronunciations, pauses and times that explain the recording best."""
        if not words:
            raise VoicewrightError("its text has no words to say. Correct the text.")
        graph = word_graph(words, self._phoneset, pause_frames=self._pause_frames, phone_frames=PHONE_FRAMES)
        if len(graph.models) * len(analysis.mfcc) > MAX_SEARCH_CELLS:
            raise VoicewrightError(
                f"{len(words)} words in {analysis.duration:.0f} s are too many to align at once. "
                "Split the take into sentences."
            )
        scores = self._scores(analysis)
        path = best_path(SHARPNESS * scores, *graph.network)
        if not len(path):
            raise VoicewrightError(
                f"{analysis.duration:.1f} s is too short for its {len(words)} words. "
                "Correct the text, or record it again."
            )
        utterance, starts = read_path(graph, path, words)
        misfit = self._misfit(_by_phone(scores), utterance, starts)
        starts = refine(analysis.mfcc, starts, self._phoneset.numbers(utterance.phones), self._phoneset)
        edges = np.clip((starts - 0.5) * FRAME_STEP, 0, analysis.duration)
        edges[starts == len(path)] = analysis.duration
        return Alignment(utterance, edges, misfit)

    def score(self, analysis: Analysis, utterance: Utterance, edges: Floats) -> Alignment:
        """Keep the times that the corpus's own labels give, and only measure the fit."""
        scores = self.phone_scores(analysis)
        starts = np.clip(np.ceil(edges / FRAME_STEP).astype(np.int64), 0, len(scores))
        return Alignment(utterance, edges, self._misfit(scores, utterance, starts), from_labels=True)

    def phone_scores(self, analysis: Analysis) -> Floats:
        """How well each phone explains each frame's cepstra: log-likelihoods of shape (frames, phones)."""
        return _by_phone(self._scores(analysis))

    def _scores(self, analysis: Analysis) -> Floats:
        return self._mixtures.score(moments((observations(analysis) - self._centre) / self._scale))[0]

    def _misfit(self, by_phone: Floats, utterance: Utterance, starts: Ints) -> Floats:
        lengths = np.diff(starts)
        frames = np.arange(starts[0], starts[-1])
        labels = np.repeat(self._phoneset.numbers(utterance.phones), lengths)
        shortfall = by_phone[frames].max(axis=1) - by_phone[frames, labels]
        totals = np.bincount(np.repeat(np.arange(len(lengths)), lengths), shortfall, len(lengths))
        return np.asarray(totals / np.maximum(lengths, 1), dtype=np.float32)


def _by_phone(scores: Floats) -> Floats:
    return np.asarray(np.maximum.reduce([scores[:, part::STATES] for part in range(STATES)]))
