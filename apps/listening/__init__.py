"""Giving a listening test in browsers. The page is in `reports.listening`, which also exports it."""

from .routes import listening_routes

__all__ = ["listening_routes"]
