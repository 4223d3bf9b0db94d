"""The options and the run loop that every command with a local server shares."""

from __future__ import annotations

import argparse
import ipaddress
import sys
import warnings
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from typing import TYPE_CHECKING

from ..apps import LOOPBACK
from ..configs.errors import VoicewrightWarning

if TYPE_CHECKING:
    from ..apps.web import Routes


def add_server_arguments(parser: argparse.ArgumentParser, *, port: int) -> None:
    group = parser.add_argument_group("server")
    group.add_argument("--host", default=LOOPBACK, help="address to listen on (default: this machine only)")
    group.add_argument("--port", type=int, default=port, help=f"0 takes any free one (default: {port})")
    group.add_argument(
        "--allow-host", metavar="NAME", action="append", default=[], help="also answer to this host name"
    )


def serve(
    routes: Routes | Mapping[str, Routes],
    args: argparse.Namespace,
    *,
    guarded: bool = False,
    on_start: Callable[[str], None] | None = None,
) -> None:
    """Print the address, pass it to `on_start`, and answer until Ctrl-C. A key makes it `guarded`."""
    from ..apps.web import LocalServer

    server = LocalServer(routes, host=args.host, port=args.port, names=args.allow_host)
    if not (guarded or ipaddress.ip_address(server.address).is_loopback):
        message = f"anyone who can reach {args.host} can use this server. It has no passwords."
        warnings.warn(message, VoicewrightWarning, stacklevel=1)
    with suppress(KeyboardInterrupt), closing(server):
        print(f"Serving at {server.url} until Ctrl-C.", file=sys.stderr, flush=True)
        if on_start:
            on_start(server.url)
        server.serve_forever()
