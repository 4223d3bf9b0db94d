"""The answers, in SQLite. Each is on the disk before its listener is told that it is saved."""

from __future__ import annotations

import json
import sqlite3
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from ...configs.errors import VoicewrightError
from .folder import FORMAT, Design, too_new
from .kinds import Value
from .trials import Trial

FILE = "answers.sqlite"
SERVED, STATIC, WEBMUSHRA = "served", "static", "webmushra"
"""Where a listener took the test."""
MAX_NAME = 100
BUSY_SECONDS = 30
"""How long to wait for another process, such as `listen results` beside a running server."""
SCHEMA = (
    "CREATE TABLE test (id TEXT NOT NULL)",
    """CREATE TABLE listeners (
        number INTEGER PRIMARY KEY, token TEXT NOT NULL UNIQUE, name TEXT NOT NULL, source TEXT NOT NULL,
        seat INTEGER NOT NULL)""",
    """CREATE TABLE answers (
        listener INTEGER NOT NULL REFERENCES listeners, trial INTEGER NOT NULL, sentence INTEGER NOT NULL,
        systems TEXT NOT NULL, sitting INTEGER NOT NULL, value TEXT NOT NULL, time TEXT NOT NULL,
        PRIMARY KEY (listener, trial))""",
)


@dataclass(frozen=True)
class Listener:
    number: int
    name: str
    source: str
    seat: int

    @property
    def label(self) -> str:
        return f"L{self.number}"


@dataclass(frozen=True)
class Answer:
    listener: int
    place: int
    """In the trials of the listener's seat."""
    trial: Trial
    value: Value
    time: str
    """In ISO 8601, or empty where it is not known."""


class Answers:
    """Threads can share one. Nothing in it is ever changed or removed."""

    def __init__(self, folder: Path, design: Design) -> None:
        self._path, self._lock = folder / FILE, threading.Lock()
        with self._blaming_the_file():
            self._database = sqlite3.connect(
                self._path, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False
            )
        try:
            self._prepare(design)
        except VoicewrightError:
            self._database.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._database.close()

    def join(self, token: str, name: str, source: str, seat: int | None = None) -> Listener:
        """The listener with this token. A new one is added, by default in the next seat."""
        with self._transaction() as database:
            if seat is None:
                (seat,) = database.execute(
                    "SELECT count(*) FROM listeners WHERE source = ?", [source]
                ).fetchone()
            row = token, _storable(name.strip()[:MAX_NAME]), source, seat
            database.execute("INSERT OR IGNORE INTO listeners VALUES (NULL, ?, ?, ?, ?)", row)
            return self._listeners("WHERE token = ?", token)[0]

    def listener(self, token: str) -> Listener | None:
        with self._transaction(writing=False):
            return next(iter(self._listeners("WHERE token = ?", token)), None)

    def listeners_from(self, source: str) -> list[Listener]:
        with self._transaction(writing=False):
            return self._listeners("WHERE source = ? ORDER BY number", source)

    def answered(self, listener: Listener) -> dict[int, Value]:
        """Their answers, by each trial's place."""
        with self._transaction(writing=False) as database:
            rows = database.execute("SELECT trial, value FROM answers WHERE listener = ?", [listener.number])
            return {place: json.loads(value) for place, value in rows}

    def add(self, answers: Iterable[Answer]) -> int:
        """Store them all, and count those that differ from an earlier answer, which stands."""
        conflicts = 0
        with self._transaction() as database:
            for answer in answers:
                key, trial = (answer.listener, answer.place), answer.trial
                value = _storable(json.dumps(answer.value, ensure_ascii=False))
                row = (*key, trial.sentence, json.dumps(trial.systems), trial.sitting, value, answer.time)
                database.execute("INSERT OR IGNORE INTO answers VALUES (?, ?, ?, ?, ?, ?, ?)", row)
                kept = database.execute("SELECT value FROM answers WHERE listener = ? AND trial = ?", key)
                conflicts += kept.fetchone() != (value,)
        return conflicts

    def everything(self) -> tuple[list[Listener], list[Answer]]:
        """The listeners who have answered, and their answers in the order given."""
        with self._transaction(writing=False) as database:
            listeners = self._listeners("WHERE number IN (SELECT listener FROM answers) ORDER BY number")
            rows = database.execute("SELECT * FROM answers ORDER BY listener, rowid").fetchall()
        return listeners, [
            Answer(
                listener, place, Trial(sentence, tuple(json.loads(systems)), sitting), json.loads(value), time
            )
            for listener, place, sentence, systems, sitting, value, time in rows
        ]

    def _listeners(self, condition: str, *values: str) -> list[Listener]:
        rows = self._database.execute(f"SELECT number, name, source, seat FROM listeners {condition}", values)
        return [Listener(*row) for row in rows]

    def _prepare(self, design: Design) -> None:
        with self._blaming_the_file():
            # A commit is the removal of the journal, so that too must reach the disk.
            self._database.execute("PRAGMA synchronous = EXTRA")
        with self._transaction() as database:
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > FORMAT:
                raise too_new(self._path)
            if not version:
                for statement in (*SCHEMA, f"PRAGMA user_version = {FORMAT}"):
                    database.execute(statement)
                database.execute("INSERT INTO test VALUES (?)", [design.id])
            if database.execute("SELECT id FROM test").fetchone() != (design.id,):
                raise VoicewrightError(f"{self._path}: belongs to another test. Move it back to that one.")

    @contextmanager
    def _transaction(self, *, writing: bool = True) -> Iterator[sqlite3.Connection]:
        with self._lock, self._blaming_the_file(), self._database:
            self._database.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield self._database

    @contextmanager
    def _blaming_the_file(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise VoicewrightError(
                f"{self._path}: cannot be used ({error}). Check the disk's space and the file's permissions, "
                "or restore it from a copy."
            ) from error


def _storable(text: str) -> str:
    """JSON can carry half of a surrogate pair, which UTF-8 cannot."""
    return text.encode(errors="replace").decode()
