"""Keeps what was learnt from the whole corpus, so that one new take does not redo all the others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...configs.digests import digest
from ..execution.jobs import Job
from .store import Store


class Pins:
    """A pinned job is named by the corpus that it first learnt from, and by today's settings and versions."""

    def __init__(
        self, store: Store, before: Mapping[str, Any], takes: Sequence[str], *, limit: float, renew: bool
    ) -> None:
        """`before` is the last build's `record`, and `takes` has a digest of each take's sound and text."""
        self._store, self._takes = store, sorted(takes)
        self._basis: list[str] = before.get("basis", self._takes)
        self._held: dict[str, dict[str, str]] = before.get("pins", {})
        self._pins: dict[str, dict[str, str]] = {}
        self.renewed_because = self._reason_to_renew(limit) if not renew else "it was asked for"
        if self.renewed_because:
            self._held, self._basis = {}, self._takes

    @property
    def changed_share(self) -> float:
        """Of the takes, how many the calibration has not heard, or heard and no longer has."""
        shared = (Counter(self._basis) & Counter(self._takes)).total()
        return 1 - shared / max(len(self._basis), len(self._takes), 1)

    @property
    def record(self) -> dict[str, Any]:
        return {"basis": self._basis, "pins": self._pins}

    def hold(self, job: Job, corpus: object) -> Job:
        """The job as pinned if that result still serves, or else as it would be in a clean build.

        `corpus` names all that it reads from the takes, which its recipe leaves out.
        """
        pin = self._held.get(job.stage)
        if not pin or not self._serves(_learning_from(job, pin["corpus"])):
            pin = {"corpus": digest(corpus)}
            if not self._pins:  # Every later pin is named by the first, so none of them will hold either.
                self._held, self._basis = {}, self._takes
        job = _learning_from(job, pin["corpus"])
        self._pins[job.stage] = {**pin, "key": job.key}
        return job

    def _serves(self, job: Job) -> bool:
        return self._store.has(job.key) and not (job.may_fail and self._store.fault(job.key))

    def _reason_to_renew(self, limit: float) -> str:
        if self.changed_share > limit:
            return f"{self.changed_share:.0%} of the takes have changed"
        if self.changed_share and not all(self._store.has(pin["key"]) for pin in self._held.values()):
            return "part of the pinned calibration is missing or damaged"
        return ""


def _learning_from(job: Job, corpus: str) -> Job:
    return replace(job, recipe={**job.recipe, "training takes": corpus})
