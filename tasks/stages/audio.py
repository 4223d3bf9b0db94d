"""Stages that depend on the recordings alone, or that find the takes in them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ...configs.errors import VoicewrightError
from ...configs.sections.analysis import AnalysisSettings
from ...corpora.manifest import Session, Span
from ...runtime.voicefile.archive import Section
from ..digests import Input, digest
from ..results import language_of, speaker_of
from ..store import Key, Result, Store

if TYPE_CHECKING:
    from ...corpora.audio import Recording


@dataclass(frozen=True)
class Clip:
    """A take's audio: a file, or a span of one."""

    file: Input
    span: Span | None

    @cached_property
    def digest(self) -> str:
        return digest(self.file.digest, self.span)

    def read(self) -> Recording:
        from ...corpora.audio import read_audio

        try:
            return read_audio(self.file.path, self.span)
        except VoicewrightError as error:
            # The cause is cached by content, and must stay true when the file is renamed or moved.
            raise VoicewrightError(str(error).removeprefix(f"{self.file.path}: ")) from error
        finally:
            self.file.confirm()


def split(store: Store, sessions: Sequence[Session], files: Sequence[Input], language: Key) -> Result:
    from ...pipeline.splitting import split_sessions

    found = split_sessions(sessions, store.load(language, language_of))
    for file in files:
        file.confirm()
    return {"split": found}


def inspect(store: Store, clip: Clip) -> Result:
    from ...pipeline.quality.checks.recording import inspect_recording

    facts = inspect_recording(clip.read())
    return {"gist": Section({"digest": facts["digest"], "facts": facts})}


def calibrate(store: Store, clips: Sequence[Clip], settings: AnalysisSettings) -> Result:
    from ...pipeline.analysis import calibrate_speaker

    return {"speaker": Section(asdict(calibrate_speaker((clip.read() for clip in clips), settings)))}


def analyse(store: Store, clip: Clip, speaker: Key, settings: AnalysisSettings) -> Result:
    from ...pipeline import analysis

    return {"analysis": analysis.analyse(clip.read(), store.load(speaker, speaker_of), settings).to_section()}
