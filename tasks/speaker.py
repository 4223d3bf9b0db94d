"""The first calibration, of the speaker, which decides whether all the later ones stay pinned."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..configs.digests import digest
from ..configs.sections.analysis import AnalysisSettings
from ..configs.sections.calibration import CalibrationSettings
from ..configs.sections.restoration import RestorationSettings
from ..corpora import Take
from ..corpora.audio.clips import Clip
from ..pipeline.quality.roster import Roster
from .cache.pins import Pins
from .cache.results import sections
from .cache.store import Result, Store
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
        # The later pins are named by this one, and must not outlast a change in the sound that they heard.
        recipe = {"settings": (settings, self.settings[RestorationSettings].enabled)}
        job = self.job(recipe, [roster.clips[take] for take in sample], settings)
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
