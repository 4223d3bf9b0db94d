"""Pitch trackers."""

from typing import Protocol

from ....configs.sections.analysis import PitchMethod
from ....runtime.quantities import Floats, Hertz, Samples
from . import combined, praat, pyin, sift, state_phase


class Tracker(Protocol):
    def __call__(self, samples: Samples, rate: int, *, floor: Hertz, ceiling: Hertz) -> Floats:
        """Hertz at each frame of `frame_times`, zero where unvoiced."""


METHODS: dict[PitchMethod, Tracker] = {
    "combined": combined.track,
    "praat": praat.track,
    "state-phase": state_phase.track,
    "sift": sift.track,
    "pyin": pyin.track,
}
