"""One take's waveform and spectrogram, with its labels, F0 and pitchmarks."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...pipeline.records import AlignedTake
from ...runtime.linguistics.phones import PAUSE
from ...runtime.quantities import FRAME_STEP, Floats, Hertz
from ..pictures import spectrogram_png, waveform_png
from .build import Build
from .charts import Axis, line

HIGHEST: Hertz = 8000.0
FRAMES_A_POINT = 2
TICKS_A_SECOND = 2


def plot_take(build: Build, take: AlignedTake, name: str) -> dict[str, Any]:
    """What the template's `plot` draws. Times are the original recording's, as in its label files."""
    analysis, speaker = take.analysis, build.corpus.speaker
    time, top = Axis(0, analysis.duration), min(analysis.rate / 2, HIGHEST)
    pitch, f0 = Axis(speaker.pitch_ceiling, 0), analysis.f0[::FRAMES_A_POINT]
    times = np.arange(len(f0)) * FRAMES_A_POINT * FRAME_STEP
    epochs = analysis.marks[analysis.voiced]
    clock = Axis(analysis.offset, analysis.offset + analysis.duration)
    edges = time.place(take.alignment.edges)
    return {
        "seconds": round(analysis.duration, 2),
        "samples": len(analysis.samples),
        "waveform": build.add_picture(f"{name}-waveform", waveform_png(analysis.samples, analysis.rate)),
        "spectrogram": build.add_picture(
            f"{name}-spectrogram", spectrogram_png(analysis.samples, analysis.rate, top=top)
        ),
        "marks": "M0 1" + "".join(f"m{gap} -1v1" for gap in np.diff(epochs, prepend=0).tolist()),
        "f0": line(time.place(times), np.where(f0 > 0, pitch.place(f0), np.nan)),
        "boundaries": "".join(f"M{edge} 0v100" for edge in edges[1:-1]),
        "phones": _phones(take, edges),
        "words": _words(take, edges),
        "time_ticks": clock.ticks(max(round(TICKS_A_SECOND * analysis.duration), 2) + 1),
        "pitch_ticks": [tick for tick in pitch.ticks(5) if 5 < tick[0] < 95],
        "frequency_ticks": [tick for tick in Axis(top / 1000, 0).ticks(4) if 5 < tick[0] < 95],
    }


def _phones(take: AlignedTake, edges: Floats) -> list[dict[str, Any]]:
    return [
        {"text": phone, **_span(edges[n], edges[n + 1]), "unused": not take.usable[n]}
        for n, phone in enumerate(take.alignment.utterance.phones)
        if phone != PAUSE
    ]


def _words(take: AlignedTake, edges: Floats) -> list[dict[str, Any]]:
    utterance = take.alignment.utterance
    places = (np.flatnonzero(utterance.word_of_phone == n) for n in range(len(utterance.words)))
    return [
        {"text": word.text, **_span(edges[phones[0]], edges[phones[-1] + 1]), "unused": False}
        for word, phones in zip(utterance.words, places, strict=True)
    ]


def _span(start: float, end: float) -> dict[str, float]:
    return {"left": start, "width": round(end - start, 2)}
