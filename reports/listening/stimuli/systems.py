"""What a test compares, as the user names it: `[NAME=]PATH[:ENGINE]`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ....configs.errors import VoicewrightError
from ....runtime.voicefile.reader import VoiceFile
from ..kinds import ANCHOR, RECORDING

VOICE_FILE = "voice.vw"
MAX_NAME = 60
"""Characters that fit on a line of a plot."""


@dataclass(frozen=True)
class System:
    name: str
    path: Path
    voice: VoiceFile | None = None
    """None for a folder of sounds."""
    engine: str = ""
    """An engine, RECORDING, or empty for the voice's default."""

    @property
    def build(self) -> Path | None:
        """The folder of the build that the voice is part of."""
        if (
            self.voice
            and self.voice.path.name == VOICE_FILE
            and self.voice.path.with_name("build.json").exists()
        ):
            return self.voice.path.parent
        return None


def read_system(argument: str) -> System:
    """A path that exists is taken whole, whatever signs it holds."""
    name, rest = ("", argument) if _exists(argument) or "=" not in argument else argument.split("=", 1)
    place, engine = (rest, "") if Path(rest).exists() or not _exists(rest) else rest.rsplit(":", 1)
    path = Path(place)
    if not place or not path.exists():
        raise VoicewrightError(f"{rest}: no such build, voice file or folder of sounds. Check the path.")
    if path.is_dir() and not (path / VOICE_FILE).exists():
        if engine:
            raise VoicewrightError(
                f"{path}: holds no {VOICE_FILE}, so it has no engines. Remove ':{engine}'."
            )
        return System(name, path)
    system = System(name, path, VoiceFile(path / VOICE_FILE if path.is_dir() else path), engine)
    if engine == RECORDING and not system.build:
        raise VoicewrightError(f"{path}: a voice file holds no recordings. Give the folder of its build.")
    if system.voice and engine not in {"", RECORDING}:
        system.voice.engine(engine)
    return system


def _exists(argument: str) -> bool:
    return Path(argument).exists() or (":" in argument and Path(argument.rpartition(":")[0]).exists())


def every_engine(system: System) -> list[System]:
    """A voice that is named alone stands for all its engines."""
    if not system.voice or system.engine or system.name:
        return [system]
    return [replace(system, engine=engine) for engine in system.voice.engines]


def named(systems: Sequence[System]) -> list[System]:
    """Name each that the user did not, by what tells it from the others."""
    one_source = len({(system.voice or system).path.resolve() for system in systems}) == 1
    systems = [replace(system, name=system.name or _name(system, one_source)) for system in systems]
    names = [ANCHOR, *(system.name for system in systems)]
    for name in names:
        if names.count(name) > 1 or len(name) > MAX_NAME or not name.isprintable():
            raise VoicewrightError(
                f"{name!r} cannot name a system here: it is taken, too long, or not plain text. "
                "Give each its own name, as in before=PATH after=PATH."
            )
    return systems


def _name(system: System, one_source: bool) -> str:
    if system.voice and (one_source or system.engine == RECORDING):
        return system.engine or system.voice.engines[0]
    path = system.path.resolve()
    place = path.parent.name if path.name == VOICE_FILE else path.name.removesuffix(".vw")
    return f"{place}:{system.engine}" if system.engine else place
