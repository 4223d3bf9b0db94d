"""The `[restoration]` table."""

from pydantic import Field

from .base import Table


class RestorationSettings(Table):
    """What is done about noise, echo, sittings that differ in tone, and a second speaker."""

    enabled: bool = True
    """Whether to remove noise and echo from the takes that have them, and match the sittings' tone."""
    one_speaker: bool = True
    """Whether, in a corpus that seems to hold several speakers, all but one are left out."""
    speaker_of: str = Field(default="", max_length=1000)
    """The id of any take by the speaker to keep. Empty means the one with the most takes."""
