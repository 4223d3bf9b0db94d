"""A plain HTTP client for the servers that tests start on loopback."""

import socket
from http.client import HTTPConnection
from urllib.parse import urlsplit


def fetch(server, path, *, method=None, body=None, headers=None):
    """The response, with its bytes in `.body`. The path is sent exactly as given."""
    connection = HTTPConnection(urlsplit(server.url).netloc, timeout=30)
    try:
        connection.request(method or ("GET" if body is None else "POST"), path, body, headers or {})
        response = connection.getresponse()
        response.body = response.read()
    finally:
        connection.close()
    return response


def sent(server, text):
    """An open socket on which exactly `text` has been sent, for a client that is slow or leaves."""
    client = socket.create_connection((server.address, server.port), timeout=30)
    client.sendall(text.encode())
    return client
