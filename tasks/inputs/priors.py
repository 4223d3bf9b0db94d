"""The prior files that a build reads. The setting voice.prior names them all at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from ...configs.digests import Input
from ...configs.errors import VoicewrightError
from ...configs.priors import NAMES, prior_path
from ...runtime.voicefile.archive import Section, parse_archive

T = TypeVar("T")
CURE = 'Set voice.prior to a folder that `voicewright prior` wrote, or to "none".'


def find_priors(setting: str | Path) -> dict[str, Input]:
    """Those that are there, by name. A folder need not hold every one."""
    paths = {name: prior_path(setting, name) for name in NAMES}
    found = {name: Input.of(path) for name, path in paths.items() if path and path.is_file()}
    if not found and setting != "none":
        raise VoicewrightError(f"{setting}: holds no prior. {CURE}")
    return found


def credit_of(files: Iterable[Input]) -> str:
    """A line for each corpus that any of them was trained on."""
    texts = (read_prior(file, "credit", lambda section: str(section.meta["text"])) or "" for file in files)
    return "\n".join(dict.fromkeys(line for text in texts for line in text.splitlines()))


def read_prior(file: Input | None, name: str, decode: Callable[[Section], T]) -> T | None:
    if file is None:
        return None
    try:
        section = parse_archive(file.path.read_bytes(), file.path)[name]
        section.verify()
        return decode(section)
    except Exception as error:
        raise VoicewrightError(f"{file.path}: is damaged, or is another release's prior. {CURE}") from error
    finally:
        file.confirm()
