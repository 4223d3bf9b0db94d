"""A language pack's prosody.toml: its tunes, and what a voice does with no sentences to learn from."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import Field, ValidationError, field_validator

from ...configs.errors import VoicewrightError
from ...configs.sections.base import Table
from ...runtime.prosody.duration import FACTORS, LONGEST, SHORTEST
from ...runtime.prosody.tunes import Tunes
from ...runtime.text.language import Language

Semitones = Annotated[float, Field(ge=-12, le=12)]
Count = Annotated[int, Field(ge=1, le=10**9)]


class TuneLevels(Table):
    """The runtime's `Tunes`, within bounds."""

    yes_no: Semitones = Tunes.yes_no
    question: Semitones = Tunes.question
    item: Semitones = Tunes.item
    continuation: Semitones = Tunes.continuation
    fronted: bool = Tunes.fronted
    joiners: list[str] = Field(default_factory=list)


class PatternSlopes(Table):
    rise: float = Field(default=12.0, gt=0, le=200)
    """Semitones a second, as are the next two."""
    fall: float = Field(default=-12.0, ge=-200, lt=0)
    declination: float = Field(default=-1.2, ge=-20, le=20)
    start: Semitones = 1.5
    reset: Semitones = -0.8


class PatternStatistics(Table):
    words: dict[Annotated[str, Field(pattern="^[RFN]+$")], Count] = Field(default_factory=dict)
    clauses: dict[Annotated[str, Field(pattern="^[RFNHVXYZ]+$")], Count] = Field(default_factory=dict)
    slopes: PatternSlopes = PatternSlopes()


class ProsodyPack(Table):
    intonation: Literal["rule", "rfn"] = "rule"
    """The default where there are no sentences to learn from."""
    tunes: TuneLevels = TuneLevels()
    rfn: PatternStatistics = PatternStatistics()
    focus: Literal["first", "last", "preverbal"] = "last"
    """Which lexical word takes the `rule` model's primary accent."""
    scale: float = Field(default=0.6, gt=0, le=4)
    """The `rule` model's range, as a multiple of the Turkish thesis's, which is wide for most languages."""
    means: dict[str, Annotated[float, Field(ge=SHORTEST, le=LONGEST)]] = Field(default_factory=dict)
    """Seconds, by phone name. Other phones get theirs from their features."""
    factors: dict[str, Annotated[float, Field(ge=0.25, le=4)]] = Field(default_factory=dict)
    """What each context multiplies a mean by."""

    @field_validator("factors")
    @classmethod
    def _known_contexts(cls, factors: dict[str, float]) -> dict[str, float]:
        if unknown := sorted(set(factors) - set(FACTORS)):
            raise ValueError(f"{unknown[0]!r} is not one of {', '.join(FACTORS)}")
        return factors


def read_pack(language: Language) -> ProsodyPack:
    where = f"prosody.toml of the language pack {language.code!r}"
    try:
        pack = ProsodyPack.model_validate(language.prosody)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"]))
        raise VoicewrightError(f"{where}: {key}: {first['msg']}. Correct it, or remove the key.") from error
    if unknown := [name for name in pack.means if name not in language.phoneset]:
        raise VoicewrightError(
            f"{where}: means: the pack has no phone {unknown[0]!r}. Correct it, or remove it."
        )
    return pack
