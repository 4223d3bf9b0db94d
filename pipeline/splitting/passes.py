"""Matching, training on what was matched, and matching again."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...configs.errors import VoicewrightError, VoicewrightWarning
from ...configs.sections.alignment import AlignmentSettings
from ...corpora.audio import audio_duration, read_audio
from ...corpora.manifest import Session
from ...runtime.linguistics.phones import PhoneSet
from ...runtime.linguistics.utterance import Word
from ...runtime.quantities import FRAME_STEP, Floats, Seconds
from ...runtime.text.language import Language
from ...runtime.voicefile.archive import Section
from ..alignment import Aligner, Transcribed, train
from ..analysis.measures import measure
from ..quality.checks.lengths import USUAL_PHONE
from ..transcripts import read_transcript
from .broad import broad_scores
from .choice import Found, Readings
from .matching import Matcher, Reading, Script, Trust
from .pieces import Pieces, cut_into_pieces
from .vetting import vetted

LEARNING_SPEECH: Seconds = 200.0
"""The models learn from this much, at the start of the longest recording."""
ROUNDS = 2
UNTRAINED, TRAINED = Trust(stray=1.0, weight=0.2), Trust(stray=0.65, weight=1.0)
"""A take that the first match passes over is not learnt from, and is then harder to find."""


@dataclass(frozen=True)
class _Recogniser:
    """What is known of the speaker so far."""

    phoneset: PhoneSet
    aligner: Aligner | None = None
    pace: Seconds = USUAL_PHONE

    def match(self, pieces: Pieces, count: int, prompts: Sequence[Sequence[Word]]) -> list[Reading]:
        if not count or not prompts:
            return []
        return Matcher(
            pieces,
            count,
            self._scorer(pieces),
            Script.of(prompts, self.phoneset),
            self.pace,
            TRAINED if self.aligner else UNTRAINED,
        ).readings()

    def taught(
        self, pieces: Pieces, readings: Sequence[Reading], prompts: Sequence[tuple[Word, ...]]
    ) -> _Recogniser:
        takes = [
            Transcribed(pieces.heard(pieces.frames(r.first, r.last)), prompts[r.prompt]) for r in readings
        ]
        aligner = Aligner(train(takes, self.phoneset, AlignmentSettings.model_validate({})), self.phoneset)
        lengths = Script.of(prompts, self.phoneset).lengths
        paces = [np.diff(pieces.bounds[r.first : r.last + 1]).sum() / lengths[r.prompt] for r in readings]
        return _Recogniser(self.phoneset, aligner, float(np.median(paces)) * FRAME_STEP)

    def _scorer(self, pieces: Pieces) -> Callable[[slice], Floats]:
        if aligner := self.aligner:
            return lambda frames: aligner.phone_scores(pieces.heard(frames))
        return lambda frames: broad_scores(pieces, pieces.cepstra[frames], self.phoneset)


def find_readings(sessions: Sequence[Session], language: Language) -> Section:
    """Where each prompt was read, in seconds of its long recording, as a section of `Readings`."""
    recogniser = _Recogniser(language.phoneset)
    found: list[Found] = []
    faults: dict[str, str] = {}
    for number in sorted(range(len(sessions)), key=lambda number: -audio_duration(sessions[number].audio)):
        session, pieces = sessions[number], cut_into_pieces(sessions[number].audio)
        said = _words_by_id(session, language, faults)
        ids, prompts = list(said), list(said.values())
        recogniser = recogniser if recogniser.aligner else _learn(recogniser, pieces, prompts)
        readings = recogniser.match(pieces, len(pieces.bounds), prompts)
        for reading in vetted(readings, pieces, prompts, language.phoneset):
            span = pieces.span(reading.first, reading.last)
            found.append(Found(ids[reading.prompt], number, *span, round(reading.cost, 3)))
    return Readings(_with_clipping(found, sessions), faults).to_section()


def _learn(recogniser: _Recogniser, pieces: Pieces, prompts: Sequence[tuple[Word, ...]]) -> _Recogniser:
    count = int(np.searchsorted(np.cumsum(np.diff(pieces.bounds)) * FRAME_STEP, LEARNING_SPEECH))
    for _ in range(ROUNDS):
        if readings := recogniser.match(pieces, count, prompts):
            best = {each.prompt: each for each in sorted(readings, key=lambda each: -each.cost)}
            recogniser = recogniser.taught(pieces, sorted(best.values()), prompts)
    return recogniser


def _words_by_id(session: Session, language: Language, faults: dict[str, str]) -> dict[str, tuple[Word, ...]]:
    words = {}
    with warnings.catch_warnings(action="ignore", category=VoicewrightWarning):  # The takes will give them.
        for prompt in session.prompts:
            try:
                words[prompt.id] = read_transcript(
                    replace(prompt.take(session.audio), labels=None), language
                ).words
            except VoicewrightError as error:
                faults[prompt.id] = str(error)
    return words


def _with_clipping(found: Sequence[Found], sessions: Sequence[Session]) -> list[Found]:
    """Measured only where there is a choice of takes."""
    counts = Counter(each.id for each in found)

    def measured(each: Found) -> Found:
        recording = read_audio(sessions[each.session].audio, (each.start, each.end))
        return each._replace(clipped=measure(recording).clipped)

    return sorted(measured(each) if counts[each.id] > 1 else each for each in found)
