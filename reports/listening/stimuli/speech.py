"""A sentence from each system, and MUSHRA's anchor."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ....configs.errors import VoicewrightError
from ....corpora.audio import read_audio
from ....corpora.audio.containers import ENDINGS
from ....runtime.engines import Request
from ....runtime.quantities import Hertz
from ....runtime.speaking.options import Options
from ....runtime.text.spans import Span
from ....runtime.voicefile.reader import VoiceFile
from ..kinds import RECORDING
from .script import Line
from .sounds import Sound, filtered
from .systems import System

ANCHOR_CUTOFF: Hertz = 3500.0
ANCHOR_SLOPE: Hertz = 500.0
"""The width of the band in which the anchor's filter falls to nothing."""


def spoken(system: System, line: Line) -> Sound:
    if system.engine == RECORDING and line.take:
        sound = Sound(line.take.analysis.samples, line.take.analysis.rate)
    elif system.voice:
        sound = _synthesized(system.voice, system.engine or system.voice.engines[0], line)
    else:
        recording = read_audio(_numbered(system.path, line))
        sound = Sound(recording.samples, recording.rate)
    if not len(sound.samples) or not np.isfinite(sound.loudness):
        raise VoicewrightError(
            f"{system.path}: gives only silence for sentence {line.id}, {line.text!r}. Use another sentence."
        )
    return sound.trimmed()


def anchor(reference: Sound) -> Sound:
    """The reference without its top. Telephone speech has none at ANCHOR_CUTOFF, so it is cut lower."""
    cutoff = min(ANCHOR_CUTOFF, reference.rate / 4)
    hertz = np.fft.rfftfreq(len(reference.samples), 1 / reference.rate)
    return filtered(reference, np.cos(np.pi / 2 * np.clip((hertz - cutoff) / ANCHOR_SLOPE, 0, 1)) ** 2)


def _synthesized(voice: VoiceFile, engine: str, line: Line) -> Sound:
    request = Request(without_takes=frozenset([line.take.id] if line.take else []))
    plans = (voice.plan(words, Options()) for words in voice.sentences([Span(line.text)]))
    parts = [voice.render(plan, engine, request).samples for plan in plans]
    return Sound(np.concatenate([np.zeros(0, np.float32), *parts]), voice.rate)


def _numbered(folder: Path, line: Line) -> Path:
    sounds = (path for path in folder.iterdir() if path.suffix.lower() in ENDINGS)
    found = [path for path in sounds if path.stem.lstrip("0") == line.id]
    if len(found) != 1:
        raise VoicewrightError(
            f"{folder}: has {len(found)} sounds for line {line.id}. Give one, named like {line.id:0>4}.wav."
        )
    return found[0]
