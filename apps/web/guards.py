"""Keeping other web sites from using a local server through their visitors' browsers."""

from __future__ import annotations

import ipaddress
from collections.abc import Collection
from urllib.parse import urlsplit

from flask import Response, request
from werkzeug.exceptions import Forbidden

SAFETY_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data: blob:; media-src 'self' data: blob:; "
        "style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def check_host(names: Collection[str]) -> None:
    """Refuse a name that is not ours: another site could point its own at this address (DNS rebinding).

    Flask's `TRUSTED_HOSTS` cannot say "any address".
    """
    try:
        host = urlsplit(f"//{request.headers.get('Host', 'localhost')}").hostname or ""
    except ValueError:
        host = ""
    if host.rstrip(".") not in names and not _is_address(host):
        message = "This server does not answer to that name. Use its address, or start it with --allow-host."
        raise Forbidden(message)


def check_origin() -> None:
    """Refuse what a page from elsewhere asks for, unless the user is only following a link."""
    headers = request.headers
    host = headers.get("Host", "")
    foreign_origin = headers.get("Origin") not in {None, f"http://{host}", f"https://{host}"}
    foreign_site = headers.get("Sec-Fetch-Site") not in {None, "none", "same-origin"}
    following_link = request.method == "GET" and headers.get("Sec-Fetch-Dest") == "document"
    if foreign_origin or (foreign_site and not following_link):
        raise Forbidden("Pages from other sites may not use this server.")


def add_safety_headers(response: Response) -> Response:
    response.headers.update(SAFETY_HEADERS)
    return response


def _is_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True
