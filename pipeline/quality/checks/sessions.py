"""What can be said of a long recording before it is split."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ....configs.errors import VoicewrightError
from ....corpora.audio import stream_audio
from ....corpora.manifest import Manifest
from ....runtime.quantities import Seconds
from ...transcripts import Transcript
from .lengths import USUAL_PHONE
from .problems import Facts, Problem
from .recording import inspect_recording
from .sound import session_problems

LEAST_SHARE = 0.5
"""Of the time that the prompts need. With less speech than this, many were not read."""


def inspect_sessions(
    manifest: Manifest, transcripts: Mapping[str, Transcript]
) -> tuple[Seconds, list[Problem]]:
    """How much speech the long recordings hold, and their problems."""
    speech, problems = 0.0, list[Problem]()
    for session in manifest.sessions:
        try:
            parts = _parts(session.audio)
        except VoicewrightError as error:
            return 0.0, [Problem("audio", str(error), excludes=True)]
        speech += sum(facts.speech for facts in parts.values())
        problems += session_problems(manifest.place(session.audio), parts)
    waiting = [
        transcripts[take.id] for take in manifest.listed[len(manifest.takes) :] if take.id in transcripts
    ]
    needed = USUAL_PHONE * sum(len(word.phones) for each in waiting for word in each.words)
    if speech < LEAST_SHARE * needed:
        cause = f"{speech:.0f} s of speech for {len(waiting)} prompts, which take about {needed:.0f} s"
        cure = "Those that were not read will be left out."
        problems.append(Problem("length", f"{manifest.sessions[0].audio.name}: only {cause}. {cure}"))
    return speech, problems


def _parts(path: Path) -> dict[Seconds, Facts]:
    """The measures of each part with speech in it, by the time at which it starts."""
    parts, start = {}, 0.0
    for part in stream_audio(path):
        with suppress(VoicewrightError):
            parts[start] = inspect_recording(part)
        start += part.duration
    if not parts:
        raise VoicewrightError(f"{path}: the recording is silent. Check the microphone, and record it again.")
    return parts
