"""Whether the recordings can make a good voice, by rules of thumb, and what to do where they cannot."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ...pipeline.quality.checks.sound import LEAST_SNR
from ...pipeline.restoration.room import ECHO_LIMITS
from ...pipeline.restoration.sittings import OTHER_ROOM, excess_echo
from .build import Build
from .sections import coverage, drift, restoration, suspects

# Each pair is where a figure stops being good, and where it becomes poor.
MINUTES = (20.0, 5.0)
"""Of sentences. Unit selection needs several instances of each diphone to choose from."""
FAULTY_SHARE = (0.02, 0.1)
UNSEEN_SHARE = (0.02, 0.1)
"""A sentence has about thirty diphones, so at 0.1 each one has three stand-ins."""
TRANSITION_SHARE = (0.9, 0.6)
SNR = (35.0, LEAST_SNR)
PHONES_NAMED = 8
MEANT = re.compile(r"by the setting (corpus\.exclude|restoration\.one_speaker)|Nothing needs to be done")
UNRECORDED = "no audio for"
SHARED_FAULTS = ("clipping", "bandwidth", "truncation")


class Grade(IntEnum):
    GOOD = 0
    FAIR = 1
    POOR = 2


@dataclass(frozen=True)
class Check:
    title: str
    section: str
    """Where the report says more."""
    grade: Grade
    figure: str
    meaning: str
    advice: str = ""
    command: str = ""


def check_build(build: Build) -> list[Check]:
    checks = (_speakers, _takes, _left_out, _amount, _coverage, _sound, _echo, _steadiness, _prosody)
    return [found for check in checks for found in check(build)]


def _graded(value: float, limits: tuple[float, float]) -> Grade:
    sign = np.sign(limits[1] - limits[0])
    return Grade(sum(bool(sign * value > sign * limit) for limit in limits))


def _speakers(build: Build) -> Iterator[Check]:
    for problem in build.summary.get("problems", ()):
        if problem["kind"] == "speakers":
            advice = f"Check who is speaking: {problem['message']}"
            yield Check("Speakers", "excluded", Grade.FAIR, "Several", "and one is used", advice)


def _takes(build: Build) -> Iterator[Check]:
    listed = suspects.rerecord_list(build)
    recorded = len(build.outlines.keys() | {row.id for row in listed})
    advice = f"Listen to the {len(listed):,} takes on the re-record list, and record the bad ones again."
    if len(listed) < 2:
        advice = f"Listen to {listed[0].id}, and record it again if it is bad." if listed else ""
    yield Check(
        "Takes",
        "suspects",
        _graded(len(listed) / recorded, FAULTY_SHARE),
        f"{len(listed):,} of {recorded:,}",
        "to record again",
        advice,
        f"voicewright record CORPUS --prompts OUT/report/{suspects.PROMPTS}",
    )


def _left_out(build: Build) -> Iterator[Check]:
    """Exclusions that are neither on the re-record list nor meant."""
    reasons = [take["reason"] for take in build.summary["excluded"] if not MEANT.search(take["reason"])]
    if reasons := [reason for reason in reasons if not suspects.CURED_BY_RECORDING.search(reason)]:
        grade = _graded(len(reasons) / (len(reasons) + len(build.outlines)), FAULTY_SHARE)
        advice, command = "See why takes were left out, and correct the corpus.", ""
        if unrecorded := sum(UNRECORDED in reason for reason in reasons):
            advice, command = (
                f"Record the prompts that have no audio ({unrecorded:,}).",
                "voicewright record CORPUS",
            )
        # What is left may make a sound voice, and the other checks judge that.
        yield Check(
            "Left out",
            "excluded",
            min(grade, Grade.FAIR),
            f"{len(reasons):,}",
            "for other reasons",
            advice,
            command,
        )


def _amount(build: Build) -> Iterator[Check]:
    if not build.corpus.carriers:
        minutes = build.voice.meta["seconds"] / 60
        grade = _graded(minutes, MINUTES)
        advice = f"Record more sentences, to reach at least {MINUTES[0]:.0f} minutes." if grade else ""
        command = coverage.filling_command(build)
        yield Check("Amount", "coverage", grade, f"{minutes:,.1f} min", "of speech", advice, command)


def _coverage(build: Build) -> Iterator[Check]:
    if build.corpus.carriers:
        share = coverage.transition_share(build)
        grade, meaning = _graded(share, TRANSITION_SHARE), "of vowel transitions recorded"
    else:
        unseen = coverage.unseen_share(build)
        share, grade, meaning = 1 - unseen, _graded(unseen, UNSEEN_SHARE), "of the diphones in new text"
    advice = "Record the missing diphones." if grade else ""
    if absent := coverage.absent_phones(build):
        named = " ".join(absent[:PHONES_NAMED]) + " …" * (len(absent) > PHONES_NAMED)
        advice = f"Record words with the phones that the voice lacks: {named}"
    yield Check(
        "Coverage", "coverage", grade, f"{share:.1%}", meaning, advice, coverage.filling_command(build)
    )


def _sound(build: Build) -> Iterator[Check]:
    if not build.treatments:
        return
    snr = restoration.usual_snr(build.treatments.values())
    grade, meaning = _graded(snr, SNR), "speech above background"
    advice = "Record somewhere quieter, or nearer the microphone." if grade else ""
    shared = (p for p in build.summary.get("problems", ()) if not p["id"] and p["kind"] in SHARED_FAULTS)
    if problem := next(shared, None):
        grade, meaning = max(grade, Grade.FAIR), f"{meaning}; a {problem['kind']} fault"
        advice = f"{advice} {problem['message']}".strip()
    yield Check("Sound", "excluded" if problem else "restoration", grade, f"{snr:.0f} dB", meaning, advice)


def _echo(build: Build) -> Iterator[Check]:
    """Fair at best if some takes are from another room."""
    if (echo := restoration.usual_echo(build.treatments.values())) is None:
        return
    grade, meaning = _graded(echo, ECHO_LIMITS), "below the speech"
    advice = "Record among soft furnishings, or nearer the microphone, for less echo." if grade else ""
    if odd := int(np.sum(excess_echo([each.echo for each in build.treatments.values()]) >= OTHER_ROOM)):
        grade, meaning = max(grade, Grade.FAIR), f"{meaning}; {odd:,} from another room"
    yield Check("Echo", "restoration", grade, f"{-echo:.0f} dB", meaning, advice)


def _steadiness(build: Build) -> Iterator[Check]:
    if drifting := [series for series in drift.measure(build) if series.drifts]:
        figure = ", ".join(series.kind.name for series in drifting).capitalize()
        advice = (
            f"Compare {' and '.join(drifting[0].extremes)}, whose sittings differ in {drifting[0].kind.name}."
        )
        advice += " Record the odd sitting again."
        yield Check("Steadiness", "drift", Grade.FAIR, figure, "drifting from take to take", advice)
    else:
        yield Check("Steadiness", "drift", Grade.GOOD, "Within limits", "drift of level, pitch and noise")


def _prosody(build: Build) -> Iterator[Check]:
    rows = build.training.scores
    used = {row.model: row for row in rows if row.used and row.measure == "r"}
    advice = "Record more sentences, or borrow another corpus's prosody with the setting prosody.corpus."
    if {"duration", "f0"} <= used.keys():
        figure = f"r = {used['duration'].score:.2f}, {used['f0'].score:.2f}"
        if all(row.score > row.baseline for row in used.values()):
            yield Check("Prosody", "models", Grade.GOOD, figure, "timing and pitch, held out")
        else:
            yield Check("Prosody", "models", Grade.FAIR, figure, "no better than a baseline", advice)
    else:
        yield Check("Prosody", "models", Grade.FAIR, "From rules", "too little to learn from", advice)
