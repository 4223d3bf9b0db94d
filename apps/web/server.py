"""Running the application on waitress, with our limits on connections."""

from __future__ import annotations

import logging
import socket
import sys
import threading
import time
from collections.abc import Iterable, Mapping
from typing import Any, Self

from waitress import create_server, wasyncore
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser, ParsingError

from ...configs.errors import VoicewrightError
from .. import LOOPBACK
from .application import create_application, report_failure
from .routes import Routes

MAX_CONNECTIONS = 256
"""At once, with a thread for each, so that none waits behind a long request. Later ones wait their turn."""
IDLE_SECONDS = 60
"""How long a client may neither send nor read before it is dropped."""
MAX_HEADER_BYTES = 256 << 10
"""With the address, which has room for the longest text that `serve` takes."""
EXCESS_BODY_BYTES = 8 << 20
"""Read beyond the limit before refusing. Past that waitress hangs up, and the client may miss the reason."""
UNREAD_BYTES = 1 << 20
"""How far a stream may run ahead of its client."""
TICK_SECONDS = 1
"""Between looks for idle clients."""
CLOSING_SECONDS = 2
"""How long requests under way get to finish, once their connections are closed."""


class LocalServer:
    """Serves until `serve_forever` is interrupted, or in the background during a `with` block.

    `apps` is one app, or several by their prefixes. Port 0 takes any free port. `names` are the host names
    that it answers to, beyond its own.
    """

    def __init__(
        self,
        apps: Routes | Mapping[str, Routes],
        *,
        host: str = LOOPBACK,
        port: int = 0,
        names: Iterable[str] = (),
    ) -> None:
        mounts = {"/": apps} if isinstance(apps, Routes) else apps
        all_names = {name.lower() for name in ("localhost", host, socket.gethostname(), *names)}
        application, listener = create_application(mounts, all_names), bound_socket(host, port)
        self.address, self.port = listener.getsockname()[:2]
        self._stopping = threading.Event()
        self._sockets: dict[int, Any] = {}
        logger = logging.getLogger("waitress")
        logger.handlers, logger.propagate = [_FailureLines(logging.ERROR)], False
        self._waitress = create_server(
            application,
            map=self._sockets,
            sockets=[listener],
            ident="Voicewright",
            threads=MAX_CONNECTIONS,
            backlog=MAX_CONNECTIONS,
            connection_limit=MAX_CONNECTIONS + 2,  # It counts two sockets of its own.
            channel_timeout=IDLE_SECONDS,
            cleanup_interval=TICK_SECONDS,
            channel_request_lookahead=1,  # Without it, a client's leaving is not noticed.
            max_request_header_size=MAX_HEADER_BYTES,
            max_request_body_size=max(app.max_body_bytes for app in mounts.values()) + EXCESS_BODY_BYTES,
            outbuf_high_watermark=UNREAD_BYTES,
        )
        self._waitress.channel_class = _Connection

    @property
    def url(self) -> str:
        host = f"[{self.address}]" if ":" in self.address else self.address
        return f"http://{host}:{self.port}/"

    def serve_forever(self) -> None:
        while not self._stopping.is_set():
            wasyncore.loop(TICK_SECONDS, use_poll=True, map=self._sockets, count=1)
            self._drop_stalled_readers()

    def close(self) -> None:
        for connection in self._connections():
            connection.handle_close()
        self._waitress.task_dispatcher.shutdown(timeout=CLOSING_SECONDS)
        self._waitress.close()

    def __enter__(self) -> Self:
        self._thread = threading.Thread(target=self.serve_forever, daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._waitress.pull_trigger()
        self._thread.join()
        self.close()

    def _connections(self) -> list[Any]:
        return list(self._waitress.active_channels.values())

    def _drop_stalled_readers(self) -> None:
        """waitress drops a client that stops sending, but would wait for ever on one that stops reading."""
        cutoff = time.time() - IDLE_SECONDS
        for connection in self._connections():
            if connection.total_outbufs_len and connection.last_activity < cutoff:
                with connection.outbuf_lock:  # A first write that is under way ends the silence.
                    if connection.last_activity < cutoff:
                        connection.handle_close()


class _Parser(HTTPRequestParser):  # type: ignore[misc]
    def parse_header(self, header_plus: bytes) -> None:
        try:
            super().parse_header(header_plus)
        except ValueError as error:  # Such as a length of thousands of digits, which would get no answer.
            raise ParsingError("The request cannot be read.") from error
        # Browsers keep six connections open each, so a room of listeners would use them all up.
        self.headers["CONNECTION"] = "close"


class _Connection(HTTPChannel):  # type: ignore[misc]
    parser_class = _Parser


class _FailureLines(logging.Handler):
    """Takes the place of waitress's log, which has tracebacks and the paths asked for."""

    def emit(self, record: logging.LogRecord) -> None:
        if error := sys.exception():
            report_failure(error)


def bound_socket(host: str, port: int, *, flag: str = "--port") -> socket.socket:
    listener = None
    try:
        listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
        if sys.platform != "win32":  # There it would let two servers share a port.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host or LOOPBACK, port))
        listener.listen()
    except (OSError, OverflowError, TypeError) as error:
        if listener:
            listener.close()
        cause = getattr(error, "strerror", None) or error
        message = f"cannot listen on {host}:{port} ({cause}). Choose another {flag} or --host."
        raise VoicewrightError(message) from error
    return listener
