"""Voices over HTTP, by the protocol of MaryTTS 5, with a page to try them."""

from .routes import MAX_BODY_BYTES, speech_routes

__all__ = ["MAX_BODY_BYTES", "speech_routes"]
