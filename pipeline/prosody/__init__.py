"""Learning a speaker's timing and intonation from aligned sentences."""

from .examples import held_out
from .joining import borrow_prosody
from .training import train_prosody

__all__ = ["borrow_prosody", "held_out", "train_prosody"]
