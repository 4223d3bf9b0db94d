"""What one build leaves for the next. Losing it costs time and history, and never spoils a voice."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..runtime.formats.files import replacing
from .digests import digest
from .store import FOLDER, Key

LEDGER = "ledger.jsonl"


@dataclass(frozen=True)
class Ledger:
    keys: list[Key] = field(default_factory=list)
    """Every result that the build used, which `clean` keeps."""
    ingredients: dict[str, dict[str, str]] = field(default_factory=dict)
    """By stage, to say why it runs again."""
    corpora: dict[str, dict[str, Any]] = field(default_factory=dict)
    """For each corpus, its pinned calibration and the sounds that its labels were made for."""
    selection: Key = ""
    snapshot: dict[str, Any] = field(default_factory=dict)
    """What the next build is compared with."""
    comparison: dict[str, Any] | None = None

    @classmethod
    def of(cls, out: Path) -> Ledger:
        """The last finished build's, or an empty one."""
        try:
            return cls(**read_record(out / FOLDER / LEDGER))
        except TypeError:
            return cls()

    def save(self, out: Path) -> None:
        write_record(out / FOLDER / LEDGER, vars(self))


def read_record(path: Path) -> dict[str, Any]:
    """What `write_record` wrote, or nothing if the file is missing or has been altered."""
    try:
        seal, _, text = path.read_text(encoding="utf-8").partition("\n")
        return dict(json.loads(text)) if json.loads(seal) == digest(text) else {}
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return {}


def write_record(path: Path, record: dict[str, Any]) -> None:
    text = json.dumps(record)
    with replacing(path, durable=True) as file:
        file.write(f'"{digest(text)}"\n{text}'.encode())
