"""Keeping other web sites from using a local server through their visitors' browsers."""

from __future__ import annotations

import ipaddress
from collections.abc import Collection
from email.message import Message
from http import HTTPStatus
from urllib.parse import urlsplit

from .messages import HttpError


def check_host(headers: Message, names: Collection[str]) -> None:
    """Refuse a name that is not ours: another site could point its own at this address (DNS rebinding)."""
    try:
        host = urlsplit(f"//{headers.get('Host', 'localhost')}").hostname or ""
    except ValueError:
        host = ""
    if host.rstrip(".") not in names and not _is_address(host):
        message = "This server does not answer to that name. Use its address, or start it with --allow-host."
        raise HttpError(HTTPStatus.FORBIDDEN, message)


def check_origin(method: str, headers: Message) -> None:
    """Refuse what a page from elsewhere asks for, unless the user is only following a link."""
    host = headers.get("Host", "")
    foreign_origin = headers.get("Origin") not in {None, f"http://{host}", f"https://{host}"}
    foreign_site = headers.get("Sec-Fetch-Site") not in {None, "none", "same-origin"}
    following_link = method == "GET" and headers.get("Sec-Fetch-Dest") == "document"
    if foreign_origin or (foreign_site and not following_link):
        raise HttpError(HTTPStatus.FORBIDDEN, "Pages from other sites may not use this server.")


def body_length(headers: Message, limit: int) -> int:
    if "Transfer-Encoding" in headers:
        raise HttpError(HTTPStatus.LENGTH_REQUIRED, "Send the body whole, with a Content-Length.")
    stated = headers.get("Content-Length", "0").strip()
    if not (stated.isascii() and stated.isdigit()):
        raise HttpError(HTTPStatus.BAD_REQUEST, "The Content-Length is not a number.")
    if float(stated) > limit:
        raise HttpError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"A request may hold at most {limit:,} bytes.")
    return int(float(stated))


def _is_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True
