"""The listeners of a test: who counts, who does not, and why."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from ....configs.errors import VoicewrightError
from ..answers import Answer, Listener
from ..folder import Design
from ..trials import trials_of
from .findings import Cell, Table
from .scores import by_listener
from .screening import screen_for
from .statistics import Scores

KEPT, UNSCREENED, EXCLUDED, BY_REQUEST = "kept", "kept, not screened", "excluded", "excluded on request"
KEPT_REGARDLESS = "kept, though failing"


@dataclass(frozen=True)
class Selection:
    """The user's say in who counts."""

    exclude: Collection[str] = ()
    """Labels, such as L3."""
    screening: bool = True


class Panel:
    def __init__(
        self, design: Design, listeners: Sequence[Listener], scores: Scores, selection: Selection
    ) -> None:
        self._design, self._listeners, self._selection = design, listeners, selection
        self.labels = {listener.number: listener.label for listener in listeners}
        if unknown := sorted(set(selection.exclude) - set(self.labels.values())):
            raise VoicewrightError(
                f"no listener is labelled {unknown[0]!r}. The results list the labels, such as L1."
            )
        self._screen = screen = screen_for(design.kind, design.systems)
        self._measures = {n: screen.of(own) if screen else None for n, own in by_listener(scores).items()}
        self.verdicts = {listener.number: self._verdict(listener) for listener in listeners}
        self.kept = {number for number, verdict in self.verdicts.items() if verdict.startswith(KEPT)}

    def headcount(self, answers: Sequence[Answer]) -> str:
        left_out = [label for number, label in self.labels.items() if number not in self.kept]
        latest = max(answer.time for answer in answers)[:10]
        count = (
            f"Listeners: {len(self.labels)}. Answers: {len(answers):,}{latest and f', the last on {latest}'}."
        )
        return f"{count} Excluded: {', '.join(left_out) or 'nobody'}."

    def table(self, answers: Sequence[Answer]) -> Table:
        screen, rests = self._screen, self._design.rules.sittings > 1
        columns = {"listener": "", "name": "", "verdict": "", "answered": "d", "of": "d"}
        columns |= {screen.measure: ".3f" if screen.measure == "chi-square" else ".1f"} if screen else {}
        columns |= {"days between sittings": ".1f"} if rests else {}
        trials = len(trials_of(self._design, 0))
        rows: list[list[Cell]] = []
        for listener in self._listeners:
            number = listener.number
            own = [answer for answer in answers if answer.listener == number]
            extras = [self._measures[number]] * bool(screen) + [_days_between(own)] * rests
            rows.append([listener.label, listener.name, self.verdicts[number], len(own), trials, *extras])
        note = (
            f"Screening fails a listener who {screen.rule}."
            if screen
            else "This test has nothing to screen by."
        )
        return Table(name="listeners", title="Listeners", columns=columns, rows=rows, note=note)

    def _verdict(self, listener: Listener) -> str:
        measure = self._measures[listener.number]
        if listener.label in self._selection.exclude:
            return BY_REQUEST
        if not self._screen:
            return KEPT
        if measure is None:
            return UNSCREENED
        if not self._screen.fails(measure):
            return KEPT
        return EXCLUDED if self._selection.screening else KEPT_REGARDLESS


def _days_between(own: Sequence[Answer]) -> float | None:
    first, second = (
        [datetime.fromisoformat(a.time) for a in own if a.time and a.trial.sitting == sitting]
        for sitting in (1, 2)
    )
    return (min(second) - max(first)) / timedelta(days=1) if first and second else None
