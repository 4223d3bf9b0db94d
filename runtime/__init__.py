"""The synthesizer. It needs numpy, and none of the builder. Only the names exported here are public."""

from ..configs.errors import VoicewrightError, VoicewrightWarning
from .speaking.speech import Speech
from .voice import Voice

__all__ = ["Speech", "Voice", "VoicewrightError", "VoicewrightWarning"]
