"""A task's work as plain records, which a worker process can run."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from ...configs.digests import InputChanged, digest
from ...configs.errors import VoicewrightError, VoicewrightWarning
from ...reports.build.progress import Outcome
from ..cache.store import Key, Result, Store, as_fault


@dataclass(frozen=True)
class Job:
    """Makes one result. Its key follows from the recipe, which must cover all that `make` reads."""

    stage: str
    recipe: Mapping[str, object]
    """Each ingredient, under the name by which the user is told that it changed."""
    make: Callable[..., Result]
    """Called with the store, then `arguments`."""
    arguments: tuple[object, ...]
    take: str = ""
    may_fail: bool = False
    """Whether bad input is recorded as the result, so that the build goes on."""

    @cached_property
    def key(self) -> Key:
        return f"{self.stage}/{digest(self.recipe)}"


def run_jobs(store: Store, jobs: Sequence[Job]) -> Outcome:
    """Make whichever of the results are missing."""
    started, takes = time.process_time(), []
    with noting() as notes:
        for job in jobs:
            if not store.has(job.key):
                store.write(job.key, _make(store, job))
                takes.append(job.take)
    return Outcome(jobs[0].stage, takes, time.process_time() - started, notes)


@contextmanager
def noting() -> Iterator[list[str]]:
    """Collect the warnings that are meant for the user. A library's own would only puzzle them."""
    notes: list[str] = []
    with warnings.catch_warnings(action="ignore"):
        warnings.simplefilter("always", VoicewrightWarning)
        warnings.showwarning = lambda message, *_, **__: notes.append(str(message))
        yield notes


def _make(store: Store, job: Job) -> Result:
    try:
        return job.make(store, *job.arguments)
    except VoicewrightError as error:
        if isinstance(error, InputChanged) or not job.may_fail:
            raise
        return as_fault(str(error))
    except Exception as error:
        error.add_note(f"in the {job.stage} stage" + (f", at take {job.take}" if job.take else ""))
        raise
