"""Reading the request in hand, and making responses.

Flask's own readers go by the Content-Type, which simple clients leave out, and pass over bad UTF-8.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from http import HTTPStatus
from itertools import chain
from typing import Any
from urllib.parse import parse_qsl

from flask import Response, request
from werkzeug.exceptions import BadRequest

MAX_FIELDS = 200
"""In a query or form. MaryTTS clients send a few dozen."""


def query_fields() -> dict[str, str]:
    return _parse_fields(request.query_string)


def form_fields() -> dict[str, str]:
    """The query's fields, and over them those of a URL-encoded body."""
    return query_fields() | _parse_fields(request.get_data())


def json_fields() -> dict[str, Any]:
    try:
        value = json.loads(request.get_data())
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise BadRequest("The body is not a JSON object.")
    return value


def client_check() -> Callable[[], None]:
    """A function that raises once this request's client has gone. Any thread may call it."""
    has_gone = request.environ.get("waitress.client_disconnected", lambda: False)

    def check() -> None:
        if has_gone():
            raise ConnectionAbortedError

    return check


def text_response(text: str, status: int = HTTPStatus.OK) -> Response:
    return Response(text.encode(errors="replace"), status, mimetype="text/plain")


def html_response(page: str) -> Response:
    return Response(page.encode(errors="replace"), mimetype="text/html")


def json_response(value: object) -> Response:
    """Unlike Flask's, it keeps the keys in order, and refuses the NaN that a browser could not parse."""
    return Response(json.dumps(value, allow_nan=False), mimetype="application/json")


def stream_response(pieces: Iterator[bytes], content_type: str) -> Response:
    """The first piece is made now, while a failure can still change the status."""
    return Response(chain([next(pieces, b"")], pieces), content_type=content_type)


def _parse_fields(encoded: bytes) -> dict[str, str]:
    try:
        pairs = parse_qsl(
            encoded.decode(), keep_blank_values=True, errors="strict", max_num_fields=MAX_FIELDS
        )
    except ValueError as error:
        raise BadRequest(f"Send at most {MAX_FIELDS} fields, URL-encoded as UTF-8.") from error
    return dict(pairs)
