"""The takes most worth re-recording: those that differ from their text, or from the other takes."""

from .ranking import Suspect, rank_suspects

VERSION = 3

__all__ = ["VERSION", "Suspect", "rank_suspects"]
