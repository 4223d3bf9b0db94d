"""The `[esnola]` table."""

from pydantic import Field

from .base import Table
from .diphone import ToneMatching

MOST_JITTER, MOST_SHIMMER = 10.0, 20.0


class EsnolaSettings(Table):
    """How partnemes are cut and joined."""

    jitter: float | None = Field(default=None, ge=0.0, le=MOST_JITTER)
    """Per cent by which the lengths of successive periods differ, on average. Unset, it is the speaker's."""
    shimmer: float | None = Field(default=None, ge=0.0, le=MOST_SHIMMER)
    """Per cent by which their amplitudes differ. Unset, it is the speaker's."""
    complexity: float = Field(default=1.0, ge=0.0, le=20.0)
    """Per cent of the amplitude by which their shapes differ, sample by sample."""
    smoothing: bool = False
    """Whether to low-pass the output. It hides the joins, and dulls speech at rates under 22,050 Hz."""
    tone_matching: ToneMatching = 0.7
    """How far each unit's spectrum is moved towards the mean of its instances. 0 leaves it as recorded."""
