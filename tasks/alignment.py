"""Alignment: placing each take's phones in time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ..configs.sections.alignment import AlignmentSettings
from ..corpora import Take
from ..pipeline.records import OnDemand
from ..pipeline.transcripts import place_transcript
from ..pipeline.transcripts.label_files import label_files
from ..runtime.quantities import Seconds
from ..runtime.voicefile.archive import Section
from .analysis import MarkEpochs
from .cache.results import Phones, analysis_of, files_result, phoneset_of, sections
from .cache.store import Key, Result, Store
from .execution.jobs import Job
from .execution.state import SHARDS
from .execution.tasks import URGENT, BuildTask, group_of, remembered
from .ingestion import TranscribeTakes, transcript_of
from .language import CompileLanguage, Remarks
from .restoration import FindSittings
from .speaker import CalibrateSpeaker, CheckedTakesTask, CheckedTask

if TYPE_CHECKING:
    from ..pipeline.alignment import Aligner


class TrainAligner(CheckedTask):
    """Train the speaker's HMMs from a flat start."""

    stage, priority = "aligner", URGENT + SHARDS + 1

    def requires(self) -> BuildTask:
        return self.need(FindSittings)

    def run(self) -> Iterator[Sequence[BuildTask]]:
        """Which analyses it needs is known only when the takes' speech has been timed."""
        if not self.complete():
            yield self.shards(MarkEpochs, self.training_takes())
            super().run()

    @remembered
    def training_takes(self) -> list[str]:
        """Those of the first shards. A diphone index names only part of its recording, so it misleads."""
        roster, budget = self.roster(), 60 * self.settings[AlignmentSettings].training_minutes
        whole = sorted((take.id for take in roster.takes.values() if not take.diphones), key=group_of)
        chosen: list[str] = []
        for _, group in groupby(whole, group_of):
            if sum(roster.facts[take].speech for take in chosen if take in roster.facts) < budget:
                chosen += group
        return sorted(chosen)

    def plan(self) -> Job:
        takes, settings = self.training_takes(), self.settings[AlignmentSettings]
        language, remarks = self.key(CompileLanguage), self.finding(CompileLanguage, Remarks)
        phoneset = remarks.digest if remarks else language
        recipe = {
            "speaker": self.key(CalibrateSpeaker),
            "phone set": (phoneset, bool(takes)),
            "settings": settings,
        }
        keys = [(self.key(MarkEpochs, take), self.key(TranscribeTakes, take)) for take in takes]
        corpus = [(self.key(MarkEpochs, take), self.roster().wordings[take]) for take in takes]
        return self.pinned(self.job(recipe, keys, language, settings), corpus)

    @staticmethod
    def make(
        store: Store, takes: Sequence[tuple[Key, Key]], language: Key, settings: AlignmentSettings
    ) -> Result:
        """Each of `takes` is an analysis and a transcript. With none, no aligner is trained."""
        from ..pipeline.alignment import Transcribed, train

        def read(keys: tuple[Key, Key]) -> Transcribed:
            return Transcribed(analysis_of(store, keys[0]), transcript_of(store, keys[1]).words)

        phoneset, analysed = (
            phoneset_of(store, language),
            [keys for keys in takes if not store.fault(keys[0])],
        )
        trained = {"aligner": train(OnDemand(read, analysed), phoneset, settings)} if analysed else {}
        return trained | sections(Phones.of(phoneset))


class AlignTakes(CheckedTakesTask):
    """Find or keep each take's phone times, and write them as label files."""

    stage = "align"

    def requires(self) -> list[BuildTask]:
        return [self.need(TrainAligner), self.need(MarkEpochs)]

    def plan_take(self, take: Take) -> Job:
        roster, epochs, aligner = self.roster(), self.key(MarkEpochs, take.id), self.key(TrainAligner)
        start, transcript = take.span[0] if take.span else 0.0, self.key(TranscribeTakes, take.id)
        recipe = {
            "recordings": (epochs, start),
            "words or labels": roster.wordings[take.id],
            "aligner": aligner,
        }
        return self.job(recipe, aligner, epochs, transcript, start, roster.sounds[take.id])

    @staticmethod
    def make(store: Store, aligner: Key, epochs: Key, words: Key, start: Seconds, sound: str) -> Result:
        """`start` is where the take begins in its file, and `sound` is its digest."""
        if store.fault(epochs):
            return store.read(epochs)
        analysis, transcript = analysis_of(store, epochs), transcript_of(store, words)
        alignment = place_transcript(transcript, analysis, store.load(aligner, _aligner_of), start=start)
        labels = label_files(transcript, alignment, analysis, start=start, stamp=sound)
        targets = Section({"diphones": transcript.targets})
        return {"alignment": alignment.to_section(), "targets": targets, **files_result(labels)}


def _aligner_of(store: Store, key: Key) -> Aligner | None:
    from ..pipeline.alignment import Aligner

    result = store.read(key)
    return Aligner(result["aligner"], phoneset_of(store, key)) if "aligner" in result else None
