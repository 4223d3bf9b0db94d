"""How the user wants a text spoken, and the bounds on that."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral, Real
from typing import TypedDict

from ...configs.errors import VoicewrightError
from ..quantities import Hertz

BOUNDS = {"rate": (0.25, 5.0), "pitch": (40.0, 600.0), "pitch_range": (0.0, 4.0), "volume": (0.0, 10.0)}
"""Wider than anyone's speech: screen readers run fast, and perception tests go to extremes."""
MAX_SEED = 2**32 - 1


class Controls(TypedDict, total=False):
    """The keywords of `Voice.say`, `stream` and `save`. `Options` explains them."""

    engine: str | None
    intonation: str | None
    rate: float
    pitch: Hertz | None
    pitch_range: float
    volume: float
    seed: int
    ssml: bool
    pho: bool
    caller: bool


@dataclass(frozen=True)
class Options:
    engine: str | None = None
    intonation: str | None = None
    rate: float = 1.0
    """2 is twice as fast."""
    pitch: Hertz | None = None
    """Each sentence's median."""
    pitch_range: float = 1.0
    """Scales the semitones about the median, so 0 is a monotone."""
    volume: float = 1.0
    """Scales the amplitude."""
    seed: int = 0
    ssml: bool = False
    pho: bool = False
    """The text is an MBROLA phone file."""
    caller: bool = False
    """Each line of the text is a caller's name or number."""

    def __post_init__(self) -> None:
        for name in BOUNDS:
            if name != "pitch" or self.pitch is not None:
                _check_bounds(name, getattr(self, name))
        if not (isinstance(self.seed, Integral) and 0 <= self.seed <= MAX_SEED):
            raise VoicewrightError(
                f"The seed cannot be {self.seed!r}. Give a whole number from 0 to {MAX_SEED}."
            )
        if self.ssml and self.pho:
            raise VoicewrightError("A text cannot be both SSML and a phone file. Choose one.")
        if self.caller and (self.ssml or self.pho):
            raise VoicewrightError("A caller is plain text, not SSML or a phone file. Choose one.")


def _check_bounds(name: str, value: object) -> None:
    low, high = BOUNDS[name]
    if not (isinstance(value, Real) and low <= float(value) <= high):
        unit = " Hz" if name == "pitch" else ", where 1 is the voice's own"
        cure = f"Give a number from {low:g} to {high:g}{unit}."
        raise VoicewrightError(f"The {name.replace('_', ' ')} cannot be {value!r}. {cure}")
