"""The takes most worth re-recording: those that differ from their text, or from the other takes."""

from .ranking import Suspect, rank_suspects

__all__ = ["Suspect", "rank_suspects"]
