"""A small HTTP server for our local pages, with the guards that all of them need."""

from .files import file_response
from .listener import LOOPBACK, LocalServer, Routes
from .messages import HttpError, Request, Response

__all__ = ["LOOPBACK", "HttpError", "LocalServer", "Request", "Response", "Routes", "file_response"]
