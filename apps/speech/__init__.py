"""Voices over HTTP, by the protocol of MaryTTS 5, with a page to try them."""

from .routes import speech_routes

__all__ = ["speech_routes"]
