"""The end of the build's graph, from the aligned corpus to the voice and its report."""

from __future__ import annotations

import re
from typing import Any

from ..configs.errors import VoicewrightError
from ..configs.sections.prosody import ProsodySettings
from ..configs.sections.voice import VoiceSettings
from .digests import source_of, version_of
from .graph import CorpusGraph
from .order import Order
from .stages import voice
from .steps import Job
from .work import Stage

CALIBRATE = re.compile(r"^(def calibrate\(|from .* import .*\bcalibrate\b)", re.MULTILINE)
"""How an inventory's source shows that it has a slow part."""


class VoiceGraph:
    """Plans, and so starts, prosody, each engine's inventory and the voice file."""

    def __init__(self, order: Order, corpus: CorpusGraph, lender: CorpusGraph | None) -> None:
        """`lender` is a second corpus, from which to learn prosody."""
        self._work, self._order, self._corpus, self._lender = corpus.work, order, corpus, lender
        self.prosody = self._borrow_prosody(lender) if lender else self._train_prosody(corpus)
        self._inventories = {engine: self._cut_inventory(engine) for engine in order.engines}
        self._perturbation = self._measure_perturbation()
        corpus.exclude_unaligned()
        self.engines = self._engines_that_worked()
        self.voice = self._package()

    def report(self, findings: dict[str, Any], account: dict[str, Any]) -> Stage:
        """Both are parts of build.json, but only the findings are the same from run to run."""
        doubtful = {take["id"] for name in ("suspects", "excluded") for take in findings.get(name, ())}
        takes = self._corpus.roster.manifest.takes
        findings = findings | {"texts": {take.id: take.text for take in takes if take.id in doubtful}}
        recipe = {"voice": self.voice.key(), "findings": findings, "version": version_of("reports.qa")}
        job = Job(
            "report",
            recipe,
            voice.report,
            (self.voice.key(), self._corpus.selection.key(), findings | account),
        )
        return self._work.once(job, self.voice)

    def _train_prosody(self, corpus: CorpusGraph) -> Stage:
        language, settings = corpus.survey.language.key(), self._order.settings[ProsodySettings]
        recipe = {
            "aligner": corpus.aligner.key(),
            "language": language,
            "settings": settings,
            "version": version_of("pipeline.prosody"),
        }
        return corpus.learn(
            Job("prosody", recipe, voice.train_prosody, (corpus.selection.key(), language, settings))
        )

    def _borrow_prosody(self, lender: CorpusGraph) -> Stage:
        lent, speaker = self._train_prosody(lender), self._corpus.speaker.key()
        recipe = {"models": lent.key(), "speaker": speaker}
        return self._work.once(Job("prosody", recipe, voice.borrow_prosody, (lent.key(), speaker)), lent)

    def _measure_perturbation(self) -> Stage:
        corpus = self._corpus
        recipe = {"aligner": corpus.aligner.key(), "version": version_of("pipeline.prosody.perturbation")}
        return corpus.learn(
            Job("perturbation", recipe, voice.measure_perturbation, (corpus.selection.key(),))
        )

    def _cut_inventory(self, engine: str) -> Stage:
        selection, settings = self._corpus.selection, self._order.settings.of_engine(engine)
        module = f"pipeline.inventories.{engine}"
        own = {"settings": settings, "version": version_of(module)}
        learnt = [self._calibrate(engine, own)] if CALIBRATE.search(source_of(module)) else []
        models = learnt[0].key() if learnt else None
        recipe = {"takes": selection.key(), "models": models, **own}
        job = Job(
            engine, recipe, voice.cut_inventory, (engine, selection.key(), settings, models), may_fail=True
        )
        return self._work.once(job, *self._corpus.ready, *learnt)

    def _calibrate(self, engine: str, own: dict[str, object]) -> Stage:
        corpus = self._corpus
        recipe = {"aligner": corpus.aligner.key(), **own}
        arguments = (engine, corpus.selection.key(), own["settings"])
        return corpus.learn(Job(f"{engine}-models", recipe, voice.calibrate_engine, arguments, may_fail=True))

    def _engines_that_worked(self) -> list[str]:
        """An engine that the corpus cannot supply is left out, unless the user asked for it."""
        self._work.wait(*self._inventories.values())
        causes = {engine: self._work.fault(stage) for engine, stage in self._inventories.items()}
        failures = {engine: f"the {engine} engine cannot be built: {c}" for engine, c in causes.items() if c}
        if len(failures) == len(causes) or failures.keys() & self._order.required_engines:
            raise VoicewrightError("\n".join(failures.values()))
        self._corpus.roster.notes += failures.values()
        return [engine for engine in causes if engine not in failures]

    def _package(self) -> Stage:
        corpus = self._corpus
        meta = {
            "name": self._order.settings[VoiceSettings].name,
            "engines": self.engines,
            "default_engine": self._default_engine(),
            "credit": self._credit(),
        }
        stages = {
            "language": corpus.survey.language,
            "prosody": self.prosody,
            "perturbation": self._perturbation,
        }
        stages |= {engine: self._inventories[engine] for engine in self.engines}
        parts = {name: stage.key() for name, stage in stages.items()}
        recipe = {"parts": (parts, corpus.selection.key()), "description": meta}
        job = Job("package", recipe, voice.package, (meta, parts, corpus.selection.key()))
        return self._work.once(job, corpus.selection, *stages.values())

    def _default_engine(self) -> str:
        manifest = self._corpus.roster.manifest
        suited = "syllable" if manifest.layout == "units" else "diphone" if manifest.carriers else "units"
        chosen = self._order.settings[VoiceSettings].default_engine
        return next(engine for engine in (chosen, suited, *self.engines) if engine in self.engines)

    def _credit(self) -> str:
        own = self._corpus.roster.manifest.credit
        lent = self._lender.roster.manifest.credit if self._lender else ""
        return f"{own}\n\nProsody was learnt from other recordings:\n{lent}".strip() if lent else own
