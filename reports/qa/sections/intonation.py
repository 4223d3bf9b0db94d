"""The speaker's intonation: contours natural and predicted, and the tables of Chowdhury 2006, 5.6 to 5.9."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ....pipeline.prosody.summary import ShownSentence
from ....runtime.prosody.patterns import CLASS_NAMES, MOVEMENTS, word_class
from ....runtime.prosody.semitones import to_hertz
from ....runtime.quantities import FRAME_STEP, Floats
from ..build import Build

TITLE = "Intonation"
WIDTH, HEIGHT, MARGIN = 900, 150, 45
"""Of a contour's plot, in pixels. The margin holds the hertz."""
FRAMES_A_POINT = 2
DIRECTIONS = {"F": "fall", "R": "rise", "": "flat"}

Group = dict[str, Any]


def context(build: Build) -> dict[str, Any]:
    training, models = build.training, build.voice.prosody.intonations
    words, clauses = _patterns(training.word_patterns), _patterns(training.clause_patterns)
    words["class"] = words["pattern"].map(word_class)
    return {
        "default": models[0],
        "borrowed": training.borrowed,
        "learnt": training.trained > 0,
        "plots": [_plot(sentence, models, training.recorded_pitch) for sentence in training.shown],
        "size": {"width": WIDTH, "height": HEIGHT, "margin": MARGIN},
        "slopes": training.slopes,
        "names": CLASS_NAMES,
        "by_class": sorted(_groups(words, "class"), key=lambda group: -group["total"]),
        "by_syllables": [g | {"classes": _groups(g["rows"], "class")} for g in _groups(words, "length")],
        "by_words": [g | {"directions": _directions(g["rows"])} for g in _groups(clauses, "length")],
    }


def _patterns(counts: Mapping[str, int]) -> pd.DataFrame:
    """The commonest first."""
    rows = [(pattern, len(pattern), count) for pattern, count in counts.items()]
    table = pd.DataFrame(rows, columns=["pattern", "length", "count"])
    return table.sort_values(["count", "pattern"], ascending=[False, True])


def _groups(patterns: pd.DataFrame, column: str) -> list[Group]:
    return [
        {
            "key": key,
            "rows": rows,
            "patterns": list(zip(rows["pattern"], rows["count"], strict=True)),
            "total": rows["count"].sum(),
            "percent": 100 * rows["count"].sum() / patterns["count"].sum(),
        }
        for key, rows in patterns.groupby(column)
    ]


def _directions(clauses: pd.DataFrame) -> list[float]:
    """The percentage of clauses whose first word begins, and whose last word ends, in each of DIRECTIONS."""
    begin = clauses["pattern"].map(lambda clause: MOVEMENTS[clause[0]][:1])
    end = clauses["pattern"].map(lambda clause: MOVEMENTS[clause[-1]][-1:])
    counts = clauses["count"]
    return [100 * counts[side == way].sum() / counts.sum() for side in (begin, end) for way in DIRECTIONS]


def _plot(sentence: ShownSentence, models: tuple[str, ...], median: float) -> dict[str, Any]:
    tracks = {name: track.astype(np.float64) for name, track in sentence.tracks.items()}
    natural = tracks["natural"]
    low, high = float(np.nanmin(list(tracks.values()))) - 0.5, float(np.nanmax(list(tracks.values()))) + 0.5
    pixels_a_second = (WIDTH - MARGIN) / (len(natural) * FRAME_STEP)

    def height(semitones: Floats) -> Floats:
        return HEIGHT * (high - semitones) / (high - low)

    x = MARGIN + np.arange(len(natural)) * FRAME_STEP * pixels_a_second
    ticks = np.linspace(low, high, 7)[1::2]
    return {
        "id": sentence.id,
        "words": [
            (
                text,
                round(MARGIN + start * pixels_a_second),
                round(MARGIN + (start + end) / 2 * pixels_a_second),
            )
            for text, start, end in sentence.words
        ],
        "ticks": list(zip(height(ticks).round(), to_hertz(ticks, median).round().astype(int), strict=True)),
        "natural": _path(x, height(natural)),
        "predicted": {
            name: _path(x, height(np.where(np.isnan(natural), np.nan, tracks[name]))) for name in models
        },
    }


def _path(x: Floats, y: Floats) -> str:
    """An SVG path that lifts its pen at NaN."""
    steps, drawing = [], False
    for across, down in zip(x[::FRAMES_A_POINT], y[::FRAMES_A_POINT], strict=True):
        if not np.isnan(down):
            steps.append(f"{'L' if drawing else 'M'}{across:.0f} {down:.1f}")
        drawing = not np.isnan(down)
    return "".join(steps)
