"""What the checks find, and the measures that they find it from."""

from __future__ import annotations

from dataclasses import dataclass

from ....runtime.quantities import Decibels, Hertz, Seconds


@dataclass(frozen=True)
class Facts:
    """One recording's measures."""

    digest: str
    """Names the sound itself, so it is the same under a new tag or in any lossless format."""
    duration: Seconds
    speech: Seconds
    """Its length without pauses."""
    snr: Decibels
    clipped: float
    """The share of samples in flat tops."""
    bandwidth: Hertz
    first_level: Decibels
    last_level: Decibels
    """Of its very start and end, against its speech."""


@dataclass(frozen=True)
class Problem:
    kind: str
    message: str
    """Says where it is, what is wrong and what to do."""
    id: str = ""
    """The take, unless it concerns the whole corpus."""
    excludes: bool = False
    """Whether the take is left out for it."""
