"""Drops from OUT what the current build no longer uses."""

from __future__ import annotations

import re
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from ...configs.errors import VoicewrightError
from ...runtime.formats.files import PARTIAL_SUFFIX
from ..cache.ledger import Ledger
from ..cache.locks import exclusive, is_shared
from ..cache.store import Store
from ..inputs.order import OUR_FOLDERS

PARTIAL = re.compile(rf"\.([0-9a-f]{{16}}|scratch-\w{{8}}){re.escape(PARTIAL_SUFFIX)}")
"""What an interrupted write leaves behind."""


class Dropped(NamedTuple):
    files: int
    size: int
    """In bytes."""


def clean(out: Path, *, dry_run: bool = False, say: Callable[[str], None] = lambda line: None) -> Dropped:
    """Remove the results of earlier builds, and half-written files. Nothing else is touched."""
    store = Store(out)
    if not Ledger.of(out).keys:
        raise VoicewrightError(
            f"{out}: holds no finished build. Give the folder that `build --out` wrote, or finish that build."
        )
    with exclusive(out, say):
        if is_shared(out):
            raise VoicewrightError(f"{out}: a build is running there. Clean it when that has finished.")
        unused = set(store.keys()).difference(Ledger.of(out).keys)
        paths = [*map(store.path, unused), *_partials(out)]
        files = [file for path in paths for file in (path, *path.rglob("*")) if file.is_file()]
        dropped = Dropped(len(files), sum(file.stat().st_size for file in files))
        if not dry_run:
            for path in paths:
                _remove(path)
    return dropped


def drop_leftovers(out: Path) -> None:
    """Remove what interrupted builds left half written, and the journals of runs. Call it with OUT locked."""
    if not is_shared(out):
        for path in [*_partials(out), *Store(out).root.glob("*.journal")]:
            _remove(path)


def _partials(out: Path) -> Iterator[Path]:
    pattern = f".*{PARTIAL_SUFFIX}"
    found = [*out.glob(pattern), *(path for name in OUR_FOLDERS for path in (out / name).rglob(pattern))]
    return (
        p
        for p in found
        if PARTIAL.fullmatch(p.name) and not any(PARTIAL.fullmatch(f.name) for f in p.parents)
    )


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink()
