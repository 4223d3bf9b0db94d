import itertools
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from http.client import IncompleteRead

import pytest

from support.http import fetch, sent
from support.processes import PATIENCE
from voicewright.apps.web import LocalServer, Routes, file_response
from voicewright.apps.web import server as limits
from voicewright.apps.web.guards import SAFETY_HEADERS
from voicewright.apps.web.messages import (
    form_fields,
    html_response,
    json_fields,
    json_response,
    stream_response,
)
from voicewright.configs.errors import VoicewrightError

FORM = "POST /form HTTP/1.1\r\n"


def pieces(names):
    for piece in names.split(","):
        if piece in ("bad", "bug"):
            raise {"bad": VoicewrightError, "bug": KeyError}[piece]("A bad piece.")
        yield piece.encode()


def toy(name="toy", max_body_bytes=1000, **views):
    routes = Routes(name, __name__, max_body_bytes=max_body_bytes)
    routes.add_url_rule("/", "home", lambda: html_response("<p>home"))
    routes.add_url_rule("/form", "form", lambda: json_response(form_fields()), methods=["POST"])
    routes.add_url_rule("/json", "json", lambda: json_response(json_fields()), methods=["POST"])
    for path, view in views.items():
        routes.add_url_rule(f"/{path}", path, view)
    return routes


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    root = tmp_path_factory.mktemp("served")
    folder = root / "public"
    folder.mkdir()
    for path in (folder / "a b.wav", folder / "answers.sqlite", folder / ".hidden.wav", root / "outside.wav"):
        path.write_bytes(b"0123456789")
    (folder / "link.wav").symlink_to(root / "outside.wav")
    routes = toy(stream=lambda: stream_response(pieces(form_fields()["of"]), "text/plain"), bug=lambda: 1 / 0)
    routes.add_url_rule("/files/<path:name>", "files", lambda name: file_response(name, folder))
    with LocalServer(routes, names=["Studio.test"]) as running:
        running.root = root
        yield running


def test_it_listens_on_loopback(server):
    assert server.url.startswith("http://127.0.0.1:")
    assert fetch(server, "/").body == b"<p>home"
    assert fetch(server, "/", method="HEAD").headers["Content-Length"] == "7"


def test_a_port_in_use_is_named(server):
    for port in (server.port, 70_000):
        with pytest.raises(VoicewrightError, match=f":{port} .*Choose another --port"):
            LocalServer(toy(), port=port)


def test_a_port_is_free_again_at_once():
    with LocalServer(toy()) as first:
        assert fetch(first, "/").status == 200
    with LocalServer(toy(), port=first.port) as second:
        assert fetch(second, "/").status == 200


def test_no_command_imports_flask_before_it_serves():
    code = (
        "import sys, voicewright.cli.parsers as p; p.overview_parser(with_options=True); print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "voicewright.cli.commands.serve" in modules
    assert not {"flask", "waitress", "werkzeug"} & set(modules)


@pytest.mark.parametrize("path", ["/", "/static/base.css", "/stream?of=a", "/stream?of=bad", "/nowhere"])
def test_every_answer_has_the_safety_headers_and_ends_its_connection(server, path):
    headers = fetch(server, path).headers
    assert {name: headers[name] for name in SAFETY_HEADERS} == SAFETY_HEADERS
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert (headers["Connection"], headers["Server"]) == ("close", "Voicewright")


def test_mounted_apps_share_the_guards_and_keep_their_own_limits():
    with LocalServer({"/small": toy("small", 10), "/large": toy("large", 100)}) as server:
        for prefix, limit in (("/small", 10), ("/large", 100)):
            assert fetch(server, f"{prefix}/form", body=b"a" * limit).status == 200
            refusal = fetch(server, f"{prefix}/form", body=b"a" * (limit + 1))
            assert (refusal.status, refusal.body) == (413, b"A request may hold at most %d bytes.\n" % limit)
            assert fetch(server, f"{prefix}/static/base.css").status == 200
            assert fetch(server, f"{prefix}/", headers={"Host": "other.test"}).status == 403
            assert fetch(server, prefix).headers["Location"].endswith(f"{prefix}/")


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
        ("/form", b"", {"Content-Length": "9" * 12}, 413),
        ("/form", b"", {"Content-Length": "9" * 5000}, 400),
        ("/form", b"", {"Content-Length": "-1"}, 400),
        ("/form", b"3e9\r\n" + b"a" * 1001 + b"\r\n0\r\n\r\n", {"Transfer-Encoding": "chunked"}, 413),
        ("/form", b"a&" * 201, {}, 400),
        ("/form?a=%ff", b"", {}, 400),
        ("/json", b"[]", {}, 400),
        ("/form", b"a=%ff", {}, 400),
        ("/json", b"[" * 1000, {}, 400),
        ("/", b"", {}, 405),
        ("/nowhere", b"", {}, 404),
    ],
    ids=range(12),
)
def test_a_bad_request_gets_its_status(server, path, body, headers, status):
    response = fetch(server, path, body=body, headers=headers)
    assert (response.status, response.headers["Content-Type"]) == (status, "text/plain; charset=utf-8")


def test_a_wrong_path_or_method_is_told_so(server):
    assert fetch(server, "/nowhere").body == b"There is no such page.\n"
    assert fetch(server, "/form", method="OPTIONS").body == b"Use POST here.\n"


def test_headers_have_a_limit(server):
    with sent(server, "GET /".ljust(limits.MAX_HEADER_BYTES, "a")) as client:
        assert b" 431 " in client.recv(100)


def test_a_body_that_is_cut_short_is_not_acted_on(server):
    with sent(server, f"{FORM}Content-Length: 9\r\n\r\na=1") as client:
        client.shutdown(socket.SHUT_WR)
        assert client.recv(100) == b""


def test_a_client_that_stops_sending_is_dropped(monkeypatch):
    monkeypatch.setattr(limits, "IDLE_SECONDS", 1)
    with (
        LocalServer(toy()) as server,
        sent(server, "") as silent,
        sent(server, f"{FORM}Content-Length: 9\r\n\r\na=1") as halting,
    ):
        assert silent.recv(100) == halting.recv(100) == b""


def test_a_client_that_stops_reading_is_dropped_and_one_that_waits_is_not(monkeypatch, capsys):
    monkeypatch.setattr(limits, "IDLE_SECONDS", 1)
    ended, megabytes = threading.Event(), itertools.count()

    def endless():
        try:
            while next(megabytes) < 1000:
                yield bytes(1 << 20)
        finally:
            ended.set()

    routes = toy(
        endless=lambda: stream_response(endless(), "audio/wav"), late=lambda: str(ended.wait(PATIENCE))
    )
    with (
        LocalServer(routes) as server,
        sent(server, "GET /late HTTP/1.1\r\n\r\n") as waiting,
        sent(server, "GET /endless HTTP/1.1\r\n\r\n"),
    ):
        assert waiting.makefile("rb").read().endswith(b"True")
    assert next(megabytes) < 50
    assert capsys.readouterr().err == ""


def test_a_connection_past_the_limit_waits_its_turn(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CONNECTIONS", 2)
    with LocalServer(toy()) as server, sent(server, "") as first:
        with sent(server, ""):
            last = sent(server, "GET / HTTP/1.1\r\n\r\n")
            last.settimeout(0.3)
            with pytest.raises(TimeoutError):
                last.recv(100)
        with last:
            last.settimeout(PATIENCE)
            assert b" 200 " in last.recv(100)
        first.sendall(b"GET / HTTP/1.1\r\n\r\n")
        assert b" 200 " in first.recv(100)


def test_long_requests_do_not_hold_up_others():
    together = threading.Barrier(40)
    with (
        LocalServer(toy(meet=lambda: str(together.wait(PATIENCE)))) as server,
        ThreadPoolExecutor(40) as pool,
    ):
        assert set(pool.map(lambda _: fetch(server, "/meet").status, range(40))) == {200}


def test_a_form_joins_query_and_body(server):
    assert fetch(server, "/form?a=1&b=1", body=b"b=%C3%A9+x").body == b'{"a": "1", "b": "\\u00e9 x"}'


def test_a_stream_that_fails_is_never_taken_for_whole(server, capsys):
    assert fetch(server, "/stream?of=a,,b").body == b"ab"
    early = fetch(server, "/stream?of=bad")
    assert (early.status, early.body) == (400, b"A bad piece.\n")
    for fault in ("bad", "bug"):
        with pytest.raises(IncompleteRead):
            fetch(server, f"/stream?of=a,{fault}")
    assert capsys.readouterr().err.splitlines() == [
        "voicewright: a stream was cut short by bad input.",
        "voicewright: a request failed: KeyError('A bad piece.')",
    ]


def test_a_bug_is_reported_and_the_server_goes_on(server, capsys):
    response = fetch(server, "/bug")
    assert (response.status, response.body) == (500, b"The server failed. Its output says why.\n")
    assert capsys.readouterr().err == "voicewright: a request failed: ZeroDivisionError('division by zero')\n"
    with ThreadPoolExecutor(20) as pool:
        assert set(pool.map(lambda _: fetch(server, "/").status, range(300))) == {200}


def test_only_the_folders_own_page_files_are_served(server):
    assert fetch(server, "/files/a%20b.wav").body == b"0123456789"
    assert not {"Last-Modified", "Etag"} & set(fetch(server, "/files/a%20b.wav").headers)
    outside = ["../outside.wav", "%2e%2e%2foutside.wav", f"{server.root}/outside.wav", "link.wav"]
    for name in [*outside, "answers.sqlite", ".hidden.wav", "", "%00.wav"]:
        assert fetch(server, f"/files/{name}").status == 404, name


@pytest.mark.parametrize(
    ("wanted", "status", "body", "told"),
    [
        ("2-4", 206, b"234", "bytes 2-4/10"),
        ("8-", 206, b"89", "bytes 8-9/10"),
        ("8-99", 206, b"89", "bytes 8-9/10"),
        ("-3", 206, b"789", "bytes 7-9/10"),
        ("10-", 416, None, "bytes */10"),
        *((wanted, 200, b"0123456789", None) for wanted in ("-99", "0-1,4-5", "x", "9" * 5000 + "-")),
    ],
    ids=range(9),
)
def test_byte_ranges_are_answered(server, wanted, status, body, told):
    response = fetch(server, "/files/a%20b.wav", headers={"Range": f"bytes={wanted}"})
    assert (response.status, response.headers["Content-Range"]) == (status, told)
    assert body in (None, response.body)
