"""What the user asked for, checked before any work starts."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...configs.sections.prosody import ProsodySettings
from ...configs.sections.text import TextSettings
from ...configs.sections.voice import VoiceSettings
from ...configs.settings import Settings, load_settings, suggest
from ...runtime.engines import ENGINES
from ..cache.store import FOLDER

OUR_FOLDERS = (FOLDER, "labels", "report", "tables")
OWN, SECOND = "", "second-"
"""What the names of a corpus's stages start with: the voice's own, and the one that lends it prosody."""

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Order:
    corpus: Path
    lang: str
    out: Path
    config: Path | None
    settings: Settings
    asked_engines: Sequence[str] = ()
    """These override the settings."""
    recalibrate: bool = False

    @classmethod
    def of(
        cls,
        corpus: StrPath,
        lang: str,
        out: StrPath,
        config: StrPath | None,
        engines: Sequence[str] = (),
        recalibrate: bool = False,
        **text_files: StrPath | None,
    ) -> Order:
        path = Path(config) if config else None
        settings = load_settings(path).overridden(TextSettings, **text_files)
        names = engines.split(",") if isinstance(engines, str) else list(engines or ())
        return cls(Path(corpus), lang, Path(out).absolute(), path, settings, names, recalibrate)

    def __post_init__(self) -> None:
        self._check_engines()
        self._check_folders()

    @property
    def corpora(self) -> dict[str, Path]:
        second = self.settings[ProsodySettings].corpus
        return {OWN: self.corpus, SECOND: second} if second else {OWN: self.corpus}

    def settings_for(self, role: str) -> Settings:
        """A pitch range or an exclusion is about the voice's own speaker, so a second corpus has defaults."""
        if role == OWN:
            return self.settings
        return Settings({**load_settings().tables, "calibration": self.settings.tables["calibration"]})

    @property
    def engines(self) -> list[str]:
        """In one order, however they were listed."""
        return [engine for engine in ENGINES if engine in (self._chosen or ENGINES)]

    @property
    def required_engines(self) -> set[str]:
        return {*self._chosen, self.settings[VoiceSettings].default_engine} - {""}

    @property
    def _chosen(self) -> Sequence[str]:
        return self.asked_engines or self.settings[VoiceSettings].engines

    def _check_engines(self) -> None:
        for engine in sorted(self.required_engines.difference(ENGINES)):
            raise VoicewrightError(f"there is no engine {engine!r}. {suggest(engine, ENGINES)}")
        default = self.settings[VoiceSettings].default_engine
        if default and default not in self._chosen and self._chosen and not self.asked_engines:
            raise VoicewrightError(f"voice.default_engine is {default!r}. Add that to voice.engines.")

    def _check_folders(self) -> None:
        out = self.out.resolve()
        if out.exists() and not out.is_dir():
            raise VoicewrightError(f"{self.out}: is a file. Give --out a folder.")
        for corpus in map(Path.resolve, self.corpora.values()):
            if out.is_relative_to(corpus) or any(corpus.is_relative_to(out / name) for name in OUR_FOLDERS):
                raise VoicewrightError(
                    f"{self.out}: building there would write in the corpus. Give a folder outside {corpus}."
                )
