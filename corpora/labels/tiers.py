"""What every label format holds."""

from __future__ import annotations

from dataclasses import dataclass

from ...runtime.linguistics.utterance import Utterance
from ...runtime.quantities import Floats, Seconds
from ...runtime.speaking.timings import Interval, phone_intervals, word_intervals


@dataclass(frozen=True)
class Labels:
    """Times count from the start of the audio file. Silence is PAUSE among phones, and absent from words."""

    phones: tuple[Interval, ...]
    words: tuple[Interval, ...] = ()
    stamp: str = ""
    """Names the audio that the labels were made for, so that a stale correction is noticed."""

    @classmethod
    def of_utterance(
        cls, utterance: Utterance, edges: Floats, *, start: Seconds, end: Seconds, stamp: str = ""
    ) -> Labels:
        """Label `edges`, in the file's time. The outer pauses are stretched to `start` and `end`."""
        times = [min(start, float(edges[1])), *edges[1:-1].tolist(), max(end, float(edges[-2]))]
        return cls(phone_intervals(utterance, times), word_intervals(utterance, times), stamp)
