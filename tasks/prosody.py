"""Prosody: the CARTs for duration, accent and phrasing, and the statistics of intonation and perturbation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..configs.digests import Input
from ..configs.sections.prosody import ProsodySettings
from .cache.results import corpus_of, speaker_of
from .cache.store import Key, Result, Store
from .execution.jobs import Job
from .execution.tasks import BuildTask, CorpusTask
from .inputs.order import SECOND
from .inputs.priors import read_prior
from .language import CompileLanguage, language_of
from .selection import LearningTask
from .speaker import CalibrateSpeaker

if TYPE_CHECKING:
    from ..pipeline.prosody.training import Material

Inputs = tuple[Key, ProsodySettings, Input | None]
"""The language, the settings and the prior."""


class ProsodyTask(LearningTask):
    """A second corpus learns with the voice's own prosody settings."""

    def plan(self, *earlier: Key) -> Job:
        language, settings = self.key(CompileLanguage), self.build.order.settings[ProsodySettings]
        prior = self.build.sources.priors.get("prosody")
        recipe = {
            "language": language,
            "settings": settings,
            "prior": prior and prior.digest,
            "accents": earlier,
        }
        return self.learning_job(recipe, (language, settings, prior), *earlier)


class TrainDurationTree(ProsodyTask):
    """Learn each phone's and each pause's length from its context (Vural 2003, section 3.9.7)."""

    stage = "durations"

    @staticmethod
    def make(store: Store, selection: Key, inputs: Inputs) -> Result:
        from ..pipeline.prosody.training import train_durations

        return {"prosody": train_durations(_material(store, selection, inputs))}


class TrainAccentTree(ProsodyTask):
    """Learn which syllables are accented, and where phrases end (Vural 2003, sections 3.9.1 and 3.9.2)."""

    stage = "accents"

    @staticmethod
    def make(store: Store, selection: Key, inputs: Inputs) -> Result:
        from ..pipeline.prosody.training import train_accents

        return {"prosody": train_accents(_material(store, selection, inputs))}


class LearnIntonation(ProsodyTask):
    """Gather the statistics of every model of pitch, and choose among them (Chowdhury 2006, chapter 5)."""

    stage = "intonation"

    def requires(self) -> BuildTask:
        return self.need(TrainAccentTree)

    def plan(self, *earlier: Key) -> Job:
        return super().plan(self.key(TrainAccentTree))

    @staticmethod
    def make(store: Store, selection: Key, inputs: Inputs, accents: Key) -> Result:
        from ..pipeline.prosody.training import train_intonation

        material = _material(store, selection, inputs)
        return {"prosody": train_intonation(material, store.read(accents)["prosody"])}


class GatherProsody(CorpusTask):
    """Join the models into the voice's section. Those of a second corpus move to this speaker's pitch."""

    stage = "prosody"

    def requires(self) -> list[BuildTask]:
        return [*self._models(), self.need(CalibrateSpeaker)]

    def plan(self) -> Job:
        models, borrowed = (
            [task.key(type(task)) for task in self._models()],
            SECOND in self.build.order.corpora,
        )
        speaker = self.key(CalibrateSpeaker) if borrowed else None
        return self.job({"models": models, "speaker": speaker}, models, speaker)

    @staticmethod
    def make(store: Store, models: Sequence[Key], speaker: Key | None) -> Result:
        from ..pipeline.prosody.joining import borrow_prosody, join_prosody

        joined = join_prosody(*(store.read(key)["prosody"] for key in models))
        return {"prosody": borrow_prosody(joined, speaker_of(store, speaker)) if speaker else joined}

    def _models(self) -> list[ProsodyTask]:
        kinds: list[type[ProsodyTask]] = [TrainDurationTree, TrainAccentTree, LearnIntonation]
        return [self.need(kind, second=SECOND in self.build.order.corpora) for kind in kinds]


class MeasurePerturbation(LearningTask):
    """Measure each vowel's jitter, shimmer and complexity (Chowdhury 2006, chapter 6)."""

    stage = "perturbation"

    def plan(self) -> Job:
        return self.learning_job({})

    @staticmethod
    def make(store: Store, selection: Key) -> Result:
        from ..pipeline.prosody.perturbation import measure_perturbation

        return {"perturbation": measure_perturbation(store.load(selection, corpus_of))}


def _material(store: Store, selection: Key, inputs: Inputs) -> Material:
    from ..pipeline.prosody.prior import ProsodyPrior
    from ..pipeline.prosody.training import Material

    language, settings, file = inputs
    prior = read_prior(file, "prosody", ProsodyPrior.from_section)
    return Material.of(store.load(selection, corpus_of), store.load(language, language_of), settings, prior)
