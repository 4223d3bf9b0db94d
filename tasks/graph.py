"""The middle of the build's graph, from a surveyed corpus to its aligned and selected phones."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from ..configs.sections.alignment import AlignmentSettings
from ..configs.sections.analysis import AnalysisSettings
from ..configs.sections.calibration import CalibrationSettings
from ..configs.sections.voice import VoiceSettings
from ..configs.settings import Settings
from ..corpora import Take
from ..runtime.quantities import Seconds
from .digests import digest, version_of
from .pins import Pins
from .results import Entry
from .stages import alignment, audio, selection
from .steps import Job, shard_of
from .survey import Survey
from .work import URGENT, Stage, Work

SPEAKER_SAMPLE = 40
"""Takes from which the pitch range is found. Its quartiles are steady well before that many."""


class CorpusGraph:
    """Plans, and so starts, every stage up to the selection of usable phones."""

    def __init__(
        self, work: Work, settings: Settings, survey: Survey, calibration: Mapping[str, Any], *, renew: bool
    ) -> None:
        """`calibration` is the last build's, which `renew` sets aside."""
        self.work, self._settings, self.survey, self.roster = work, settings, survey, survey.roster
        self._takes = survey.roster.takes
        self.pins = self._pins(calibration, renew)
        self.speaker = self._calibrate_speaker()
        self._speaker_digest = self._content(self.speaker, "speaker")
        self.analyses = work.each(map(self._analyse, self._takes))
        self.aligner = self._train_aligner()
        self.alignments = work.each(map(self._align, self._takes), self.aligner, self.analyses)
        self._entries = [Entry(t.id, self.analyses.key(t.id), self.alignments.key(t.id)) for t in self._takes]
        self._classifier = self._fit_classifier()
        self._doubts = work.each(
            map(self._classify, self._entries), self._classifier, self.analyses, self.alignments
        )
        self.selection = self._select()

    @property
    def record(self) -> dict[str, Any]:
        """What the next build of this corpus needs to know."""
        return {"calibration": self.pins.record, "labelled": self.survey.labelled}

    @property
    def ready(self) -> tuple[Stage, ...]:
        """What a reader of the corpus waits for. Takes can go missing beneath a finished selection."""
        return (self.selection,) if self.selection.steps else (self.analyses, self.alignments)

    def learn(self, job: Job) -> Stage:
        """Add a pinned stage that learns from the selected corpus."""
        return self.work.once(self.pins.hold(job, self.selection.key()), *self.ready, priority=URGENT)

    def exclude_unaligned(self) -> None:
        """Wait for the selection, and list the takes that it could not use."""
        self.work.wait(self.selection)
        if selected := self.work.result(self.selection):
            for take, cause in selected["findings"].meta["faults"].items():
                self.roster.exclude(take, f"{self.roster.manifest.audio_place(self.roster[take])}: {cause}")

    def _pins(self, calibration: Mapping[str, Any], renew: bool) -> Pins:
        prints, sounds = self.roster.fingerprints, self.survey.sounds
        heard = [digest(prints[take.id]._replace(audio=sounds[take.id])) for take in self._takes]
        limit = self._settings[CalibrationSettings].renew_after
        pins = Pins(self.work, calibration, heard, limit=limit, renew=renew)
        if pins.renewed_because:
            self.work.progress.say(f"recalibrating, because {pins.renewed_because}")
        return pins

    def _calibrate_speaker(self) -> Stage:
        settings, size = self._settings[AnalysisSettings], min(SPEAKER_SAMPLE, len(self._takes))
        sample = [self._takes[n * len(self._takes) // size].id for n in range(size)]
        recipe = {"settings": settings, "version": version_of("pipeline.analysis")}
        job = Job(
            "speaker", recipe, audio.calibrate, ([self.roster.clips[take] for take in sample], settings)
        )
        return self.work.once(self.pins.hold(job, [self.survey.sounds[take] for take in sample]))

    def _analyse(self, take: Take) -> Job:
        settings = self._settings[AnalysisSettings]
        recipe = {
            "recordings": self.survey.sounds[take.id],
            "speaker": self._speaker_digest,
            "settings": settings,
            "version": version_of("pipeline.analysis"),
        }
        arguments = (self.roster.clips[take.id], self.speaker.key(), settings)
        return Job("analyse", recipe, audio.analyse, arguments, take.id, may_fail=True)

    def _train_aligner(self) -> Stage:
        survey, settings = self.survey, self._settings[AlignmentSettings]
        lessons = self._lessons(60 * settings.training_minutes)
        recipe = {
            "speaker": self.speaker.key(),
            "phone set": (self._content(survey.language, "phoneset"), bool(lessons)),
            "settings": settings,
            "version": version_of("pipeline.alignment"),
        }
        takes = [(self.analyses.key(take), survey.transcripts.key(take)) for take in lessons]
        job = Job("aligner", recipe, alignment.train, (takes, survey.language.key(), settings))
        job = self.pins.hold(job, [(self.analyses.key(take), survey.said[take]) for take in lessons])
        # Luigi lends a priority to all that a task needs, so later urgent stages make every analysis urgent.
        return self.work.once(job, self.analyses.for_takes(lessons), priority=URGENT + 1)

    def _lessons(self, budget: Seconds) -> list[str]:
        """The takes that the aligner may learn from: the first shards, so that it trains while others run.

        A diphone index names only a part of what each recording says, which would mislead it.
        """
        whole = [take.id for take in self._takes if not take.diphones]
        lessons: list[str] = []
        for _, shard in groupby(sorted(whole, key=shard_of), shard_of):
            if sum(self.survey.speech.get(take, 0.0) for take in lessons) < budget:
                lessons += shard
        return sorted(lessons)

    def _align(self, take: Take) -> Job:
        analysis, sound = self.analyses.key(take.id), self.survey.sounds[take.id]
        start = take.span[0] if take.span else 0.0
        recipe = {
            "recordings": (analysis, start),
            "words or labels": self.survey.said[take.id],
            "aligner": self.aligner.key(),
            "version": version_of("pipeline.transcripts"),
        }
        arguments = (self.aligner.key(), analysis, self.survey.transcripts.key(take.id), start, sound)
        return Job("align", recipe, alignment.align, arguments, take.id, may_fail=True)

    def _fit_classifier(self) -> Stage:
        recipe = {"aligner": self.aligner.key(), "version": version_of("pipeline.quality.classifier")}
        job = Job(
            "classifier",
            recipe,
            selection.fit_classifier,
            (self._entries, self.aligner.key(), self.speaker.key()),
            may_fail=True,
        )
        job = self.pins.hold(job, [entry.alignment for entry in self._entries])
        return self.work.once(job, self.aligner, self.analyses, self.alignments)

    def _classify(self, entry: Entry) -> Job:
        recipe = {"alignments": entry.alignment, "classifier": self._classifier.key()}
        return Job("classify", recipe, selection.classify, (entry, self._classifier.key()), entry.id)

    def _select(self) -> Stage:
        doubts = {entry.id: self._doubts.key(entry.id) for entry in self._entries}
        carriers, unwanted = self.roster.manifest.carriers, self._settings[VoiceSettings].exclude_units
        for take in sorted(
            {stretch.take for stretch in unwanted} - doubts.keys() - self.roster.excluded.keys()
        ):
            self.roster.notes.append(
                f"voice.exclude_units names {take!r}, which is not a take. Check the id."
            )
        recipe = {
            "takes": (self._entries, doubts, carriers),
            "excluded units": unwanted,
            "version": version_of("pipeline.quality.pruning", "pipeline.quality.suspects"),
        }
        arguments = (self._entries, doubts, self.aligner.key(), self.speaker.key(), carriers, unwanted)
        job = Job("select", recipe, selection.select, arguments)
        return self.work.once(job, self.aligner, self.analyses, self.alignments, self._doubts)

    def _content(self, stage: Stage, section: str) -> str:
        """A digest of one section of a result. A dry run, which may lack it, makes do with the key."""
        self.work.wait(stage)
        result = self.work.result(stage)
        return digest(result[section].meta) if result else stage.key()
