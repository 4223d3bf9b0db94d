"""The engines, each of which turns a plan into sound from its own section of the voice file."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from typing import Protocol

import numpy as np

from ..linguistics.phones import PhoneSet
from ..speaking.plan import Plan, Rendering
from ..voicefile.archive import Section

ENGINES = ("units", "diphone", "esnola", "lpc", "syllable", "formant")
"""Each names a module here that has `load(section, phoneset, rate) -> Engine`."""
WORKING_MEMORY = 8 << 20
"""Bytes: more than the largest array of an ordinary sentence."""


@dataclass(frozen=True)
class Request:
    """How to render, apart from what."""

    seed: int = 0
    explain: bool = False
    without_takes: frozenset[str] = frozenset()
    """Takes to leave unused where there is a choice, so that a test sentence is not merely played back."""


class Engine(Protocol):
    """Keeps no state between calls, so that threads can share one."""

    def render(self, plan: Plan, request: Request) -> Rendering: ...


def load_engine(name: str, section: Section, phoneset: PhoneSet, rate: int) -> Engine:
    """Import only the engine that is used, to keep a cold start short."""
    if name not in ENGINES:
        raise ValueError(f"no engine is called {name!r}")
    # Once it has freed a block this large, glibc keeps smaller ones for reuse. Otherwise it returns each
    # sentence's arrays to the system, and faulting them in again takes a sixth of all the time.
    np.empty(WORKING_MEMORY, dtype=np.uint8)
    engine: Engine = import_module(f"{__name__}.{name}").load(section, phoneset, rate)
    return engine
