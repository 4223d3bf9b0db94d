"""What all our pages share: Flask on waitress, the guards, and the look."""

from .files import file_response
from .routes import Routes
from .server import LocalServer

__all__ = ["LocalServer", "Routes", "file_response"]
