"""Faults in how the takes sound: clipping, noise, low bandwidth, cut ends and copies."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from ....runtime.quantities import Decibels, Hertz, Seconds
from .problems import Facts, Problem

CLIPPED_SHARE = 0.001
LEAST_SNR: Decibels = 22.0
"""Below this, the background is heard to jump at joins."""
LEAST_BANDWIDTH: Hertz = 5000.0
"""Below this, s and f sound alike."""
CUT_LEVEL: Decibels = -10.0
"""A take that starts or stops this near the level of its speech does so in the middle of a sound."""
_MANY = 10


@dataclass(frozen=True)
class _Fault:
    kind: str
    found: Callable[[Facts], bool]
    cause: Callable[[Facts], str]
    cure: str


_FAULTS = (
    _Fault(
        "clipping",
        lambda facts: facts.clipped >= CLIPPED_SHARE,
        lambda facts: f"clipping in {facts.clipped:.1%} of its samples",
        "Record it again with less gain.",
    ),
    _Fault(
        "noise",
        lambda facts: facts.snr < LEAST_SNR and max(facts.first_level, facts.last_level) < 6 - facts.snr,
        lambda facts: f"noise: the speech is only {facts.snr:.0f} dB above the background",
        "Record it again somewhere quieter, or nearer the microphone.",
    ),
    _Fault(
        "bandwidth",
        lambda facts: facts.bandwidth < LEAST_BANDWIDTH,
        lambda facts: f"low bandwidth: it holds nothing above {facts.bandwidth:.0f} Hz",
        "Use the original recording, at 16000 Hz or more.",
    ),
    _Fault(
        "truncation",
        lambda facts: max(facts.first_level, facts.last_level) > max(CUT_LEVEL, 6 - facts.snr),
        lambda facts: (
            f"truncated: its {'end' if facts.last_level > CUT_LEVEL else 'start'} is cut off in mid-sound"
        ),
        "Record it again, with a moment of silence at each end.",
    ),
)


def sound_problems(facts: Mapping[str, Facts], names: Mapping[str, str]) -> Iterator[Problem]:
    """Both are by id. A fault that most takes share is the corpus's, and is told once."""
    for fault in _FAULTS:
        found = [id for id in facts if fault.found(facts[id])]
        shared = len(found) > max(_MANY, len(facts) / 2)
        for id in found[: 1 if shared else None]:
            others = f" So it is with {len(found)} of the {len(facts)} takes." if shared else ""
            message = f"{names[id]}: {fault.cause(facts[id])}.{others} {fault.cure}"
            yield Problem(fault.kind, message, "" if shared else id)
    first: dict[str, str] = {}
    for id in facts:
        if (original := first.setdefault(facts[id].digest, id)) != id:
            cause = f"duplicate audio: the same as {names[original]}"
            yield Problem(
                "duplicate", f"{names[id]}: {cause}. Record the one that is wrong, or remove it.", id
            )


def session_problems(name: str, parts: Mapping[Seconds, Facts]) -> Iterator[Problem]:
    """`parts` are those of one long recording, by their start. They begin and end anywhere."""
    whole = {
        start: replace(facts, first_level=-math.inf, last_level=-math.inf) for start, facts in parts.items()
    }
    for fault in _FAULTS:
        if found := [start for start, facts in whole.items() if fault.found(facts)]:
            where = f"in {len(found)} of its {len(parts)} parts, first from {found[0]:.0f} s"
            yield Problem(fault.kind, f"{name}: {where}: {fault.cause(whole[found[0]])}. {fault.cure}")
