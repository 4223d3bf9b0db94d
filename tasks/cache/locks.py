"""Keeps builds and `clean` out of each other's way. The system frees a lock when its process dies."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from .store import FOLDER


@contextmanager
def exclusive(out: Path, say: Callable[[str], None]) -> Iterator[None]:
    """Have OUT to ourselves, after waiting for whoever has it."""
    (out / FOLDER).mkdir(parents=True, exist_ok=True)
    lock = FileLock(out / FOLDER / "lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        say(f"waiting for another build in {out}")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@contextmanager
def sharing(out: Path, say: Callable[[str], None]) -> Iterator[None]:
    """Add to the store beside other builds, and let `clean` know."""
    path = out / FOLDER / f"{os.urandom(8).hex()}.guest"
    lock = FileLock(path)
    with exclusive(out, say):
        lock.acquire()
    try:
        yield
    finally:
        lock.release()
        path.unlink(missing_ok=True)


def is_shared(out: Path) -> bool:
    """Whether any build is `sharing`. Call it while `exclusive`. It clears the traces of dead ones."""
    for path in list((out / FOLDER).glob("*.guest")):
        try:
            with FileLock(path, timeout=0):
                pass
        except Timeout:
            return True
        path.unlink(missing_ok=True)
    return False
