"""Stages that place each take's phones in time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...configs.sections.alignment import AlignmentSettings
from ...pipeline.records import Alignment, Analysis
from ...runtime.quantities import Seconds
from ...runtime.voicefile.archive import Section
from ..results import OnDemand, analysis_of, phoneset_of, transcript_of
from ..store import Key, Result, Store

if TYPE_CHECKING:
    from ...pipeline.alignment import Aligner
    from ...pipeline.transcripts import Transcript


def train(
    store: Store, takes: Sequence[tuple[Key, Key]], language: Key, settings: AlignmentSettings
) -> Result:
    """Each of `takes` is an analysis and a transcript. With none, no aligner is trained."""
    from ...pipeline import alignment

    def read(keys: tuple[Key, Key]) -> alignment.Transcribed:
        return alignment.Transcribed(analysis_of(store, keys[0]), transcript_of(store, keys[1]).words)

    result = {"phoneset": store.read(language)["phoneset"]}
    if analysed := [keys for keys in takes if not store.fault(keys[0])]:
        result["aligner"] = alignment.train(OnDemand(read, analysed), phoneset_of(store, language), settings)
    return result


def align(
    store: Store, aligner: Key, analysis_key: Key, transcript_key: Key, start: Seconds, sound: str
) -> Result:
    """`start` is where the take begins in its file, and `sound` is its digest."""
    from ...pipeline.transcripts import place_transcript

    if store.fault(analysis_key):
        return store.read(analysis_key)
    analysis, transcript = analysis_of(store, analysis_key), transcript_of(store, transcript_key)
    alignment = place_transcript(transcript, analysis, store.load(aligner, _aligner_of), start=start)
    return {
        "alignment": alignment.to_section(),
        "targets": Section({"diphones": transcript.targets}),
        "labels": _label_files(transcript, alignment, analysis, start, sound),
    }


def _aligner_of(store: Store, key: Key) -> Aligner | None:
    from ...pipeline.alignment import Aligner

    result = store.read(key)
    return Aligner(result["aligner"], phoneset_of(store, key)) if "aligner" in result else None


def _label_files(
    transcript: Transcript, alignment: Alignment, analysis: Analysis, start: Seconds, sound: str
) -> Section:
    """The text of each label file, by ending, in the original recording's time."""
    from ...corpora.labels import Labels, format_lab, format_textgrid
    from ...pipeline.transcripts.indexed import with_unindexed_marked

    edges = alignment.edges + analysis.offset + start
    labels = Labels.of_utterance(
        alignment.utterance, edges, start=start, end=start + analysis.original_duration, stamp=sound
    )
    if not transcript.whole:
        labels = with_unindexed_marked(labels, transcript.targets)
    return Section({"TextGrid": format_textgrid(labels), "lab": format_lab(labels)})
