import json
import re
import sqlite3
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPException
from types import SimpleNamespace

import pytest

from support.http import fetch
from support.listening import TEXTS, listen, message, serving, stored, tone_test
from support.processes import PATIENCE, running
from voicewright.reports.listening.answers import Answers
from voicewright.reports.listening.folder import read_design

LISTENERS = 50


@contextmanager
def server_process(test, *, doomed=False):
    with running([sys.executable, "-m", "voicewright.cli", "listen", "serve", test, "--port=0"]) as process:
        yield SimpleNamespace(
            url=re.search(r"http://127\.0\.0\.1:\d+/", process.stderr.readline())[0],
            kill=process.kill,
            doomed=doomed,
        )


def test_fifty_listeners_and_a_killed_server_lose_no_acknowledged_answer(tmp_path):
    test, acknowledged = tone_test(tmp_path, "transcription", texts=TEXTS * 3), []
    together = threading.Barrier(LISTENERS)

    def take(server, listener):
        together.wait(PATIENCE)
        try:
            progress = json.loads(fetch(server, "/join", body=message(test, listener)).body)
            for place in sorted({trial["place"] for trial in progress["trials"]} - set(progress["answered"])):
                value = f"{listener} {place}"
                assert (
                    fetch(server, "/answer", body=message(test, listener, place=place, value=value)).status
                    == 200
                )
                acknowledged.append(value)
                if server.doomed and len(acknowledged) >= 200:
                    server.kill()
        except (OSError, HTTPException):
            return False
        return True

    with ThreadPoolExecutor(LISTENERS) as pool:
        with server_process(test, doomed=True) as server:
            finished = pool.map(take, [server] * LISTENERS, range(LISTENERS))
            assert not all(list(finished))
        assert set(acknowledged) <= {answer.value for answer in stored(test)}
        with server_process(test) as server:
            finished = pool.map(take, [server] * LISTENERS, range(LISTENERS))
            assert listen("results", test) == 0
            assert all(list(finished))
    expected = [f"{listener} {place}" for listener in range(LISTENERS) for place in range(12)]
    assert sorted(answer.value for answer in stored(test)) == sorted(expected)
    with Answers(test, read_design(test)) as answers:
        assert sorted(listener.seat for listener in answers.everything()[0]) == list(range(LISTENERS))


@pytest.mark.parametrize("kind", ["mushra", "transcription"])
def test_listeners_are_sent_nothing_that_names_a_system(tmp_path, kind):
    test = tone_test(tmp_path, kind)
    with serving(test) as server:
        sent = (fetch(server, "/").body + fetch(server, "/join", body=message(test, 1)).body).decode()
        assert fetch(server, "/" + re.findall(r"audio/\w+\.wav", sent)[-1]).status == 200
        for path in ("/test.json", "/answers.sqlite", "/audio/../test.json", "/audio/../results/index.html"):
            assert fetch(server, path).status == 404
    assert not re.search(f"alpha|bravo|anchor|{read_design(test).secret}", sent)
    assert ("cat sat" in sent) == (kind == "mushra")


def test_only_a_first_valid_answer_is_stored(tmp_path):
    test = tone_test(tmp_path, "mos")
    with serving(test) as server:

        def status(listener=1, headers=None, **fields):
            body = message(test, listener, **{"place": 0, "value": 3} | fields)
            return fetch(server, "/answer", body=body, headers=headers).status

        assert fetch(server, "/join", body=message(test, 1, name="\ud800")).status == 200
        assert {status(value=value) for value in (0, 6, True, 3.0, "3", None, [3])} == {400}
        assert {status(place=place) for place in (-1, 8, "0", None)} | {status(token="x")} == {400}
        assert (status(listener=2), status(value="x" * 20_000)) == (410, 413)
        assert status(headers={"Origin": "http://localhost:1"}) == 403
        assert (status(), status(), status(value=4)) == (200, 200, 409)
    assert [answer.value for answer in stored(test)] == [3]


def test_answers_of_a_newer_format_or_damaged_are_refused_untouched(tmp_path, capsys):
    path = tone_test(tmp_path, "mos") / "answers.sqlite"
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (1,)
        database.execute("PRAGMA user_version = 2")
    for content, cause in ((path.read_bytes(), "Upgrade"), (b"not a database" * 99, "cannot be used")):
        path.write_bytes(content)
        assert listen("serve", path.parent, "--port=0") == 1
        assert cause in capsys.readouterr().err
        assert path.read_bytes() == content
