"""The `[corpus]` table."""

from typing import Literal

from pydantic import Field

from .base import Table


class CorpusSettings(Table):
    """How the corpus is read, and which takes are left out."""

    exclude: tuple[str, ...] = ()
    """Ids of takes to leave out."""
    texts: dict[str, str] = Field(default={})
    """What takes really say, in place of the corpus's own text, such as `{ take0012 = "Good day." }`."""
    encoding: str = Field(default="", max_length=40)
    """The code page of text files that are not Unicode, such as "cp1254". Empty means work it out."""
    sheet: str = Field(default="", max_length=1000)
    """The file that lists the takes, relative to the corpus. Empty means find it."""
    tier: str = Field(default="", max_length=200)
    """The tier of timed text, or the speaker in WebVTT, that holds what is said. Empty means work it out."""
    text_column: int = Field(default=0, ge=0, le=1000)
    """The sheet's column that holds the text, counting from 1. Zero means work it out."""
    listed_speaker: str = Field(default="", max_length=200)
    """Whose takes to use, by the name or id in a list of several speakers. Empty means everyone's."""
    preferred_audio: str = Field(default="", max_length=1000)
    """Which of two copies of a take to use: a folder, an ending or "mic2". Empty means the better."""
    text_is_ipa: Literal["auto", "yes", "no"] = "auto"
    """Whether the transcripts are written in IPA."""
