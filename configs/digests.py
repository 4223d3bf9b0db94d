"""Short names for content and settings, from which results are named."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, is_dataclass
from pathlib import Path

from .errors import VoicewrightError
from .sections.base import Table

DIGITS = 32
"""Hexadecimal digits in a digest: 128 bits, which never collide by chance."""


def digest(*values: object) -> str:
    """Name JSON values, records and tables of settings. A path counts for nothing: digest its content."""
    return hashlib.sha256(_ENCODER.encode(values).encode()).hexdigest()[:DIGITS]


def _plain(value: object) -> object:
    if isinstance(value, Table):
        return dict(value)
    if is_dataclass(value):
        return vars(value)
    if isinstance(value, Path):
        return "a path"
    raise TypeError(f"cannot digest {value!r}")


_ENCODER = json.JSONEncoder(sort_keys=True, default=_plain)


@dataclass(frozen=True)
class Input:
    """A file of the user's, named by its bytes. Size and timestamp never stand in for them."""

    path: Path
    digest: str
    status: tuple[int, ...]

    @classmethod
    def of(cls, path: Path) -> Input:
        status = _status(path)
        with path.open("rb") as file:
            return cls(path, hashlib.file_digest(file, "sha256").hexdigest()[:DIGITS], status)

    def confirm(self) -> None:
        """Call after reading it, or a file saved during the build would be cached under its old name."""
        if _status(self.path) != self.status and Input.of(self.path).digest != self.digest:
            raise InputChanged(f"{self.path}: changed while the build was reading it. Run the build again.")


class InputChanged(VoicewrightError):
    """Unlike a fault in the file's content, this must not be cached."""


def _status(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns
