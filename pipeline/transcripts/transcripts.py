"""One take's words, with their times where the corpus gives them."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from ...configs.errors import VoicewrightError, VoicewrightWarning
from ...corpora.labels import read_labels
from ...corpora.labels.names import UNKNOWN_SPEECH
from ...corpora.layouts.sidecars import CORRECTIONS
from ...corpora.manifest import Take
from ...corpora.text.phonetic import ipa_of
from ...runtime.linguistics.phones import PAUSE
from ...runtime.linguistics.utterance import Utterance, Word, words_from_json, words_to_json
from ...runtime.quantities import Seconds
from ...runtime.text.language import Language
from ...runtime.voicefile.archive import Section
from ..records import Alignment, Analysis, LanguageTraits
from .indexed import index_labels, unindexed_as_pauses
from .labelled import labelled_utterance
from .phonetic import phonetic_words
from .spelling import choices_of, pair_of

if TYPE_CHECKING:
    from ..alignment import Aligner

SHORTEST_SPEECH: Seconds = 0.02
OVERRUN: Seconds = 0.1
"""How far labels may reach past their recording. Further, they were made for another."""
STALE = "the label is stale: the audio of {} has changed since it was made."


@dataclass(frozen=True)
class Transcript:
    words: tuple[Word, ...]
    targets: tuple[tuple[str, str], ...] = ()
    """The diphones that a carrier word was recorded for, in the language's names."""
    breaks: tuple[bool, ...] = ()
    edges: tuple[Seconds, ...] = ()
    """Given times, as in an `Alignment` but from the start of the file. Empty if none are given."""
    whole: bool = True
    """Whether the words are all that the recording says. If not, the aligner must not train on them."""
    stamp: str = ""
    """The audio that given labels were made for, if they say."""

    def to_section(self) -> Section:
        return Section({**vars(self), "words": words_to_json(self.words)})

    @classmethod
    def from_section(cls, section: Section) -> Transcript:
        meta = section.meta
        targets = tuple((left, right) for left, right in meta["targets"])
        times = tuple(meta["breaks"]), tuple(meta["edges"])
        return cls(words_from_json(meta["words"]), targets, *times, meta["whole"], meta["stamp"])


def read_transcript(take: Take, language: Language) -> Transcript:
    """Labels come before a prompt's phones, and those before text. Only a correction comes before an index.

    Labels that cannot be used give a `VoicewrightWarning` if there is anything else to go by.
    """
    targets = tuple(pair_of(*pair, language) for pair in take.targets)
    if take.labels and (not take.diphones or take.labels.parent.name.lower() == CORRECTIONS):
        try:
            return replace(_from_labels(take, language), targets=targets)
        except VoicewrightError as error:
            if not take.worded:
                raise
            warnings.warn(f"{error} Until then the take is aligned afresh.", VoicewrightWarning, stacklevel=2)
    if take.diphones:
        return replace(_from_index(take, language), targets=targets)
    if words := _words(take, language):
        return Transcript(words, targets)
    if LanguageTraits.from_section(language.to_section()).reads_phones:
        raise VoicewrightError(
            f"its text cannot be read, since the language {language.code!r} has only the phones that the "
            "corpus names. Give the take labels, or build with a lexicon or a language pack."
        )
    raise VoicewrightError("its text has no words to say. Write down what was said, or remove the take.")


def place_transcript(
    transcript: Transcript, analysis: Analysis, aligner: Aligner | None, *, start: Seconds = 0.0
) -> Alignment:
    """Keep the given times, or else find them. `start` is where the take begins in its file.

    There need be no aligner for a transcript that is not `whole`.
    """
    if not transcript.edges:
        assert aligner
        return aligner.align(analysis, transcript.words)
    if cause := label_misfit(transcript, start, analysis.original_duration):
        raise VoicewrightError(cause)
    utterance = Utterance(transcript.words, transcript.breaks)
    edges = np.clip(np.array(transcript.edges) - start - analysis.offset, 0, analysis.duration)
    if aligner and transcript.whole:
        return aligner.score(analysis, utterance, edges)
    return Alignment(utterance, edges, np.zeros(len(utterance.phones), np.float32), from_labels=True)


def stamp_misfit(transcript: Transcript, take: str, sound: str) -> str:
    """Why labels are stale, if they name another sound than the one with this digest."""
    if transcript.stamp in ("", sound):
        return ""
    return f"{STALE.format(take)} Correct the new one from OUT/labels, or remove it."


def label_misfit(transcript: Transcript, start: Seconds, duration: Seconds) -> str:
    """Why given times cannot be those of a take at this place in its file. Empty if they can."""
    if not transcript.edges:
        return ""
    first, last = transcript.edges[1] - start, transcript.edges[-2 if transcript.whole else 1] - start
    too_brief = transcript.whole and last - first < SHORTEST_SPEECH
    if first >= -OVERRUN and last <= duration + OVERRUN and not too_brief:
        return ""
    return (
        f"the labelled phones run from {first:.2f} to {last:.2f} s, and the take lasts {duration:.2f} s. "
        "The labels were made for other audio, or in other units. Correct them, or remove them."
    )


def _words(take: Take, language: Language) -> tuple[Word, ...]:
    try:
        return _prompt_words(take.phones, language) or _text_words(take.text, language)
    except VoicewrightError:
        if take.targets or not (take.text and take.phones):
            raise
        return language.words(take.text)  # A unit's file is named in phones or in letters.


def _text_words(text: str, language: Language) -> tuple[Word, ...]:
    return phonetic_words(ipa_of(text), language) if ipa_of(text) else language.words(text)


def _prompt_words(phones: Sequence[str], language: Language) -> tuple[Word, ...]:
    runs = [list(run) for silent, run in groupby(phones, lambda name: name == PAUSE) if not silent]
    said = [language.syllabify([s for ways in choices_of(run, language) for s in ways[0]]) for run in runs]
    return tuple(Word(" ".join(run), way, ".") for run, way in zip(runs, said, strict=True))


def _from_labels(take: Take, language: Language) -> Transcript:
    assert take.labels
    labels = read_labels(take.labels, take.audio.stem)
    if take.diphones:
        labels = unindexed_as_pauses(labels)
    if unknown := [phone for phone in labels.phones if phone.name in UNKNOWN_SPEECH]:
        raise VoicewrightError(
            f"{take.labels}: the word at {unknown[0].start:.2f} s has no phones. Label it."
        )
    with warnings.catch_warnings(action="ignore", category=VoicewrightWarning):  # The labels say it all.
        words = () if take.phones else _text_words(take.text, language)
    try:
        utterance, edges = labelled_utterance(labels, words, language)
    except VoicewrightError as error:
        raise VoicewrightError(f"{take.labels}: {error}") from error
    times = utterance.breaks, tuple(edges.tolist())
    return Transcript(utterance.words, (), *times, whole=not take.diphones, stamp=labels.stamp)


def _from_index(take: Take, language: Language) -> Transcript:
    utterance, edges = labelled_utterance(index_labels(take.diphones), (), language)
    return Transcript(utterance.words, (), utterance.breaks, tuple(edges.tolist()), whole=False)
