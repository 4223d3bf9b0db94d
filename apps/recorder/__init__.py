"""The recording page: it shows prompts, checks each take, and saves it in the corpus."""

from .routes import recording_routes
from .studio import Studio

__all__ = ["Studio", "recording_routes"]
