"""Forced alignment with hidden Markov models that start flat and train on the corpus itself."""

from .aligner import Aligner
from .training import Transcribed, train

__all__ = ["Aligner", "Transcribed", "train"]
