"""A label file of any format, known by its content."""

from __future__ import annotations

import math
from functools import lru_cache
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...runtime.linguistics.phones import PAUSE
from ..text.cleaning import name_key
from ..text.encodings import TextReader
from .lab import MASTER_MARK, parse_lab, split_master
from .names import ROUNDING, phone_name, phone_tier
from .textgrid import parse_textgrid
from .tiers import Labels


def read_labels(path: Path, stem: str = "") -> Labels:
    """`stem` is the recording's name, which picks its part of an HTK master label file."""
    if path.suffix.lower() == ".mlf":
        text = master_parts(path).get(name_key(stem), "")
    else:
        text = TextReader().read(path, str(path))
    return parse_labels(text, str(path))


def parse_labels(text: str, name: str) -> Labels:
    is_textgrid = "ooTextFile" in text[:200] or name.lower().endswith(".textgrid")
    written = parse_textgrid(text, name) if is_textgrid else parse_lab(text, name)
    _check_times(written, name)
    phones = phone_tier(written.phones)
    if all(phone.name == PAUSE for phone in phones):
        raise VoicewrightError(f"{name}: labels no phones. Label the take, or remove the file.")
    return Labels(
        phones, tuple(word for word in written.words if phone_name(word.name) != PAUSE), written.stamp
    )


def master_parts(path: Path) -> dict[str, str]:
    """Each recording's labels in an HTK master label file, by the `name_key` of its stem."""
    try:
        status = path.stat()
    except OSError as error:
        raise VoicewrightError(f"{path}: cannot be read: {error.strerror}. Check the path.") from error
    return _master_parts(path, status.st_ctime_ns, status.st_size)


@lru_cache(maxsize=4)
def _master_parts(path: Path, *_version: int) -> dict[str, str]:
    text = TextReader().read(path, str(path))
    if not text.lstrip().startswith(MASTER_MARK):
        raise VoicewrightError(
            f"{path}:1: does not begin with {MASTER_MARK}. Add that line, or remove the file."
        )
    return {name_key(stem): part for stem, part in split_master(text)}


def _check_times(labels: Labels, name: str) -> None:
    reached = 0.0
    for start, end, phone in labels.phones:
        if not (reached - ROUNDING <= start <= end and math.isfinite(end)):
            raise VoicewrightError(
                f"{name}: {phone!r} runs from {start:g} to {end:g} s, out of order. Correct the times."
            )
        reached = end
