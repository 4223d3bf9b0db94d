"""Reading a take whose labels may have been made for other audio."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, replace

from ...configs.errors import VoicewrightError, VoicewrightWarning
from ...corpora.manifest import Take
from ...runtime.quantities import Seconds
from ...runtime.text.language import Language
from .transcripts import STALE, Transcript, label_misfit, read_transcript, stamp_misfit


@dataclass(frozen=True)
class LabelHistory:
    """What tells whether a take's given labels still fit its audio."""

    place: str
    """The file's path within the corpus."""
    sound: str
    """The audio's digest."""
    duration: Seconds
    outlived: bool
    """Whether an earlier build saw these same labels with another sound."""


def read_unless_stale(take: Take, language: Language, history: LabelHistory) -> Transcript:
    """The take as labelled or, with a warning, as its text has it.

    Messages name the file by its place, so that they stay true when the corpus moves.
    """
    try:
        with warnings.catch_warnings(record=True, action="always", category=VoicewrightWarning) as caught:
            transcript = read_transcript(take, language)
    except VoicewrightError as error:
        raise VoicewrightError(str(error).replace(str(take.labels), history.place)) from error
    for each in caught:
        warnings.warn(str(each.message).replace(str(take.labels), history.place), each.category, stacklevel=2)
    if not (cause := _why_stale(transcript, take, history)):
        return transcript
    if not take.worded:
        raise VoicewrightError(f"{history.place}: {cause}")
    message = f"{history.place}: {cause} Until then the take is aligned afresh."
    warnings.warn(message, VoicewrightWarning, stacklevel=2)
    return read_transcript(replace(take, labels=None), language)


def _why_stale(transcript: Transcript, take: Take, history: LabelHistory) -> str:
    if not transcript.edges:
        return ""
    if cause := stamp_misfit(transcript, take.id, history.sound):
        return cause
    if history.outlived and not transcript.stamp:
        return (
            f"{STALE.format(take.id)} Replace it, remove it, or edit it to confirm that its times still hold."
        )
    return label_misfit(transcript, take.span[0] if take.span else 0.0, history.duration)
