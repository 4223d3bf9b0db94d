"""Serving the files of a folder, and nothing outside it."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from flask import Response, request
from werkzeug.exceptions import NotFound

CONTENT_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".csv": "text/csv; charset=utf-8",
    ".flac": "audio/flac",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".tsv": "text/tab-separated-values; charset=utf-8",
    ".wav": "audio/wav",
}
"""Only what a page is made of is served, so that a database or config in the same folder stays private."""


def file_response(name: str, *folders: Path) -> Response:
    """The file called `name` in the first of `folders` that has one.

    Flask's `send_from_directory` follows links out of the folder, and tells a file's date, by which a
    listener could group the sounds of a blind test.
    """
    for folder in folders:
        with suppress(KeyError, OSError, RuntimeError, ValueError):
            path = (folder / name).resolve()
            if not any(part.startswith(".") for part in path.relative_to(folder.resolve()).parts):
                content_type = CONTENT_TYPES[path.suffix.lower()]
                return ranged_response(path.read_bytes(), content_type)
    raise NotFound("There is no such file.")


def ranged_response(content: bytes, content_type: str) -> Response:
    """Browsers seek in audio, and Safari plays it at all, only where the server answers byte ranges."""
    response = Response(content, content_type=content_type, headers={"Accept-Ranges": "bytes"})
    ranges = request.range.ranges if request.range and request.range.units == "bytes" else ()
    # Werkzeug refuses several ranges, and an ending longer than the file. The whole file answers both.
    if len(ranges) == 1 and ranges[0][0] >= -len(content):
        response.make_conditional(request, accept_ranges=True, complete_length=len(content))
    return response
