from concurrent.futures import ThreadPoolExecutor
from http.client import IncompleteRead
from urllib.parse import urlsplit

import pytest

from support.http import fetch
from voicewright.apps.web import LocalServer, Response, file_response
from voicewright.configs.errors import VoicewrightError


def pieces(request):
    for piece in request.query["of"].split(","):
        if piece == "bad":
            raise VoicewrightError("A bad piece.")
        yield piece.encode()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    root = tmp_path_factory.mktemp("served")
    folder = root / "public"
    folder.mkdir()
    for path in (folder / "a b.wav", folder / "answers.sqlite", folder / ".hidden.wav", root / "outside.wav"):
        path.write_bytes(b"0123456789")
    (folder / "link.wav").symlink_to(root / "outside.wav")
    routes = {
        "GET /": lambda _: Response.html("<p>home"),
        "POST /form": lambda request: Response.json(request.form()),
        "POST /json": lambda request: Response.json(request.json()),
        "GET /stream": lambda request: Response(pieces(request), "text/plain"),
        "GET /bug": lambda _: 1 / 0,
        "GET /files/*": lambda request: file_response(folder, request),
    }
    with LocalServer(routes, names=["Studio.test"], max_body_bytes=1000) as running:
        running.root = root
        yield running


def test_it_listens_on_loopback(server):
    assert server.url.startswith("http://127.0.0.1:")
    assert fetch(server, "/").body == b"<p>home"
    assert fetch(server, "/", method="HEAD").headers["Content-Length"] == "7"


def test_a_port_in_use_is_named(server):
    with pytest.raises(VoicewrightError, match="Choose another --port"):
        LocalServer({}, port=urlsplit(server.url).port)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:1"}, 200),
        ({"Host": "[::1]:1"}, 200),
        ({"Host": "studio.test"}, 200),
        ({"Host": "other.test"}, 403),
        ({"Host": "127.0.0.1.other.test"}, 403),
        ({"Host": "["}, 403),
        ({"Host": "localhost:1", "Origin": "http://localhost:1"}, 200),
        ({"Host": "localhost:1", "Origin": "http://localhost:2"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "audio"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200),
    ],
)
def test_other_names_and_origins_are_refused(server, headers, status):
    assert fetch(server, "/", headers=headers).status == status


@pytest.mark.parametrize(
    ("path", "body", "headers", "status"),
    [
        ("/form", b"a" * 3_000_000, {}, 413),
        ("/form", b"", {"Content-Length": "9" * 5000}, 413),
        ("/form", b"", {"Content-Length": "-1"}, 400),
        ("/form", b"0\r\n\r\n", {"Transfer-Encoding": "chunked"}, 411),
        ("/form", b"a=%ff", {}, 400),
        ("/json", b"[" * 1000, {}, 400),
        ("/", b"", {}, 405),
        ("/nowhere", b"", {}, 404),
    ],
    ids=range(8),
)
def test_a_bad_request_gets_its_status(server, path, body, headers, status):
    assert fetch(server, path, body=body, headers=headers).status == status


def test_a_form_joins_query_and_body(server):
    assert fetch(server, "/form?a=1&b=1", body=b"b=%C3%A9+x").body == b'{"a": "1", "b": "\\u00e9 x"}'


def test_a_stream_that_fails_is_never_taken_for_whole(server):
    assert fetch(server, "/stream?of=a,,b").body == b"ab"
    early = fetch(server, "/stream?of=bad")
    assert (early.status, early.body) == (400, b"A bad piece.\n")
    with pytest.raises(IncompleteRead):
        fetch(server, "/stream?of=a,bad")


def test_a_bug_is_reported_and_the_server_goes_on(server, capsys):
    assert fetch(server, "/bug").status == 500
    assert "ZeroDivisionError" in capsys.readouterr().err
    with ThreadPoolExecutor(20) as pool:
        assert set(pool.map(lambda _: fetch(server, "/").status, range(300))) == {200}


def test_only_the_folders_own_page_files_are_served(server):
    assert fetch(server, "/files/a%20b.wav").body == b"0123456789"
    outside = ["../outside.wav", "%2e%2e%2foutside.wav", f"{server.root}/outside.wav", "link.wav"]
    for name in [*outside, "answers.sqlite", ".hidden.wav", "", "%00.wav"]:
        assert fetch(server, f"/files/{name}").status == 404, name


@pytest.mark.parametrize(
    ("wanted", "status", "body"),
    [("2-4", 206, b"234"), ("8-", 206, b"89"), ("-3", 206, b"789"), ("10-", 416, b"")],
)
def test_byte_ranges_are_answered(server, wanted, status, body):
    response = fetch(server, "/files/a%20b.wav", headers={"Range": f"bytes={wanted}"})
    assert (response.status, response.body) == (status, body)
