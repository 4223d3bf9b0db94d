"""The recording page: it shows prompts, checks each take, and saves it in the corpus."""

from .routes import MAX_BODY_BYTES, recording_routes
from .studio import Studio

__all__ = ["MAX_BODY_BYTES", "Studio", "recording_routes"]
