"""Accepting connections, and passing each request through the guards to its route."""

from __future__ import annotations

import socket
import socketserver
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from itertools import chain
from time import monotonic
from typing import Any, Self
from urllib.parse import unquote

from ...configs.errors import VoicewrightError
from .guards import body_length, check_host, check_origin
from .messages import HttpError, Request, Response, parse_fields

LOOPBACK = "127.0.0.1"
MAX_CONNECTIONS = 256
"""At once, each on its own thread. Later ones are closed unanswered."""
IDLE_SECONDS = 60
"""How long a client may neither send nor read before it is dropped."""
LINGER_SECONDS = 1.0
"""How long a refused body is read and discarded. Closing on unread bytes would lose the refusal too."""
SAFETY_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data: blob:; media-src 'self' data: blob:; "
        "style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}

Routes = Mapping[str, Callable[[Request], Response]]
"""Keyed like `POST /answers`, or `GET /audio/*` for any path that begins so. Routes run on many threads."""


class LocalServer(socketserver.ThreadingTCPServer):
    """Serves `routes` until `serve_forever` is interrupted, or in the background during a `with` block.

    Port 0 takes any free port. `names` are the host names that it answers to, beyond its own.
    """

    allow_reuse_address = sys.platform != "win32"  # There it would let two servers share a port.
    daemon_threads = True
    request_queue_size = MAX_CONNECTIONS

    def __init__(
        self,
        routes: Routes,
        *,
        host: str = LOOPBACK,
        port: int = 0,
        names: Iterable[str] = (),
        max_body_bytes: int = 1 << 20,
    ) -> None:
        self.routes, self.max_body_bytes = routes, max_body_bytes
        self.names = {name.lower() for name in ("localhost", host, socket.gethostname(), *names)}
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self._room = threading.Semaphore(MAX_CONNECTIONS)
        try:
            super().__init__((host or LOOPBACK, port), _Handler)
        except (OSError, OverflowError, TypeError) as error:
            cause = getattr(error, "strerror", None) or error
            message = f"cannot listen on {host}:{port} ({cause}). Choose another --port or --host."
            raise VoicewrightError(message) from error

    @property
    def url(self) -> str:
        host, port = self.socket.getsockname()[:2]
        return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def verify_request(self, request: Any, client_address: Any) -> bool:
        return self._room.acquire(blocking=False)

    def process_request_thread(self, request: Any, client_address: Any) -> None:
        try:
            super().process_request_thread(request, client_address)
        finally:
            self._room.release()

    def handle_error(self, request: Any, client_address: Any) -> None:
        error = sys.exception()
        if not isinstance(error, ConnectionError | TimeoutError):  # A client may leave when it likes.
            print(f"voicewright: a request failed: {error!r}", file=sys.stderr)


class _Handler(BaseHTTPRequestHandler):
    """Answers one request a connection."""

    server: LocalServer
    protocol_version = "HTTP/1.1"
    timeout = IDLE_SECONDS
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        self._body_is_read = False
        self._send(self._answer())
        if not self._body_is_read:
            self._linger()

    do_HEAD = do_POST = do_PUT = do_DELETE = do_OPTIONS = do_GET

    def version_string(self) -> str:
        return "Voicewright"

    def log_message(self, format: str, *args: Any) -> None:
        """Log nothing: a query may hold private text."""

    def _answer(self) -> Response:
        try:
            return _started(self._route())
        except HttpError as error:
            return Response.text(f"{error}\n", error.status)
        except VoicewrightError as error:
            return Response.text(f"{error}\n", HTTPStatus.BAD_REQUEST)
        except Exception:
            self.server.handle_error(self.request, self.client_address)
            return Response.text(
                "The server failed. Its output says why.\n", HTTPStatus.INTERNAL_SERVER_ERROR
            )

    def _route(self) -> Response:
        check_host(self.headers, self.server.names)
        check_origin(self.command, self.headers)
        path, _, query = self.path.partition("?")
        method = "GET" if self.command == "HEAD" else self.command
        key, tail = _find(self.server.routes, method, unquote(path))
        length = body_length(self.headers, self.server.max_body_bytes)
        body = self.rfile.read(length)
        self._body_is_read = True
        if len(body) < length:
            raise HttpError(HTTPStatus.BAD_REQUEST, "The body was cut short. Send it again.")
        request = Request(tail, parse_fields(query.encode("latin-1")), self.headers, body)
        return self.server.routes[key](request)

    def _send(self, response: Response) -> None:
        body = response.body
        headers = {**SAFETY_HEADERS, "Content-Type": response.content_type, **response.headers}
        if isinstance(body, bytes):
            headers["Content-Length"] = str(len(body))
        elif self.request_version == "HTTP/1.1" and "Content-Length" not in headers:
            headers["Transfer-Encoding"] = "chunked"
            body = chain((b"%x\r\n%b\r\n" % (len(piece), piece) for piece in body if piece), [b"0\r\n\r\n"])
        self.send_response(response.status)
        for name, value in (*headers.items(), ("Connection", "close")):
            self.send_header(name, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.writelines([body] if isinstance(body, bytes) else body)

    def _linger(self) -> None:
        deadline = monotonic() + LINGER_SECONDS
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_WR)
            self.connection.settimeout(LINGER_SECONDS)
            while monotonic() < deadline and self.connection.recv(1 << 16):
                pass


def _find(routes: Routes, method: str, path: str) -> tuple[str, str]:
    """The key of the first route that fits, and what its `*` matched."""
    methods = []
    for key in routes:
        its_method, pattern = key.split()
        if path.startswith(pattern[:-1]) if pattern.endswith("*") else path == pattern:
            if its_method == method:
                return key, path.removeprefix(pattern.removesuffix("*"))
            methods.append(its_method)
    if methods:
        raise HttpError(HTTPStatus.METHOD_NOT_ALLOWED, f"Use {' or '.join(methods)} here.")
    raise HttpError(HTTPStatus.NOT_FOUND, "There is no such page.")


def _started(response: Response) -> Response:
    """Make a stream's first piece while a failure can still change the status."""
    if isinstance(response.body, Iterator):
        return replace(response, body=chain([next(response.body, b"")], response.body))
    return response
