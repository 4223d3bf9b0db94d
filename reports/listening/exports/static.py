"""The test as files for any web host, or to open from a disk. Its answers come back as JSON."""

from __future__ import annotations

import math
import shutil
from datetime import UTC
from pathlib import Path
from typing import Literal

from pydantic import AwareDatetime, BaseModel, Field, ValidationError

from ....configs.errors import VoicewrightError
from ..answers import STATIC
from ..folder import AUDIO, Design, check_vacant, too_new
from ..kinds import Value
from ..page import ASSETS, TOKEN, render_page
from ..trials import pairs_of
from .sheet import Sheet

FEWEST_SEATS = 24
"""The page draws one, and shuffles its trials again for each listener."""


class _Given(BaseModel, strict=True):
    place: int
    value: Value
    time: AwareDatetime


class _File(BaseModel, strict=True):
    format: Literal[1]
    test: str
    token: str = Field(pattern=f"^{TOKEN.pattern}$")
    name: str
    seat: int = Field(ge=0, lt=2**31)
    answers: list[_Given]


def export_static(folder: Path, design: Design, target: Path) -> None:
    check_vacant(target)
    turn = len(pairs_of(design)) if design.kind in {"ab", "abx"} else len(design.systems)
    page = render_page(folder, design, seats=math.ceil(FEWEST_SEATS / turn) * turn)
    shutil.copytree(folder / AUDIO, target / AUDIO)
    shutil.copytree(ASSETS, target / ASSETS.name)
    (target / "index.html").write_text(page, encoding="utf-8")
    write_credit(target, design)


def write_credit(target: Path, design: Design) -> None:
    if design.credit:
        (target / "CREDITS.txt").write_text(f"{design.credit}\n", encoding="utf-8")


def read_static(path: Path, text: str, design: Design) -> Sheet:
    try:
        file = _File.model_validate_json(text)
        rows = [
            (a.place, a.value, a.time.astimezone(UTC).isoformat(timespec="seconds")) for a in file.answers
        ]
    except (ValidationError, OverflowError) as error:
        fault = error.errors()[0] if isinstance(error, ValidationError) else None
        if fault and (fault["loc"], fault["type"]) == (("format",), "literal_error"):
            raise too_new(path) from error
        raise VoicewrightError(
            f"{path}: is not a whole file of answers. Ask the listener to save it again."
        ) from error
    if file.test != design.id:
        raise VoicewrightError(f"{path}: holds the answers to another test. Give it to that one.")
    # The prefix keeps a file from adding to the answers of a listener who used the server.
    return Sheet(f"{STATIC} {file.token}", file.name, STATIC, file.seat, rows)
