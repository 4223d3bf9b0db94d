"""Analysis: pitch and amplitude normalisation, then epochs and pitchmarks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..configs.digests import digest
from ..configs.sections.analysis import AnalysisSettings
from ..configs.sections.calibration import CalibrationSettings
from ..corpora import Take
from ..corpora.audio.clips import Clip
from ..pipeline.quality.roster import Roster
from ..pipeline.records import Analysis, Speaker
from ..runtime.voicefile.archive import Section
from .cache.pins import Pins
from .cache.results import sections, speaker_of
from .cache.store import Key, Result, Store, fault_of
from .execution.jobs import Job
from .execution.tasks import URGENT, BuildTask, CorpusTask, TakesTask, remembered
from .ingestion import CheckCorpus

SPEAKER_SAMPLE = 40
"""Takes from which the pitch range is found. Its quartiles are steady well before that many."""


class CheckedTask(CorpusTask):
    """A link that works on the takes which passed the checks."""

    @remembered
    def roster(self) -> Roster:
        return self.need(CheckCorpus).roster()

    def pinned(self, job: Job, corpus: object) -> Job:
        """A job that learns from the whole corpus stays as it was until enough of that has changed."""
        return self.need(CalibrateSpeaker).pins().hold(job, corpus)


class CheckedTakesTask(CheckedTask, TakesTask):
    def takes(self) -> Iterable[Take]:
        return self.roster().takes.values()


class CalibrateSpeaker(CheckedTask):
    """Find the speaker's sample rate, pitch range and polarity."""

    stage = "speaker"

    def requires(self) -> list[BuildTask]:
        """Both corpora are checked before either is analysed."""
        return [self.need(CheckCorpus, second=bool(role)) for role in self.build.order.corpora]

    @remembered
    def pins(self) -> Pins:
        build, roster = self.build, self.roster()
        heard = [
            digest(roster.fingerprints[take]._replace(audio=roster.sounds[take])) for take in roster.takes
        ]
        before = build.before.corpora.get(self.role, {}).get("calibration", {})
        limit = self.settings[CalibrationSettings].renew_after
        pins = Pins(build.store, before, heard, limit=limit, renew=build.order.recalibrate)
        if pins.renewed_because:
            build.progress.say(f"recalibrating, because {pins.renewed_because}")
        return pins

    def plan(self) -> Job:
        roster, settings = self.roster(), self.settings[AnalysisSettings]
        ids, size = list(roster.takes), min(SPEAKER_SAMPLE, len(roster.takes))
        sample = [ids[n * len(ids) // size] for n in range(size)]
        job = self.job({"settings": settings}, [roster.clips[take] for take in sample], settings)
        return self.pinned(job, [roster.sounds[take] for take in sample])

    @staticmethod
    def make(store: Store, clips: Sequence[Clip], settings: AnalysisSettings) -> Result:
        from ..pipeline.analysis.calibration import calibrate_speaker

        return sections(calibrate_speaker((clip.read() for clip in clips), settings))


class AnalysisTask(CheckedTakesTask):
    @property
    def priority(self) -> int:
        """The aligner learns from the first shards, while the rest are still being analysed."""
        return int(URGENT + self.build.shards - self.shard)


class NormaliseTakes(AnalysisTask):
    """Bring each take to the voice's rate and level, and track its pitch within the speaker's range."""

    stage = "analyse"

    def requires(self) -> BuildTask:
        return self.need(CalibrateSpeaker)

    @remembered
    def speaker(self) -> object:
        """By content, so that a new calibration which finds the same redoes nothing."""
        speaker = self.finding(CalibrateSpeaker, Speaker)
        return digest(vars(speaker)) if speaker else self.key(CalibrateSpeaker)

    def plan_take(self, take: Take) -> Job:
        roster, settings = self.roster(), self.settings[AnalysisSettings]
        recipe = {"recordings": roster.sounds[take.id], "speaker": self.speaker(), "settings": settings}
        return self.job(recipe, roster.clips[take.id], self.key(CalibrateSpeaker), settings)

    @staticmethod
    def make(store: Store, clip: Clip, speaker: Key, settings: AnalysisSettings) -> Result:
        from ..pipeline.analysis.take import normalise_take

        analysis, contact = normalise_take(clip.read(), store.load(speaker, speaker_of), settings)
        laryngograph = Section(arrays={} if contact is None else {"contact": contact})
        return {"analysis": analysis.to_section(), "laryngograph": laryngograph}


class MarkEpochs(AnalysisTask):
    """Find each glottal closure, and fill the unvoiced stretches with pitchmarks (Chowdhury 2006, 2.4)."""

    stage = "epochs"

    def requires(self) -> BuildTask:
        return self.need(NormaliseTakes)

    def plan_take(self, take: Take) -> Job:
        source, settings = self.key(NormaliseTakes, take.id), self.settings[AnalysisSettings]
        return self.job({"recordings": source}, source, self.key(CalibrateSpeaker), settings)

    @staticmethod
    def make(store: Store, source: Key, speaker: Key, settings: AnalysisSettings) -> Result:
        from ..pipeline.analysis.take import mark_epochs

        if fault_of(normalised := store.read(source)):
            return normalised
        analysis = Analysis.from_section(normalised["analysis"])
        contact = normalised["laryngograph"].arrays.get("contact")
        epochs = mark_epochs(analysis, contact, store.load(speaker, speaker_of), settings)
        return {"epochs": epochs.to_section(), "source": Section({"key": source})}
