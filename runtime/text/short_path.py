"""A short name for a folder, for a C library that keeps its path in a small buffer."""

from __future__ import annotations

import atexit
import errno
import os
import shutil
import sys
import tempfile
from pathlib import Path

_OPEN_FILES = "/proc/self/fd"
"""Where Linux names whatever a process has open. Such a name leaves nothing on disk to remove or to lose."""


def short_path(folder: str, limit: int) -> bytes:
    """A path of at most `limit` bytes that leads to the folder's files for as long as this process lives."""
    if path := _fitting(folder, limit):
        return path
    if sys.platform != "win32" and Path(_OPEN_FILES).is_dir():
        return os.fsencode(f"{_OPEN_FILES}/{os.open(folder, os.O_RDONLY)}")
    scratch = tempfile.mkdtemp(prefix="vw")
    atexit.register(_remove, scratch, os.getpid())
    alias = Path(scratch, "data")
    if not (path := _fitting(str(alias), limit)):
        raise OSError(errno.ENAMETOOLONG, "the temporary folder's path does not fit either")
    try:
        alias.symlink_to(Path(folder).absolute(), target_is_directory=True)
    except OSError:  # Windows lets few users make links.
        shutil.copytree(folder, alias)
    return path


def _fitting(path: str, limit: int) -> bytes | None:
    """The path as C's `fopen` takes it, which on Windows is in the system's code page."""
    try:
        encoded = path.encode("mbcs") if sys.platform == "win32" else os.fsencode(path)
    except UnicodeEncodeError:
        return None
    return encoded if len(encoded) <= limit else None


def _remove(scratch: str, owner: int) -> None:
    if os.getpid() == owner:  # A forked child inherits the duty, but its parent still needs the folder.
        shutil.rmtree(scratch, ignore_errors=True)
