"""The page on which a formant track is edited (Kulkarni 1992, section 5.2)."""

from .routes import editor_routes

__all__ = ["editor_routes"]
