"""The speaker's intonation: contours natural and predicted, and the tables of Chowdhury 2006, 5.6 to 5.9."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ....runtime.prosody.patterns import CLASS_NAMES, MOVEMENTS, word_class
from ....runtime.prosody.semitones import to_hertz
from ....runtime.quantities import FRAME_STEP, Floats
from ....runtime.voicefile.archive import Section
from ..build import Build

TITLE = "Intonation"
WIDTH, HEIGHT, MARGIN = 900, 150, 45
"""Of a contour's plot, in pixels. The margin holds the hertz."""
FRAMES_A_POINT = 2
DIRECTIONS = {"F": "fall", "R": "rise", "": "flat"}

Group = dict[str, Any]


def context(build: Build) -> dict[str, Any]:
    section = build.voice.sections["prosody"]
    shown, rfn = section.part("shown"), section.meta["models"]["rfn"]
    models = build.voice.prosody.intonations
    recorded = section.meta.get("borrowed_pitch", section.meta["pitch"])
    return {
        "default": models[0],
        "borrowed": "borrowed_pitch" in section.meta,
        "learnt": section.meta["sentences"]["trained"] > 0,
        "plots": [_plot(shown.part(name), models, recorded) for name in shown.meta],
        "size": {"width": WIDTH, "height": HEIGHT, "margin": MARGIN},
        "slopes": rfn["slopes"],
        "names": CLASS_NAMES,
        "by_class": sorted(_grouped(rfn["words"], word_class), key=lambda group: -group["total"]),
        "by_syllables": [
            group | {"classes": _grouped(dict(group["patterns"]), word_class)}
            for group in _grouped(rfn["words"], len)
        ],
        "by_words": [group | _directions(dict(group["patterns"])) for group in _grouped(rfn["clauses"], len)],
    }


def _grouped(counts: Mapping[str, int], key: Callable[[str], Any]) -> list[Group]:
    """Patterns by some property, each group with its commonest first."""
    groups = defaultdict(list)
    for pattern, count in sorted(counts.items(), key=lambda item: (-item[1], item[0])):
        groups[key(pattern)].append((pattern, count))
    totals = {name: sum(count for _, count in patterns) for name, patterns in groups.items()}
    whole = sum(totals.values())
    return [
        {"key": name, "patterns": groups[name], "total": totals[name], "percent": 100 * totals[name] / whole}
        for name in sorted(groups)
    ]


def _directions(clauses: Mapping[str, int]) -> Group:
    """The percentage of clauses whose first word begins, and whose last word ends, in each of DIRECTIONS."""
    begin: Counter[str] = Counter()
    end: Counter[str] = Counter()
    for clause, count in clauses.items():
        begin[MOVEMENTS[clause[0]][:1]] += count
        end[MOVEMENTS[clause[-1]][-1:]] += count
    return {"directions": [100 * side[way] / side.total() for side in (begin, end) for way in DIRECTIONS]}


def _plot(sentence: Section, models: tuple[str, ...], median: float) -> dict[str, Any]:
    tracks = {name: track.astype(np.float64) for name, track in sentence.arrays.items()}
    natural = tracks["natural"]
    low, high = float(np.nanmin(list(tracks.values()))) - 0.5, float(np.nanmax(list(tracks.values()))) + 0.5
    pixels_a_second = (WIDTH - MARGIN) / (len(natural) * FRAME_STEP)

    def height(semitones: Floats) -> Floats:
        return HEIGHT * (high - semitones) / (high - low)

    x = MARGIN + np.arange(len(natural)) * FRAME_STEP * pixels_a_second
    ticks = np.linspace(low, high, 7)[1::2]
    return {
        "id": sentence.meta["id"],
        "words": [
            (
                text,
                round(MARGIN + start * pixels_a_second),
                round(MARGIN + (start + end) / 2 * pixels_a_second),
            )
            for text, start, end in sentence.meta["words"]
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
