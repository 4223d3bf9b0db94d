"""What a route is given, and what it gives back."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from email.message import Message
from http import HTTPStatus
from typing import Any
from urllib.parse import parse_qsl

MAX_FIELDS = 200
"""In a query or form. MaryTTS clients send a few dozen."""


class HttpError(Exception):
    """Refuses a request, with a message for the client."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Request:
    tail: str
    """What the route's final `*` matched, decoded."""
    query: dict[str, str]
    headers: Message
    body: bytes

    def form(self) -> dict[str, str]:
        """The query's fields, and over them those of a URL-encoded body."""
        return self.query | parse_fields(self.body)

    def json(self) -> dict[str, Any]:
        try:
            value = json.loads(self.body)
        except (ValueError, RecursionError):
            value = None
        if not isinstance(value, dict):
            raise HttpError(HTTPStatus.BAD_REQUEST, "The body is not a JSON object.")
        return value


@dataclass(frozen=True)
class Response:
    body: bytes | Iterator[bytes]
    """An iterator is streamed. An error before its first piece still reaches the client as a status."""
    content_type: str
    status: int = HTTPStatus.OK
    headers: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def text(cls, text: str, status: int = HTTPStatus.OK) -> Response:
        return cls(text.encode(errors="replace"), "text/plain; charset=utf-8", status)

    @classmethod
    def html(cls, page: str) -> Response:
        return cls(page.encode(errors="replace"), "text/html; charset=utf-8")

    @classmethod
    def json(cls, value: object) -> Response:
        return cls(json.dumps(value, allow_nan=False).encode(), "application/json")


def parse_fields(encoded: bytes) -> dict[str, str]:
    try:
        pairs = parse_qsl(
            encoded.decode(), keep_blank_values=True, errors="strict", max_num_fields=MAX_FIELDS
        )
    except ValueError as error:
        message = f"Send at most {MAX_FIELDS} fields, URL-encoded as UTF-8."
        raise HttpError(HTTPStatus.BAD_REQUEST, message) from error
    return dict(pairs)
