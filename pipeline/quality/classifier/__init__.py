"""The state-phase classifier: low vowel, other vocalic sound, noise or silence (Chowdhury 2006, 3.2)."""

from .disagreement import disagreement
from .model import Classifier, fit_classifier

__all__ = ["Classifier", "disagreement", "fit_classifier"]
