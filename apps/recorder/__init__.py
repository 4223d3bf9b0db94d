"""The recording page: it shows prompts, checks each take, and saves it in the corpus."""

from .routes import recording_routes
from .sitting import Sitting

__all__ = ["Sitting", "recording_routes"]
