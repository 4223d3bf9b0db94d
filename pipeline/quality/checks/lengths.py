"""Recordings whose length does not fit their text or their labels."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ....corpora.manifest import Manifest, Take
from ....runtime.quantities import Flags, Floats, Seconds
from ...transcripts import Transcript
from ...transcripts.transcripts import label_misfit
from ..pruning import MAD_TO_SD
from .problems import Facts, Problem

USUAL_PHONE: Seconds = 0.085
SHORTEST_PHONE: Seconds = 0.025
"""Nobody keeps up a faster pace than this for a whole take."""
DRAWL = 3
"""The end of a take is drawn out by about this many phones."""
MISFIT_LIMIT = 4.0
"""In robust standard deviations of the log of the pace."""
LEAST_SPREAD = 0.12
UNKNOWN_SPREAD = 0.25
"""Where there are too few takes to tell the speaker's pace."""
_FEW, _MANY = 8, 30
_UNRELATED = 0.3
"""Lengths of sound and text correlate at about 0.9 when they belong together."""


def length_problems(
    manifest: Manifest,
    takes: Sequence[Take],
    facts: Mapping[str, Facts],
    transcripts: Mapping[str, Transcript],
) -> Iterator[Problem]:
    for take in takes:
        start = take.span[0] if take.span else 0.0
        if cause := label_misfit(transcripts[take.id], start, facts[take.id].duration):
            place = manifest.place(take.labels) if take.labels else take.origin
            yield Problem("labels", f"{place}: {cause}", take.id, excludes=not (take.text or take.phones))
    spoken = [take for take in takes if not transcripts[take.id].edges]
    phones = np.array([sum(len(word.phones) for word in transcripts[take.id].words) for take in spoken])
    speech = np.array([max(facts[take.id].speech, SHORTEST_PHONE) for take in spoken])
    expected, odd = _expected(speech, phones)
    for take, count, heard, usual, is_odd in zip(spoken, phones, speech, expected, odd, strict=True):
        impossible = bool(facts[take.id].duration < count * SHORTEST_PHONE)
        if is_odd or impossible:
            name = manifest.audio_place(take)
            cause = f"{name} has {heard:.1f} s of speech, and this text takes about {usual:.1f} s"
            cure = "Correct the text, or record it again."
            message = f"{take.origin}: the length does not fit the text: {cause}. {cure}"
            yield Problem("length", message, take.id, impossible)
    if len(spoken) >= _MANY and _are_unrelated(speech, phones):
        cause = "the recordings' lengths have nothing to do with their texts"
        yield Problem("length", f"{spoken[0].origin}: {cause}. Check whether the lines have slipped by one.")


def _expected(speech: Floats, phones: Floats) -> tuple[Floats, Flags]:
    """How long each text takes this speaker, and which recordings are far from that."""
    paces = np.log(speech / (phones + DRAWL))
    if len(paces) < _FEW:
        usual, spread = np.log(USUAL_PHONE), UNKNOWN_SPREAD
    else:
        usual = np.median(paces)
        spread = max(MAD_TO_SD * float(np.median(np.abs(paces - usual))), LEAST_SPREAD)
    return np.exp(usual) * (phones + DRAWL), np.abs(paces - usual) > MISFIT_LIMIT * spread


def _are_unrelated(speech: Floats, phones: Floats) -> bool:
    varied = np.log(phones + DRAWL).std() > 2 * LEAST_SPREAD and speech.std() > 0
    return bool(varied and np.corrcoef(np.log(speech), np.log(phones))[0, 1] < _UNRELATED)
