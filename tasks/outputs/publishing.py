"""Copies results out of the store to the files that users see, and remembers which files those are."""

from __future__ import annotations

import json
import warnings
import zlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from functools import partial, reduce
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ...configs.errors import VoicewrightWarning
from ...pipeline.quality.checks.folding import IN_BUILD_JSON, MOST_LINES_IN_BUILD, folded
from ...runtime.formats.files import replacing
from ..cache.ledger import Ledger, read_record, write_record
from ..cache.locks import exclusive
from ..cache.results import files_of
from ..cache.store import BLOCK, FOLDER, Key
from .cleaning import drop_leftovers

if TYPE_CHECKING:
    from ..execution.state import Build

LABEL_ENDINGS = ("TextGrid", "lab")
RECORD = "published.jsonl"
VOICE = "voice.vw"
RESCUED = "edited"
"""The folder in OUT for label files that the user changed where the build writes them."""


class Output(NamedTuple):
    key: Key
    """The result that it comes from."""
    read: Callable[[], Iterable[bytes]]


def publish(build: Build, ledger: Ledger) -> dict[str, Any]:
    """Bring OUT's files up to date with a ledger, which is saved last. Returns the content of build.json."""
    out, store, progress = build.out, build.store, build.progress

    def label(key: Key, ending: str) -> list[bytes]:
        return [files_of(store, key)[ending]]

    with nullcontext() if build.holds_lock else exclusive(out, progress.say):
        publisher = Publisher(out)
        publisher.publish("", {VOICE: Output(ledger.voice, partial(store.blocks, ledger.voice))})
        labels = [(take, key, ending) for take, key in ledger.labels.items() for ending in LABEL_ENDINGS]
        publisher.publish(
            "labels", {f"{t}.{end}": Output(key, partial(label, key, end)) for t, key, end in labels}
        )
        for folder, key in ledger.folders.items():
            publisher.publish(
                folder, {name: Output(key, [data].copy) for name, data in files_of(store, key).items()}
            )
        if (out / "listening").is_dir():
            from ...reports.qa.sections.listening import refresh

            refresh(out)
        summary, messages = ledger.findings | progress.account(), progress.warnings
        with replacing(out / "build.json") as file:
            file.write(
                f"{json.dumps(summary, indent=1, ensure_ascii=False)}\n".encode(errors="backslashreplace")
            )
        ledger.save(out)
        drop_leftovers(out)
    notes = folded(summary["notes"], IN_BUILD_JSON, most_lines=MOST_LINES_IN_BUILD)
    for message in dict.fromkeys([*notes, *(each for each in messages if each not in summary["notes"])]):
        _warn(message)
    return summary


class Publisher:
    """Publish with OUT locked."""

    def __init__(self, out: Path) -> None:
        self._out = out
        self._files: dict[str, tuple[Key, int | None]] = read_record(out / FOLDER / RECORD)

    def publish(self, folder: str, outputs: Mapping[str, Output]) -> None:
        """Bring these files up to date, and remove those that earlier builds wrote beside them."""
        outputs = {f"{folder}/{name}".lstrip("/"): output for name, output in outputs.items()}
        outdated = [name for name, output in outputs.items() if not self.is_current(name, output.key)]
        surplus = [name for name in self._files if name.startswith(f"{folder}/") and name not in outputs]
        if not outdated and not surplus:
            return
        # First, so that a build that is killed halfway leaves no file that the next does not know as ours.
        self._files = dict.fromkeys(outdated, ("", None)) | self._files
        self._save()
        for name in surplus:
            self._rescue(name)
            self._path(name).unlink(missing_ok=True)
            del self._files[name]
        for name in outdated:
            self._write(name, outputs[name])
        self._save()

    def is_current(self, name: str, key: Key) -> bool:
        source, checksum = self._files.get(name, ("", None))
        return source == key and checksum_of(self._out / name) == checksum

    def _write(self, name: str, output: Output) -> None:
        checksum = _crc(output.read())
        if checksum_of(self._out / name) != checksum:
            self._rescue(name)
            with replacing(self._path(name), durable=name == VOICE) as file:
                file.writelines(output.read())
        self._files[name] = (output.key, checksum)

    def _rescue(self, name: str) -> None:
        """Keep a correction that was saved in place, and not in the corpus."""
        path = self._path(name)
        if name.startswith("labels/") and (checksum := checksum_of(path)) not in (None, self._files[name][1]):
            kept = self._out / RESCUED / path.name
            kept = kept.with_stem(f"{kept.stem}-{checksum:08x}") if kept.exists() else kept
            kept.parent.mkdir(exist_ok=True)
            path.replace(kept)
            _warn(
                f"{path}: was changed after the build wrote it, and is kept as {kept}. "
                "To use a correction, put it in the corpus's labels/ folder."
            )

    def _path(self, name: str) -> Path:
        if Path(name).is_absolute() or ".." in Path(name).parts:
            raise ValueError(f"{name} is outside {self._out}")
        return self._out / name

    def _save(self) -> None:
        write_record(self._out / FOLDER / RECORD, self._files)


def _warn(message: str) -> None:
    warnings.warn(message, VoicewrightWarning, stacklevel=2)


def checksum_of(path: Path) -> int | None:
    try:
        with path.open("rb", buffering=0) as file:
            return _crc(iter(partial(file.read, BLOCK), b""))
    except FileNotFoundError:
        return None


def _crc(blocks: Iterable[bytes]) -> int:
    return reduce(lambda checksum, block: zlib.crc32(block, checksum), blocks, 0)
