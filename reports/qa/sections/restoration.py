"""Each sitting's noise and echo, and one of its takes before and after restoration."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ....pipeline.quality.checks.rooms import name_runs
from ....pipeline.records import Treatment
from ....runtime.quantities import Decibels, Samples
from ...pictures import spectrogram_png
from ..build import Build
from ..take_plot import HIGHEST

TITLE = "Rooms and restoration"


def context(build: Build) -> dict[str, Any]:
    treatments, order = build.treatments, build.in_order
    sittings: dict[int, list[str]] = {}
    for take, treatment in treatments.items():
        if not treatment.stray:
            sittings.setdefault(treatment.sitting, []).append(take)
    numbers = {place: number for number, place in enumerate(sittings, 1)}
    strays = [take for take, treatment in treatments.items() if treatment.stray]
    rows = [(str(numbers[place]), takes) for place, takes in sittings.items()]
    return {
        "restored": sum(each.restored for each in treatments.values()),
        "total": len(treatments),
        "rows": [
            _row(name, takes, build) | {"runs": name_runs(takes, order)}
            for name, takes in [*rows, ("none", strays)]
            if takes
        ],
        "examples": [
            _example(build, take, f"restored-{number}")
            | {"sitting": None if treatments[take].stray else numbers[treatments[take].sitting]}
            for number, take in enumerate((take for take in treatments if take in build.corpus.originals), 1)
        ],
    }


def usual_snr(treatments: Iterable[Treatment]) -> Decibels:
    return float(np.median([each.snr for each in treatments]))


def usual_echo(treatments: Iterable[Treatment]) -> Decibels | None:
    """None if no take says enough to tell."""
    echoes = [each.echo for each in treatments if each.echo is not None]
    return float(np.median(echoes)) if echoes else None


def _row(name: str, takes: list[str], build: Build) -> dict[str, Any]:
    treatments = [build.treatments[take] for take in takes]
    restored = [each for each in treatments if each.restored]
    return {
        "name": name,
        "takes": len(takes),
        "snr": usual_snr(treatments),
        "echo": usual_echo(treatments),
        "tone_change": max((each.tone_change for each in restored if not each.stray), default=0.0),
        "restored": len(restored),
    }


def _example(build: Build, take: str, name: str) -> dict[str, Any]:
    before = build.corpus.originals[take]
    after = build.take(take).analysis.samples[: len(before)]
    sounds = [
        _sound(build, f"{name}-{when}", when, each) for when, each in (("before", before), ("after", after))
    ]
    return {"id": take, "text": build.outlines[take].text, "sounds": sounds}


def _sound(build: Build, name: str, when: str, samples: Samples) -> dict[str, Any]:
    rate = build.voice.rate
    return {
        "when": when,
        "link": build.add_audio(name, samples),
        "picture": build.add_picture(name, spectrogram_png(samples, rate, top=min(rate / 2, HIGHEST))),
    }
