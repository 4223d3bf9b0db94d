"""Putting a new take in a corpus, without ever losing the one that it replaces."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import soundfile

from ...configs.errors import VoicewrightError
from ...runtime.formats.files import replacing
from ..audio import Recording
from .slots import Slot

EARLIER = ".earlier"
"""Mirrors the corpus's folders. No reader looks in a folder whose name begins with a dot."""


class Change(NamedTuple):
    before: Slot
    after: Slot
    kept: dict[str, str]
    """Where each of the earlier files now is, by the name that it had."""


def save_take(root: Path, slot: Slot, recording: Recording) -> Change:
    """Store it with 24 bits, at its own rate."""
    file, form = io.BytesIO(), "FLAC" if slot.target.lower().endswith(".flac") else "WAV"
    soundfile.write(file, recording.samples.clip(-1, 1), recording.rate, "PCM_24", format=form)
    after = replace(slot, recordings=(slot.target,), labels=())
    return Change(slot, after, _exchange(root, slot, {slot.target: file.getvalue()}))


def undo(root: Path, change: Change) -> Change:
    """Bring back what a change replaced. What it had put there is kept in its turn."""
    try:
        files = {name: (root / place).read_bytes() for name, place in change.kept.items()}
    except OSError as error:
        raise VoicewrightError(f"{error.filename}: cannot be read: {error.strerror}.") from error
    return Change(change.after, change.before, _exchange(root, change.after, files))


def set_aside(root: Path, name: str) -> None:
    """Move any file of the corpus to where earlier takes are kept."""
    _exchange(root, Slot("", "", (), name, recordings=(name,)), {})


def _exchange(root: Path, slot: Slot, files: Mapping[str, bytes]) -> dict[str, str]:
    """The copies reach the disk first, so a crash at any point loses no take."""
    names = dict.fromkeys((*slot.recordings, *slot.labels, *files))
    try:
        present = [name for name in names if (root / name).is_file()]
        number = next(n for n in count(1) if not any((root / _kept(name, n)).exists() for name in names))
        for name in present:
            _write(root / _kept(name, number), (root / name).read_bytes())
        for name, content in files.items():
            _write(root / name, content)
        for name in names.keys() - files.keys():
            (root / name).unlink(missing_ok=True)
    except OSError as error:
        raise VoicewrightError(
            f"{root / slot.target}: cannot be saved: {error.strerror}. Check disk space and permissions."
        ) from error
    return {name: _kept(name, number) for name in present}


def _kept(name: str, number: int) -> str:
    path = PurePosixPath(EARLIER, name)
    return str(path.with_suffix(f".{number}{path.suffix}"))


def _write(path: Path, content: bytes) -> None:
    with replacing(path, durable=True) as file:
        file.write(content)
