"""A test's folder, and the record in it that says which sound is which."""

from __future__ import annotations

import hashlib
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError, field_validator

from ...configs.errors import VoicewrightError
from ...runtime.formats.files import replacing
from .kinds import KINDS, Kind

FORMAT = 1
"""Of a test's folder, its answers and its results. Each listener's order is part of it."""
RECORD = "test.json"
AUDIO = "audio"
LEVEL_CHECK = "level.wav"
"""The sound by which listeners set their volume."""
LANGUAGE = "language.bin"
"""The voice's text front end, with which transcriptions are scored."""


class Sentence(BaseModel, frozen=True):
    id: str
    """A take's id, a line's number or a vowel's name."""
    text: str
    systems: tuple[str, ...]
    """Those that speak it."""


class Build(BaseModel, frozen=True):
    """A build whose report shows the results."""

    path: str
    """From the test's folder, so that the two can be moved together."""
    voice: str
    """The digest of its voice file when the test was made."""


class Design(BaseModel, frozen=True):
    format: Literal[1] = 1
    kind: str
    secret: str
    """Names the sounds and orders the trials. Listeners never get it."""
    systems: tuple[str, ...]
    """In MUSHRA, the first is the reference."""
    sentences: tuple[Sentence, ...]
    language: str = ""
    credit: str = ""
    builds: tuple[Build, ...] = ()

    @field_validator("kind")
    @classmethod
    def _is_known(cls, kind: str) -> str:
        if kind not in KINDS:
            raise ValueError(f"no kind of test is called {kind!r}")
        return kind

    @property
    def rules(self) -> Kind:
        return KINDS[self.kind]

    @property
    def id(self) -> str:
        return self.scrambled("id")

    def scrambled(self, *parts: object) -> str:
        """A name for the parts that tells nothing of them, and is the same in every version of Python."""
        message = "\0".join(map(str, (self.secret, *parts)))
        return hashlib.sha256(message.encode(errors="replace")).hexdigest()[:16]

    def file_of(self, sentence: int, system: str, *, copy: bool = False) -> str:
        """A copy has its own name, or the page's source would show which sound it repeats."""
        return f"{self.scrambled('sound', sentence, system, copy)}.wav"

    def save(self, folder: Path) -> None:
        with replacing(folder / RECORD, durable=True) as file:
            file.write(f"{self.model_dump_json(indent=1)}\n".encode())


def read_design(folder: Path) -> Design:
    path = folder / RECORD
    if not path.is_file():
        raise VoicewrightError(
            f"{folder}: holds no listening test. Make one with `voicewright listen create`."
        )
    try:
        return Design.model_validate_json(path.read_bytes())
    except ValidationError as error:
        fault = error.errors()[0]
        if fault["loc"] == ("format",):
            raise too_new(path) from error
        raise VoicewrightError(f"{path}: is damaged ({fault['msg']}). Restore it from a copy.") from error


def too_new(path: Path) -> VoicewrightError:
    return VoicewrightError(f"{path}: is in a newer format than this program reads. Upgrade Voicewright.")


def check_vacant(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise VoicewrightError(f"{folder}: is already in use, and is left as it is. Name a new folder.")


def digest_of(voice: Path) -> str:
    with voice.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
