"""Takes that echo, and takes by another speaker."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import numpy as np

from ....configs.errors import VoicewrightError
from ....configs.sections.restoration import RestorationSettings
from ....configs.settings import suggest
from ...restoration.room import ECHO_LIMITS
from ...restoration.sittings import OTHER_ROOM, excess_echo, trusted_echo
from ...restoration.speakers import find_speakers, usual_pitch
from ...restoration.survey import Survey
from .problems import Problem

_RUNS_NAMED = 8


def speaker_problems(
    surveys: Mapping[str, Survey], names: Mapping[str, str], settings: RestorationSettings
) -> Iterator[Problem]:
    """One that lists the speakers, if there are several, then one for each take of those who are left out."""
    ids, wanted = list(surveys), settings.speaker_of
    if not settings.one_speaker or not ids:
        return
    if wanted and wanted not in surveys:
        cure = suggest(wanted, ids[:: len(ids) // _RUNS_NAMED + 1])
        raise VoicewrightError(f"restoration.speaker_of names {wanted!r}, which is not a usable take. {cure}")
    groups = [[ids[place] for place in places] for places in find_speakers(list(surveys.values()))]
    if len(groups) == 1:
        return
    kept = max(groups, key=lambda group: (wanted in group, len(group)))
    yield Problem("speakers", _listing(groups, kept, surveys))
    for number, group in enumerate(groups, 1):
        reason = f"another speaker's, in group {number}, and left out by the setting restoration.one_speaker."
        if group is not kept:
            yield from (Problem("speaker", f"{names[id]}: {reason}", id, excludes=True) for id in group)


def echo_problems(surveys: Mapping[str, Survey]) -> Iterator[Problem]:
    """That some takes echo far more than the rest, or that most echo badly."""
    echoes = [trusted_echo(each) for each in surveys.values()]
    cure = "again among soft furnishings, or nearer the microphone."
    odd = [id for id, excess in zip(surveys, excess_echo(echoes), strict=True) if excess >= OTHER_ROOM]
    known = [echo for echo in echoes if echo is not None]
    if odd:
        seem, them = ("1 take seems", "it") if len(odd) == 1 else (f"{len(odd)} takes seem", "them")
        cause = f"{seem} to be from another room, with more echo than the rest"
        yield Problem("echo", f"echo: {cause}: {name_runs(odd, list(surveys))}. Record {them} {cure}")
    elif known and (usual := float(np.median(known))) > ECHO_LIMITS[1]:
        cause = f"the room's echo is only {-usual:.0f} dB below the speech, and not all of it can be removed"
        yield Problem("echo", f"echo: {cause}. If you can, record {cure}")


def name_runs(chosen: Sequence[str], order: Sequence[str]) -> str:
    """Such as "a01 to a15, a22"."""
    members = set(chosen)
    runs = [list(run) for inside, run in groupby(order, members.__contains__) if inside]
    named = [f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs[:_RUNS_NAMED]]
    more = sum(map(len, runs[_RUNS_NAMED:]))
    return ", ".join(named) + (f" and {more} more" if more else "")


def _listing(groups: Sequence[list[str]], kept: list[str], surveys: Mapping[str, Survey]) -> str:
    def described(number: int, group: list[str]) -> str:
        pitch = usual_pitch([surveys[id] for id in group])
        return f"Group {number} has {len(group)} takes, at {pitch:.0f} Hz: {name_runs(group, list(surveys))}."

    other = next(group for group in groups if group is not kept)
    example = max(other, key=lambda id: surveys[id].seconds)
    return " ".join(
        [
            f"the corpus seems to hold {'two' if len(groups) == 2 else len(groups)} speakers.",
            *(described(number, group) for number, group in enumerate(groups, 1)),
            f"The voice is made from group {groups.index(kept) + 1}.",
            f'To choose another, name one of its takes under [restoration], as speaker_of = "{example}".',
            "If they are one person, set one_speaker = false there.",
        ]
    )
