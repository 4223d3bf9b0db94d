"""Clients take turns to be spoken to, a sentence each, so memory does not grow with their number."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

SPEAKING_THREADS = 2
_speakers = ThreadPoolExecutor(SPEAKING_THREADS)
"""Every protocol shares them. They start on first use."""

T = TypeVar("T")


def in_turns(pieces: Iterator[T], check_client: Callable[[], None] = lambda: None) -> Iterator[T]:
    """Have the speaking threads make each piece. `check_client` raises once nobody waits for it."""

    def make_next() -> T | None:
        check_client()
        return next(pieces, None)

    while (piece := _speakers.submit(make_next).result()) is not None:
        yield piece
