"""The first screen: whether the voice is good, and what to do next."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..build import Build, audio_link
from ..verdict import Check, Grade, check_build
from . import sentences

TITLE = "Summary"
HEADLINES = {
    Grade.GOOD: "This voice passes every check",
    Grade.FAIR: "This voice is usable, and could be better",
    Grade.POOR: "This voice needs more work",
}
MOST_STEPS = 3
"""With the listening test, as many as the first screen holds."""


def context(build: Build) -> dict[str, Any]:
    checks = check_build(build)
    grade, engine = max(check.grade for check in checks), build.voice.engines[0]
    return {
        "grade": grade,
        "headline": HEADLINES[grade],
        "checks": checks,
        "steps": _steps(checks),
        "sample": audio_link(sentences.sound_name(1, engine)),
        "carriers": build.corpus.carriers,
        "used": build.summary["used"],
        "excluded": len(build.summary["excluded"]),
        "notes": len(build.summary["notes"]),
        "megabytes": build.voice.path.stat().st_size / 1e6,
        "speaker": build.corpus.speaker,
        "engines": build.voice.engines,
        "credit": build.voice.credit,
    }


def _steps(checks: list[Check]) -> list[Check]:
    """The most pressing advice. Pieces that one command carries out are one step."""
    steps: dict[str, Check] = {}
    for check in sorted((each for each in checks if each.advice), key=lambda each: -each.grade):
        key = check.command or check.title
        steps[key] = (
            replace(steps[key], advice=f"{steps[key].advice} {check.advice}") if key in steps else check
        )
    return list(steps.values())[:MOST_STEPS]
