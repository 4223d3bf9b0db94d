"""Getting a public corpus into a folder, whole or not at all."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ...configs.errors import VoicewrightError
from ..reading import read_corpus
from .apt import has_apt, package_archives
from .catalogue import CATALOGUE, PublicCorpus
from .download import download
from .unpacking import unpack

_CREDIT_FILE = "CREDITS"
_SCRATCH_PREFIX = ".fetching-"


def fetch_corpus(name: str, folder: Path, *, mirror: str = "", report: Callable[[str], None]) -> PublicCorpus:
    """Fetch a corpus of the catalogue, unless `folder` already holds it."""
    corpus = CATALOGUE.get(name.lower().replace("_", "-"))
    if corpus is None:
        raise VoicewrightError(f"No public corpus is called {name!r}. Choose from: {', '.join(CATALOGUE)}.")
    try:
        if _holds(folder, corpus):
            report(f"{folder} already holds {name}.")
        else:
            _fetch(corpus, folder, mirror, report)
    except OSError as error:
        raise VoicewrightError(
            f"{folder}: cannot be written: {error.strerror}. Choose another folder."
        ) from error
    return corpus


def _holds(folder: Path, corpus: PublicCorpus) -> bool:
    credit = folder / _CREDIT_FILE
    if credit.is_file() and credit.read_bytes().startswith(corpus.credit.encode()):
        return True
    if folder.exists() and any(not path.name.startswith(_SCRATCH_PREFIX) for path in folder.iterdir()):
        raise VoicewrightError(f"{folder}: already holds other files. Choose a new or empty folder.")
    return False


def _fetch(corpus: PublicCorpus, folder: Path, mirror: str, report: Callable[[str], None]) -> None:
    folder.parent.mkdir(parents=True, exist_ok=True)
    beside = folder if folder.exists() else folder.parent
    with tempfile.TemporaryDirectory(prefix=_SCRATCH_PREFIX, dir=beside) as scratch:
        staged = Path(scratch, "corpus")
        staged.mkdir()
        for archive in _archives(corpus, Path(scratch), mirror, report):
            unpack(archive, staged, corpus.keep)
        _check_complete(staged, corpus)
        (staged / _CREDIT_FILE).write_bytes(f"{corpus.credit}\n".encode())
        _move(staged, folder)


def _archives(corpus: PublicCorpus, scratch: Path, mirror: str, report: Callable[[str], None]) -> list[Path]:
    if corpus.packages and not mirror and has_apt():
        report(f"Getting {' and '.join(corpus.packages)} through apt.")
        try:
            return package_archives(corpus.packages, scratch)
        except VoicewrightError as error:
            report(f"{error}. Trying the publisher instead.")
    url = f"{(mirror or corpus.site).rstrip('/')}/{corpus.archive}"
    report(f"Downloading {url}")
    download(url, scratch / corpus.archive, sha256=corpus.sha256, report=report)
    return [scratch / corpus.archive]


def _check_complete(staged: Path, corpus: PublicCorpus) -> None:
    with suppress(VoicewrightError):
        if read_corpus(staged, lang=corpus.lang).takes:
            return
    raise VoicewrightError(f"{corpus.archive}: holds no recordings with their text. Try another server.")


def _move(staged: Path, folder: Path) -> None:
    """An existing folder may be someone's working directory, so it is filled. The credit marks it whole."""
    if not folder.exists():
        staged.rename(folder)
        return
    for path in sorted(staged.iterdir(), key=lambda path: path.name == _CREDIT_FILE):
        path.rename(folder / path.name)
