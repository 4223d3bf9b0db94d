"""The intonation models, each of which sets pitch targets for a sentence whose timing is known."""

from __future__ import annotations

from importlib import import_module
from typing import ClassVar, Protocol

from ...quantities import Floats
from ...voicefile.archive import Section
from ..accents import Accents
from ..semitones import Targets
from ..sentence import Sentence

INTONATION_MODELS = ("cart", "regression", "tilt", "rule", "rfn")
"""Each names a module here that has `load(section) -> Intonation`."""


class Intonation(Protocol):
    stylised: ClassVar[bool]
    """Whether its straight lines are the point of it, so that no microprosody is added."""

    def targets(self, sentence: Sentence, edges: Floats, accents: Accents, seed: int) -> Targets:
        """`edges` are the seconds at which each phone starts, then the end of the last."""


def load_intonation(name: str, section: Section) -> Intonation:
    """Import only the model that is used, to keep a cold start short."""
    if name not in INTONATION_MODELS:
        raise ValueError(f"no intonation model is called {name!r}")
    model: Intonation = import_module(f"{__name__}.{name}").load(section)
    return model
