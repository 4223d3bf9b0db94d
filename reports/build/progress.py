"""Tells the user what runs, why, and how far it has got, and keeps the account of it for build.json."""

from __future__ import annotations

import json
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TextIO

from ...pipeline.quality.checks import Problem
from ...pipeline.quality.checks.folding import IN_BUILD_JSON, MOST_LINES_IN_BUILD, folded

UPDATE_INTERVAL = 10.0
"""Seconds between lines about a stage that is under way, where the stream is a log and not a terminal.

The wait then doubles, so that a slow machine prints only a few more lines."""
QUICK = 2.0
"""CPU seconds. In a rebuild a quicker stage has only the line that says why it runs."""
NAMED_AT_MOST = 10
"""Takes that a line names before it only counts them."""
ADVICE = ("word", "phones", "diphones")
"""Kinds of problem that every corpus has some of, so that a build only counts them."""


@dataclass
class Outcome:
    """What running some jobs of one stage did."""

    stage: str
    takes: list[str] = field(default_factory=list)
    """One for each job that ran, and empty for a corpus-wide job."""
    cpu_seconds: float = 0.0
    warnings: list[str] = field(default_factory=list)


@dataclass
class Tally:
    """One stage's share of a run."""

    why: str
    planned: Sequence[str] = ()
    """The takes to do, or one empty id for a corpus-wide stage."""
    left: int = 0
    done: list[str] = field(default_factory=list)
    cpu_seconds: float = 0.0


class Progress:
    def __init__(self, stream: TextIO | None) -> None:
        self._stream, self._lock = stream, threading.RLock()
        self._live = stream is not None and stream.isatty()
        self._started = self._updated = time.monotonic()
        self._journal: Path | None = None
        self._outcomes: list[tuple[str, Outcome]] = []
        self.tallies: dict[str, Tally] = {}
        self.explains = False
        """Whether to say why each stage runs. In a first build they all do, for the one reason."""
        self.lists = False
        """Whether stages are only planned, so that no line will say that they are done."""

    def share(self, journal: Path) -> None:
        """Keep the outcomes in a file, for tasks that run in processes of their own."""
        self._journal = journal

    def say(self, line: str) -> None:
        self._write(f"{line}\n")

    def planned(self, stage: str, takes: Sequence[str], why: str) -> None:
        self.tallies[stage] = Tally(why, takes, len(takes))
        if self.explains:
            self.say(f"{stage}: {f'{count(takes)}, ' if any(takes) else ''}because {why}")
        elif self.lists:
            self.say(f"{stage}: {count(takes)}" if any(takes) else stage)

    def checked(self, problems: Sequence[Problem]) -> None:
        kept = [problem for problem in problems if not problem.excludes]
        shown = [problem.message for problem in kept if problem.kind not in ADVICE]
        for line in folded(shown, IN_BUILD_JSON, most_lines=MOST_LINES_IN_BUILD):
            self.say(f"check: {line}")
        if more := len(kept) - len(shown):
            self.say(
                f"check: {more}{' more' if shown else ''} worth a look, which `voicewright check` lists."
            )

    def advanced(self, outcome: Outcome, jobs: int) -> None:
        with self._lock:
            tally, now = self.tallies.get(outcome.stage, Tally("it was missing")), time.monotonic()
            tally.left -= jobs
            tally.cpu_seconds += outcome.cpu_seconds
            self._record(tally.why, outcome)
            line = f"[{now - self._started:5.1f} s] {outcome.stage}"
            if tally.left <= 0:
                if not self.explains or tally.cpu_seconds >= QUICK:
                    self.say(f"{line} done in {tally.cpu_seconds:.1f} CPU s")
            elif self._live or now - self._updated > max(UPDATE_INTERVAL, self._updated - self._started):
                self._updated, done = now, len(tally.planned) - tally.left
                self._write(f"{line} {done} of {len(tally.planned)}" + ("" if self._live else "\n"))

    @property
    def warnings(self) -> list[str]:
        return [warning for _, outcome in self._recorded() for warning in outcome.warnings]

    def account(self, *, dry: bool = False) -> dict[str, Any]:
        """What this run did, or in a dry run what it would do."""
        tallies = {
            name: Tally(t.why, done=list(t.planned) if dry else []) for name, t in self.tallies.items()
        }
        for why, outcome in self._recorded():
            tally = tallies.setdefault(outcome.stage, Tally(why))
            tally.done += outcome.takes
            tally.cpu_seconds += outcome.cpu_seconds
        stages = [
            {
                "stage": name,
                "why": tally.why,
                "takes": len(set(tally.done)) if any(tally.done) else None,
                "cpu_seconds": round(tally.cpu_seconds, 2),
            }
            for name, tally in tallies.items()
        ]
        analysed = sorted(set(tallies.get("analyse", Tally("")).done))
        elapsed = round(time.monotonic() - self._started, 2)
        return {"analysed": analysed, "stages": stages, "wall_seconds": elapsed}

    def _record(self, why: str, outcome: Outcome) -> None:
        self._outcomes.append((why, outcome))
        if self._journal:
            with self._journal.open("ab", buffering=0) as file:
                file.write(f"{json.dumps([why, vars(outcome)])}\n".encode())

    def _recorded(self) -> list[tuple[str, Outcome]]:
        if not self._journal or not self._journal.exists():
            return self._outcomes
        lines = self._journal.read_text(encoding="utf-8").splitlines()
        return [(why, Outcome(**outcome)) for why, outcome in map(json.loads, lines)]

    def _write(self, text: str) -> None:
        if self._stream:
            printable = "".join(c if c >= " " or c == "\n" else " " for c in text)
            with self._lock:
                self._stream.write(f"\r\x1b[K{printable}" if self._live else printable)
                self._stream.flush()


def count(ids: Sequence[str]) -> str:
    """Such as "2 takes (a0001, a0007)"."""
    names = f" ({', '.join(sorted(ids))})" if 0 < len(ids) <= NAMED_AT_MOST else ""
    return f"{len(ids)} take{'' if len(ids) == 1 else 's'}{names}"
