"""Inventories: for each engine, the sound that it speaks with."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar

from ..configs.digests import Input
from ..configs.sections.base import Table
from ..runtime.voicefile.archive import Section
from .cache.results import corpus_of
from .cache.store import Key, Result, Store, fault_of
from .execution.jobs import Job
from .execution.tasks import BuildTask, CorpusTask
from .inputs.priors import read_prior
from .prosody import MeasurePerturbation
from .selection import LearningTask, SelectPhones


class ModelsTask(LearningTask):
    """An engine's slow learning, which stays pinned."""

    may_fail = True

    def plan(self) -> Job:
        settings = self.settings.of_engine(self.stage.removesuffix("-models"))
        return self.learning_job({"settings": settings}, settings)


class InventoryTask(CorpusTask):
    """Runs after any change, so it must be quick. Its stage has the engine's name."""

    models: ClassVar[type[LearningTask] | None] = None
    may_fail = True

    def requires(self) -> list[BuildTask]:
        return [self.need(kind) for kind in (SelectPhones, self.models) if kind]

    def plan(self) -> Job:
        selection, settings = self.key(SelectPhones), self.settings.of_engine(self.stage)
        models = self.key(self.models) if self.models else None
        recipe = {"takes": selection, "models": models, "settings": settings}
        return self.job(recipe, selection, settings, models)


class TrainUnitModels(ModelsTask):
    """Learn to predict each unit's spectrum, for the target cost."""

    stage = "units-models"

    def plan(self) -> Job:
        settings, prior = self.settings.of_engine("units"), self.build.sources.priors.get("units")
        return self.learning_job({"settings": settings, "prior": prior and prior.digest}, settings, prior)

    @staticmethod
    def make(store: Store, selection: Key, settings: Any, file: Input | None) -> Result:
        from ..pipeline.inventories import units

        prior = read_prior(file, "units", units.open_prior)
        return {"models": units.calibrate(store.load(selection, corpus_of), settings, prior)}


class CutUnits(InventoryTask):
    """Keep every usable half phone, for unit selection."""

    stage, models = "units", TrainUnitModels

    @staticmethod
    def make(store: Store, *inputs: Any) -> Result:
        from ..pipeline.inventories import units

        return _inventory(units.build, store, *inputs)


class CutDiphones(InventoryTask):
    """Cut the best of each diphone, and split it into LPC filters and residual (Vural 2003, section 3.8)."""

    stage = "diphone"

    @staticmethod
    def make(store: Store, *inputs: Any) -> Result:
        from ..pipeline.inventories import diphone

        return _inventory(diphone.build, store, *inputs)


class FitLpc(InventoryTask):
    """Keep the diphones' LPC filters, with their voicing in place of the residual (Chowdhury 1998, 5.4)."""

    stage, priority = "lpc", 2

    def requires(self) -> list[BuildTask]:
        """Straight after the diphones, it finds them still cut in the worker's memory."""
        return [self.need(CutDiphones if "diphone" in self.build.order.engines else SelectPhones)]

    @staticmethod
    def make(store: Store, *inputs: Any) -> Result:
        from ..pipeline.inventories import lpc

        return _inventory(lpc.build, store, *inputs)


class CutPartnemes(InventoryTask):
    """Cut consonants, transitions and one period of each vowel, all at one pitch (Chowdhury 2006, 2.5)."""

    stage, models = "esnola", MeasurePerturbation

    @staticmethod
    def make(store: Store, *inputs: Any) -> Result:
        from ..pipeline.inventories import esnola

        return _inventory(esnola.build, store, *inputs)


class CutSyllables(InventoryTask):
    """Cut the best of each syllable (Goel 2012, chapter 3)."""

    stage = "syllable"

    @staticmethod
    def make(store: Store, *inputs: Any) -> Result:
        from ..pipeline.inventories import syllable

        return _inventory(syllable.build, store, *inputs)


class FitFormants(ModelsTask):
    """Fit each phone's poles and zeros to the speaker's spectra (Kulkarni 1992, chapter 4)."""

    stage = "formant-models"

    @staticmethod
    def make(store: Store, selection: Key, settings: Any) -> Result:
        from ..pipeline.inventories import formant

        return {"models": formant.calibrate(store.load(selection, corpus_of), settings)}


class TabulateFormants(InventoryTask):
    """Lay the fitted phones out for the formant engine."""

    stage, models = "formant", FitFormants

    @staticmethod
    def make(store: Store, *inputs: Any) -> Result:
        from ..pipeline.inventories import formant

        return _inventory(formant.build, store, *inputs)


INVENTORIES = {kind.stage: kind for kind in InventoryTask.__subclasses__()}


def _inventory(
    build: Callable[..., Section], store: Store, selection: Key, settings: Table, models: Key | None
) -> Result:
    learnt = store.read(models) if models else {"models": Section()}
    if fault_of(learnt):
        return learnt
    (section,) = learnt.values()
    return {"inventory": build(store.load(selection, corpus_of), settings, section)}
