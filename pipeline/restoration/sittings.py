"""A corpus's sittings, and what one take needs in the light of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...runtime.quantities import Decibels, Floats, Samples
from ...runtime.voicefile.archive import Section
from ..records import Treatment
from .groups import DRY, SENTENCE, distances
from .survey import Survey

OTHER_ROOM: Decibels = 8.0
"""More echo than the rest. Within one room, takes differ by up to half of this."""
_NOISY_TAKE: Decibels = 36.0
_ECHOING_TAKE: Decibels = -19.0
"""One take's measures waver, so in a clean sitting it must be worse than these to be touched."""
_STRAY_DISTANCE = 1.6
"""Ninety-nine takes in a hundred lie within 1.4 of their sitting."""


@dataclass(frozen=True)
class Sitting:
    """Takes that share a room, a microphone and a noise."""

    snr: Decibels
    echo: Decibels | None
    clean: bool
    """Whether it has no noise or echo that is worth removing."""
    traits: Floats
    """By which `groups` knows its takes."""
    noise: Floats
    tone: Floats
    """As in a `Survey`."""
    change: Floats
    """The decibels in each band that match its tone to the voice's."""
    inverse: Samples
    """The filter that undoes its echo. It may be empty."""

    def to_section(self) -> Section:
        arrays = {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return Section({name: value for name, value in vars(self).items() if name not in arrays}, arrays)

    @classmethod
    def from_section(cls, section: Section) -> Sitting:
        fields: dict[str, Any] = {**section.meta, **section.arrays}
        return cls(**fields)


def treatments(surveys: Sequence[Survey], sittings: Sequence[Sitting]) -> list[Treatment]:
    """What each take needs. It does not depend on the others, so that a new take changes none of them."""
    if not surveys:
        return []
    apart = distances(surveys, np.array([sitting.traits for sitting in sittings]))
    places = apart.argmin(axis=1).tolist()
    return [
        _treatment(survey, place, sittings[place], float(row[place]))
        for survey, place, row in zip(surveys, places, apart, strict=True)
    ]


def is_faulty(survey: Survey, sitting: Sitting) -> bool:
    """Whether a take plainly has noise or echo, though its sitting may be clean."""
    return (survey.room.has_pause and survey.room.snr < _NOISY_TAKE) or _echoes_more(survey, sitting)


def _echoes_more(survey: Survey, sitting: Sitting) -> bool:
    return (trusted_echo(survey) or DRY) > max(_ECHOING_TAKE, (sitting.echo or DRY) + OTHER_ROOM)


def trusted_echo(survey: Survey) -> Decibels | None:
    """A single word may fade out slowly, and so seem to echo."""
    return survey.room.echo if survey.seconds >= SENTENCE else None


def excess_echo(echoes: Sequence[Decibels | None]) -> Floats:
    """How much more each take echoes than most do, or zero if its echo is faint or not known."""
    usual = max(float(np.median([echo for echo in echoes if echo is not None] or [DRY])), DRY)
    return np.array([echo - usual if echo is not None and echo > _ECHOING_TAKE else 0.0 for echo in echoes])


def _treatment(survey: Survey, place: int, sitting: Sitting, distance: float) -> Treatment:
    room, is_sentence = survey.room, survey.seconds >= SENTENCE
    echoes_more = sitting.echo is not None and _echoes_more(survey, sitting)
    return Treatment(
        sitting=place,
        stray=is_sentence and (distance > _STRAY_DISTANCE or echoes_more),
        snr=room.snr if room.has_pause else max(room.snr, sitting.snr),
        echo=trusted_echo(survey),
        tone_change=round(float(np.ptp(sitting.change)), 1),
        restored=not sitting.clean or bool(sitting.change.any()) or is_faulty(survey, sitting),
    )
