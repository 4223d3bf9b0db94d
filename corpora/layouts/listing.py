"""What a layout finds, before it is matched with recordings."""

from __future__ import annotations

from dataclasses import dataclass

from ..manifest import IndexedDiphone
from .folder import File


@dataclass(frozen=True)
class Entry:
    name: str
    """The recording, as the list calls it."""
    origin: str
    text: str = ""
    phones: tuple[str, ...] = ()
    targets: tuple[tuple[str, str], ...] = ()
    diphones: tuple[IndexedDiphone, ...] = ()
    fault: str = ""
    """Why it cannot be used, and the cure."""


@dataclass(frozen=True)
class Listing:
    layout: str
    source: str
    """Where a recording's text belongs, for messages."""
    entries: list[Entry]
    audio: list[File]
    """The recordings among which to look."""
    folders_in_ids: bool = False
    notes: tuple[str, ...] = ()
