"""Voices for other programs, by the protocols of MaryTTS 5, OpenAI and Wyoming, with a page to try them."""

from .routes import speech_routes

__all__ = ["speech_routes"]
