"""All the checks of a corpus in one go, with nothing trained and no result cached."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from pathlib import Path

from ....configs.errors import VoicewrightError, VoicewrightWarning
from ....configs.sections.corpus import CorpusSettings
from ....configs.sections.restoration import RestorationSettings
from ....configs.sections.text import TextSettings
from ....corpora import Manifest, Take, phone_names, read_corpus
from ....corpora.audio import read_audio
from ....runtime.quantities import Seconds
from ....runtime.text.language import Language
from ...language import LanguageCache, compile_language
from ...records import LanguageTraits
from ...restoration.survey import Survey, survey_take
from ...transcripts import Transcript, read_transcript
from ...transcripts.transcripts import stamp_misfit
from .problems import Facts, Problem
from .recording import inspect_recording
from .review import check_stated_size, find_problems
from .sessions import inspect_sessions
from .wording import missing_diphones

_ROUGH_GUESSES = "The guesses are rough until a first build. `voicewright phonemize` gives the final ones."


@dataclass(frozen=True)
class Inspection:
    layout: str
    takes: int
    """Those that a build can use. The prompts of a long recording count, though some may prove skipped."""
    seconds: Seconds
    problems: list[Problem]
    missing_diphones: list[str]


def inspect_corpus(
    path: Path,
    lang: str,
    settings: CorpusSettings,
    text_settings: TextSettings,
    restoration: RestorationSettings,
    *,
    pool: Executor,
    cache: LanguageCache,
) -> Inspection:
    """The recordings are measured in `pool`, while the text is read here."""
    manifest = read_corpus(path, settings, lang=lang)
    problems = [Problem("file", each.reason, each.id, excludes=True) for each in manifest.excluded]
    problems += [Problem("note", note) for note in manifest.notes]
    if not manifest.listed:
        return Inspection(manifest.layout, 0, 0.0, problems, [])
    check_stated_size(manifest)
    takes = _Takes(manifest, lang, text_settings, pool, cache)
    facts, transcripts, phoneset = takes.facts, takes.transcripts, takes.language.phoneset
    speech, in_sessions = inspect_sessions(manifest, transcripts)
    problems += [*takes.problems, *in_sessions]
    problems += find_problems(manifest, facts, takes.surveys, transcripts, phoneset, restoration)
    traits = LanguageTraits.from_section(takes.language.to_section())
    if not traits.has_learnt_sounds and any(each.kind == "word" for each in problems):
        problems.append(Problem("note", _ROUGH_GUESSES))
    lost = {problem.id for problem in problems if problem.excludes}
    usable = {take.id for take in (manifest.listed if speech else manifest.takes)} - lost
    seconds = speech + sum(each.duration for id, each in facts.items() if id in usable)
    missing = missing_diphones([each for id, each in transcripts.items() if id in usable], phoneset)
    problems.sort(key=lambda problem: not problem.excludes)
    return Inspection(manifest.layout, len(usable), round(seconds, 2), problems, missing)


class _Takes:
    """Each take's measures and transcript, by id, and why some lack them."""

    def __init__(
        self, manifest: Manifest, lang: str, settings: TextSettings, pool: Executor, cache: LanguageCache
    ) -> None:
        self._manifest = manifest
        self.facts: dict[str, Facts] = {}
        self.surveys: dict[str, Survey] = {}
        self.transcripts: dict[str, Transcript] = {}
        self.problems: list[Problem] = []
        listening = [pool.submit(_listen, take) for take in manifest.takes]
        phones, texts = phone_names(manifest), [take.text for take in manifest.listed]
        self.language: Language = compile_language(
            lang, settings, phones=phones, texts=texts, learn=False, cache=cache
        )
        for take in manifest.listed:
            self._transcribe(take)
        self._gather(zip(manifest.takes, listening, strict=True))

    def _transcribe(self, take: Take) -> None:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", VoicewrightWarning)
            try:
                self.transcripts[take.id] = read_transcript(take, self.language)
            except VoicewrightError as error:
                self._report("text", take, str(error), excludes=True)
        for each in caught:
            if issubclass(each.category, VoicewrightWarning):
                self._report("text", take, str(each.message), excludes=False)

    def _gather(self, listening: Iterable[tuple[Take, Future[tuple[Facts, Survey]]]]) -> None:
        for take, future in listening:
            try:
                self.facts[take.id], self.surveys[take.id] = future.result()
            except VoicewrightError as error:
                self._report("audio", take, str(error), excludes=True)
            else:
                self._drop_stale_labels(take)

    def _drop_stale_labels(self, take: Take) -> None:
        transcript = self.transcripts.get(take.id)
        if transcript and (cause := stamp_misfit(transcript, take.id, self.facts[take.id].digest)):
            del self.transcripts[take.id]
            self._report("labels", take, f"{take.labels}: {cause}", excludes=not take.worded)
            if take.worded:
                self._transcribe(replace(take, labels=None))

    def _report(self, kind: str, take: Take, message: str, *, excludes: bool) -> None:
        """A message names one file, within the corpus: its own, or else the one that lists the take."""
        file = next((f for f in (take.labels, take.audio) if f and message.startswith(f"{f}:")), None)
        if file:
            message = self._manifest.place(file) + message.removeprefix(str(file))
        self.problems.append(
            Problem(kind, message if file else f"{take.origin}: {message}", take.id, excludes)
        )


def _listen(take: Take) -> tuple[Facts, Survey]:
    recording = read_audio(take.audio, take.span)
    try:
        return inspect_recording(recording), survey_take(recording)
    except VoicewrightError as error:
        raise VoicewrightError(f"{take.audio}: {error}") from error
