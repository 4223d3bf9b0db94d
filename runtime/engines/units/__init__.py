"""Unit selection: half-phones from the whole corpus, found by Viterbi search and smoothed at their joins."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ...linguistics.phones import PhoneSet
from ...quantities import FRAME_STEP, Flags, Floats, Ints, Samples
from ...signal.psola import psola
from ...signal.pulses import TimeMap
from ...speaking.plan import Plan, Rendering, Source
from ...voicefile.archive import Section
from .. import Request
from .database import VOICING, Database
from .layout import Layout, lay_out
from .search import Selector
from .smoothing import changes
from .targets import TargetModel
from .waveform import Waveform

if TYPE_CHECKING:
    from ..concatenation import Unit

LONGEST_PERIOD = 0.05
"""Seconds. No voice is lower, and the windows' table grows with the square of it."""


class UnitsEngine:
    def __init__(self, section: Section, phoneset: PhoneSet, rate: int) -> None:
        self._phoneset, self._rate = phoneset, rate
        recordings = section.part("recordings")
        self._takes: list[str] = recordings.meta["takes"]
        self._database = Database.from_section(section.part("database"))
        self._model = TargetModel.from_section(section.part("targets"))
        self._selector = Selector(self._database, self._model.scale, phoneset)
        if not 0 < recordings.meta["reach"] <= rate * LONGEST_PERIOD:
            raise ValueError("its windows have an impossible length")
        self._waveform = Waveform(self._database, recordings.arrays["basis"], recordings.meta["reach"])

    def render(self, plan: Plan, request: Request) -> Rendering:
        model = self._model
        targets = model.targets(plan, self._phoneset)
        voicing = targets.points[:, 0, VOICING] * model.scale[VOICING] + model.centre[VOICING]
        units, join_costs = self._selector.select(targets, voicing, self._banned(request.without_takes))
        moves = changes(self._database.points_of(units), targets, model.scale)
        pauses = self._phoneset.numbers(plan.utterance.phones) == 0
        layout = lay_out(self._database, units, moves, pauses * plan.durations * self._rate)
        samples = self._waveform.add(layout)
        spans: Floats = layout.spans / self._rate
        if plan.exact_timing or plan.exact_pitch:
            samples, spans = self._obey(plan, layout, samples)
        sources = self._sources(units, spans, join_costs) if request.explain else ()
        return Rendering(samples, np.append(spans[:, 0], spans[-1, -1]), sources)

    def units(self) -> Iterator[Unit]:
        """Every half-phone that may be used."""
        from .listing import recorded_units

        return recorded_units(self._database, self._waveform, self._phoneset)

    def _obey(self, plan: Plan, layout: Layout, samples: Samples) -> tuple[Samples, Floats]:
        """Impose the plan's durations, and its pitch if that too is the user's."""
        own = np.append(layout.spans[:, 0], layout.length)
        timing = TimeMap(own / self._rate, plan.edges)
        # Silences have no periods of their own, and need marks for their time to be mapped.
        step = round(FRAME_STEP * self._rate)
        fillers = np.concatenate([np.arange(a, b, step)[1:] for _, a, b, _ in layout.spans.astype(int)])
        marks, order = np.unique(np.concatenate([layout.at, fillers]), return_index=True)
        voiced = np.append(layout.voiced, np.zeros(len(fillers), dtype=bool))[order]
        f0 = plan.f0 if plan.exact_pitch else None
        moved = psola(samples, marks, voiced, self._rate, timing=timing, f0=f0)
        return moved, np.interp(layout.spans, own, plan.edges)

    def _sources(self, units: Ints, spans: Floats, join_costs: Floats) -> tuple[Source, ...]:
        database, sources = self._database, []
        takes = np.searchsorted(database.first_unit, units, side="right") - 1
        for unit, take, at, cost in zip(units, takes, spans[:, ::2].ravel()[1:-1], join_costs, strict=True):
            periods = database.periods[database.first_period[unit] : database.first_period[unit + 1]]
            name = database.name_of(unit, self._phoneset)
            start, length = float(database.starts[unit]), int(np.abs(periods).sum()) / self._rate
            sources.append(Source(name, self._takes[take], start, start + length, float(at), float(cost)))
        return tuple(sources)

    def _banned(self, takes: frozenset[str]) -> Flags | None:
        if not takes:
            return None
        counts = np.diff(self._database.first_unit, append=len(self._database.doubts))
        return np.repeat([take in takes for take in self._takes], counts)


def load(section: Section, phoneset: PhoneSet, rate: int) -> UnitsEngine:
    return UnitsEngine(section, phoneset, rate)
