"""Serving the files of one folder, and nothing outside it."""

from __future__ import annotations

import re
from http import HTTPStatus
from pathlib import Path

from .messages import HttpError, Request, Response

CONTENT_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".flac": "audio/flac",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".wav": "audio/wav",
}
"""Only what a page is made of is served, so that a database or config in the same folder stays private."""
BYTE_RANGE = re.compile(r"bytes=(\d{0,18})-(\d{0,18})")


def file_response(folder: Path, request: Request, name: str | None = None) -> Response:
    """The file in `folder` called `name`, which by default is the request's tail."""
    try:
        path = (folder / (request.tail if name is None else name)).resolve()
        if any(part.startswith(".") for part in path.relative_to(folder.resolve()).parts):
            raise FileNotFoundError(path)
        content_type = CONTENT_TYPES[path.suffix.lower()]
        content = path.read_bytes()
    except (KeyError, OSError, RuntimeError, ValueError) as error:
        raise HttpError(HTTPStatus.NOT_FOUND, "There is no such file.") from error
    return _ranged(content, content_type, request.headers.get("Range", ""))


def _ranged(content: bytes, content_type: str, wanted: str) -> Response:
    """Browsers seek in audio, and Safari plays it at all, only where the server answers byte ranges."""
    headers = {"Accept-Ranges": "bytes"}
    first, last = match.groups() if (match := BYTE_RANGE.fullmatch(wanted)) else ("", "")
    if not first and not last:
        return Response(content, content_type, headers=headers)
    start = int(first) if first else max(len(content) - int(last), 0)
    end = min(int(last) + 1, len(content)) if first and last else len(content)
    if start >= end:
        headers["Content-Range"] = f"bytes */{len(content)}"
        return Response(b"", content_type, HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE, headers)
    headers["Content-Range"] = f"bytes {start}-{end - 1}/{len(content)}"
    return Response(content[start:end], content_type, HTTPStatus.PARTIAL_CONTENT, headers)
