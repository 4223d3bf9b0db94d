"""Selection: settling which takes, and which of their phones, the voice may use."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ..configs.sections.voice import Stretch, VoiceSettings
from ..corpora import Take
from ..corpora.audio.clips import Clip
from ..pipeline.quality.roster import Roster, nothing_usable
from ..pipeline.records import AlignedCorpus, Doubts, Treatment
from .alignment import AlignTakes, TrainAligner
from .analysis import MarkEpochs
from .cache.results import (
    Entry,
    Phones,
    aligned_takes,
    alignment_of,
    analysis_of,
    corpus_result,
    phoneset_of,
    record,
    sections,
    speaker_of,
)
from .cache.store import Key, Result, Store
from .execution.jobs import Job
from .execution.tasks import URGENT, BuildTask, remembered
from .ingestion import CheckCorpus
from .restoration import FindSittings
from .speaker import CalibrateSpeaker, CheckedTakesTask, CheckedTask

if TYPE_CHECKING:
    from ..pipeline.quality.classifier import Classifier


@dataclass(frozen=True)
class Unaligned:
    causes: Mapping[str, str]


class FitClassifier(CheckedTask):
    """Learn how each type of signal sounds in this corpus (Chowdhury 2006, chapter 3)."""

    stage, may_fail = "classifier", True

    def requires(self) -> Sequence[BuildTask]:
        return self.shards(AlignTakes)

    def plan(self) -> Job:
        entries, aligner = _entries(self), self.key(TrainAligner)
        job = self.job({"aligner": aligner}, entries, aligner, self.key(CalibrateSpeaker))
        return self.pinned(job, [entry.alignment for entry in entries])

    @staticmethod
    def make(store: Store, entries: Sequence[Entry], aligner: Key, speaker: Key) -> Result:
        from ..pipeline.quality.classifier import fit_classifier

        corpus = _pruned(store, _aligned(store, entries)[0], aligner, speaker)
        return {"classifier": fit_classifier(corpus), **sections(Phones.of(corpus.phoneset))}


class ClassifyPhones(CheckedTakesTask):
    """Find the phones that do not sound like their label's type of signal."""

    stage, may_fail = "classify", False

    def requires(self) -> BuildTask:
        return self.need(FitClassifier)

    def plan_take(self, take: Take) -> Job:
        alignment, classifier = self.key(AlignTakes, take.id), self.key(FitClassifier)
        recipe = {"alignments": alignment, "classifier": classifier}
        return self.job(recipe, self.key(MarkEpochs, take.id), alignment, classifier)

    @staticmethod
    def make(store: Store, epochs: Key, alignment: Key, classifier: Key) -> Result:
        from ..pipeline.quality.classifier import disagreement

        if not (model := store.load(classifier, _classifier_of)) or store.fault(alignment):
            return sections(Doubts([], 0))
        take = analysis_of(store, epochs), alignment_of(store, alignment)[0]
        places, judged = disagreement(model, *take, phoneset=store.load(classifier, phoneset_of))
        return sections(Doubts(places.tolist(), judged))


class SelectPhones(CheckedTask):
    """Rank the suspect takes, and mark the phones that engines may use."""

    stage = "select"

    def requires(self) -> Sequence[BuildTask]:
        return self.shards(ClassifyPhones)

    def plan(self) -> Job:
        entries, carriers = _entries(self), self.roster().manifest.carriers
        doubts = {entry.id: self.key(ClassifyPhones, entry.id) for entry in entries}
        unwanted, models = self.settings[VoiceSettings].exclude_units, (TrainAligner, CalibrateSpeaker)
        treatments, clips = self.need(FindSittings).treatments(), self.roster().clips
        recipe = {"takes": (entries, doubts, carriers, treatments), "excluded units": unwanted}
        return self.job(
            recipe, entries, doubts, *map(self.key, models), carriers, unwanted, treatments, clips
        )

    @staticmethod
    def make(
        store: Store,
        entries: Sequence[Entry],
        doubts: Mapping[str, Key],
        aligner: Key,
        speaker: Key,
        carriers: bool,
        unwanted: Sequence[Stretch],
        treatments: Mapping[str, Treatment],
        clips: Mapping[str, Clip],
    ) -> Result:
        from ..pipeline.quality.selection import select_phones
        from ..pipeline.restoration.examples import original_sounds

        entries, unaligned = _aligned(store, entries)
        corpus = replace(
            _pruned(store, entries, aligner, speaker),
            carriers=carriers,
            treatments={entry.id: treatments[entry.id] for entry in entries},
        )
        corpus = replace(corpus, originals=original_sounds(corpus, lambda take: clips[take].read()))
        doubted = {entry.id: record(store.read(doubts[entry.id]), Doubts) for entry in entries}
        usable, selection = select_phones(corpus, doubted, unwanted)
        return {**corpus_result(corpus, entries, usable), **sections(selection, unaligned)}

    @remembered
    def final_roster(self) -> Roster:
        roster, unaligned = self.roster(), self.finding(SelectPhones, Unaligned)
        named = {stretch.take for stretch in self.settings[VoiceSettings].exclude_units}
        unknown = sorted(named - roster.takes.keys() - roster.excluded.keys())
        notes = [
            f"voice.exclude_units names {take!r}, which is not a take. Check the id." for take in unknown
        ]
        # Every build repeats the notes, and a speaker who is left out must not be overlooked.
        notes += [each.message for each in self.need(CheckCorpus).problems() if each.kind == "speakers"]
        reasons = [roster.about_audio(*fault) for fault in unaligned.causes.items()] if unaligned else []
        return replace(roster.without(reasons), notes=(*roster.notes, *notes))


class LearningTask(CheckedTask):
    """A link that learns from the selected corpus, and stays pinned."""

    priority = URGENT

    def requires(self) -> BuildTask | list[BuildTask]:
        return self.need(SelectPhones)

    def learning_job(self, recipe: Mapping[str, object], *arguments: object) -> Job:
        """`make` is given the selection, then the arguments."""
        selection = self.key(SelectPhones)
        job = self.job({"aligner": self.key(TrainAligner), **recipe}, selection, *arguments)
        return self.pinned(job, selection)


def _entries(task: CheckedTask) -> list[Entry]:
    return [
        Entry(take, task.key(MarkEpochs, take), task.key(AlignTakes, take)) for take in task.roster().takes
    ]


def _classifier_of(store: Store, key: Key) -> Classifier | None:
    from ..pipeline.quality.classifier import Classifier

    return None if store.fault(key) else Classifier.from_section(store.read(key)["classifier"])


def _aligned(store: Store, entries: Sequence[Entry]) -> tuple[list[Entry], Unaligned]:
    causes = {entry.id: cause for entry in entries if (cause := store.fault(entry.alignment))}
    if len(causes) == len(entries):
        raise nothing_usable(f"{take}: {cause}" for take, cause in causes.items())
    return [entry for entry in entries if entry.id not in causes], Unaligned(causes)


def _pruned(store: Store, entries: Sequence[Entry], aligner: Key, speaker: Key) -> AlignedCorpus:
    from ..pipeline.quality.pruning import usable_phones

    phoneset = phoneset_of(store, aligner)
    usable = usable_phones([store.load(entry.alignment, alignment_of)[0] for entry in entries], phoneset)
    return AlignedCorpus(aligned_takes(store, entries, usable), phoneset, speaker_of(store, speaker))
