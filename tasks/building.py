"""One build from start to finish: plan, run, publish."""

from __future__ import annotations

import errno
import json
import os
import warnings
from collections.abc import Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TextIO

from ..configs.errors import VoicewrightError, VoicewrightWarning
from ..configs.installation import not_installed
from ..configs.sections.text import TextSettings
from ..configs.settings import load_settings
from ..runtime.formats.files import replacing
from .cleaning import drop_partials
from .graph import CorpusGraph
from .ledger import Ledger
from .locks import exclusive, sharing
from .order import Order
from .plan import Plan, plan, read_corpora
from .progress import Progress, Tally
from .publishing import VOICE, Output, Publisher
from .store import DamagedResult, Key, Store
from .summary import Findings, account
from .work import Staffing, Stage, Work

ATTEMPTS = 3
"""A damaged result shows only when it is read. The build then sweeps the store, and plans again."""
DEFAULT_WORKERS_AT_MOST = 4
"""Each takes a few hundred megabytes, and the corpus-wide stages cannot use more."""
LABEL_ENDINGS = ("TextGrid", "lab")

StrPath = str | os.PathLike[str]


def build(
    corpus: StrPath,
    *,
    lang: str,
    out: StrPath,
    config: StrPath | None = None,
    engines: Sequence[str] = (),
    lexicon: StrPath | None = None,
    phone_table: StrPath | None = None,
    spellings: StrPath | None = None,
    workers: int | None = None,
    recalibrate: bool = False,
    scheduler: str | None = None,
    dry_run: bool = False,
    progress: TextIO | None = None,
) -> dict[str, Any]:
    """Build a voice in `out`, redoing only what has changed, and return the content of its build.json.

    The arguments are those of `voicewright build`. Progress is written to `progress`, such as `sys.stderr`.
    A dry run writes nothing, and returns only `analysed`, `stages` and `wall_seconds`.
    Raises VoicewrightError if the input is at fault.
    """
    if not find_spec("luigi"):
        raise not_installed("luigi")
    if workers is not None and workers < 1:
        raise VoicewrightError(f"a build needs at least one worker, not {workers}.")
    settings = load_settings(Path(config) if config else None)
    settings = settings.overridden(
        TextSettings, lexicon=lexicon, phone_table=phone_table, spellings=spellings
    )
    names = engines.split(",") if isinstance(engines, str) else list(engines or ())
    order = Order(Path(corpus), lang, Path(out).absolute(), settings, names, recalibrate)
    staffing = Staffing(0 if dry_run else workers or _default_workers(), scheduler)
    try:
        return _Build(order, staffing, Progress(progress)).run()
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        raise VoicewrightError(
            f"{out}: cannot be written ({error.strerror}). Free some space, as `voicewright clean` does, "
            "and run the build again: it resumes where it stopped."
        ) from error


def _default_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, DEFAULT_WORKERS_AT_MOST)


class _Build:
    def __init__(self, order: Order, staffing: Staffing, progress: Progress) -> None:
        self._order, self._staffing, self._progress = order, staffing, progress
        self._store = Store(order.out, read_only=not staffing.workers)

    def run(self) -> dict[str, Any]:
        manifests = read_corpora(self._order)
        with self._admission():
            before = Ledger.of(self._order.out)
            tallies: dict[str, Tally] = {}
            for _ in range(ATTEMPTS):
                with closing(Work(self._store, self._staffing, self._progress, before.ingredients)) as work:
                    work.tallies = tallies
                    try:
                        return self._attempt(work, plan(work, self._order, manifests, before), before)
                    except DamagedResult as damage:
                        self._progress.say(f"the cached result {damage} is damaged, and will be made again")
                self._store.sweep()
        raise VoicewrightError(f"{self._store.root}: results keep being damaged or removed. Check that disk.")

    def _attempt(self, work: Work, planned: Plan, before: Ledger) -> dict[str, Any]:
        if work.dry:
            planned.voice.report({} if work.tallies else Findings(work, planned, before).summary, {})
            return account(work)
        work.wait_for_all()
        findings = Findings(work, planned, before)
        report = planned.voice.report(findings.summary, account(work))
        with self._right_to_publish():
            self._publish(work, planned, report)
            summary = findings.summary | account(work)
            self._write_summary(summary)
            corpora = {role: graph.record for role, graph in planned.corpora.items()}
            kept = (sorted(work.keys), work.ingredients, corpora, planned.corpus.selection.key())
            Ledger(*kept, findings.snapshot, findings.comparison).save(self._order.out)
            drop_partials(self._order.out)
        for message in dict.fromkeys([*summary["notes"], *work.warnings]):
            _warn(message)
        return summary

    def _publish(self, work: Work, planned: Plan, report: Stage) -> None:
        """The voice and labels go out while the report is still being made."""
        publisher, voice = Publisher(self._order.out, _warn), planned.voice.voice.key()
        publisher.publish("", {VOICE: Output(voice, partial(self._store.blocks, voice))})
        publisher.publish("labels", self._labels(planned.corpus))
        work.wait(report)
        files = {name: [data.tobytes()] for name, data in work.result(report)["files"].arrays.items()}
        publisher.publish("report", {name: Output(report.key(), data.copy) for name, data in files.items()})
        if (self._order.out / "listening").is_dir():
            from ..reports.qa.sections.listening import refresh

            refresh(self._order.out)

    def _write_summary(self, summary: dict[str, Any]) -> None:
        text = json.dumps(summary, indent=1, ensure_ascii=False)
        with replacing(self._order.out / "build.json") as file:
            file.write(f"{text}\n".encode(errors="backslashreplace"))

    def _labels(self, corpus: CorpusGraph) -> dict[str, Output]:
        def read(key: Key, ending: str) -> list[bytes]:
            return [self._store.read(key)["labels"].meta[ending].encode()]

        keys = {take.id: corpus.alignments.key(take.id) for take in corpus.roster.takes}
        return {
            f"{take}.{ending}": Output(key, partial(read, key, ending))
            for take, key in keys.items()
            for ending in LABEL_ENDINGS
        }

    def _admission(self) -> AbstractContextManager[None]:
        """A build has OUT to itself, unless a central scheduler shares its work out."""
        if not self._staffing.workers:
            return nullcontext()
        self._store.root.mkdir(parents=True, exist_ok=True)
        return (sharing if self._staffing.scheduler else exclusive)(self._order.out, self._progress.say)

    def _right_to_publish(self) -> AbstractContextManager[None]:
        return exclusive(self._order.out, self._progress.say) if self._staffing.scheduler else nullcontext()


def _warn(message: str) -> None:
    warnings.warn(message, VoicewrightWarning, stacklevel=2)
