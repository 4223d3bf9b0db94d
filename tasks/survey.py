"""The quick stages, which find what is wrong with a corpus before anything slow starts.

Each job's recipe says what makes it run again. Later stages are named by the content of these results, which
stops a change from spreading: a new lexicon realigns only the takes whose pronunciation it changes.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..configs.sections.corpus import CorpusSettings
from ..configs.sections.text import TextSettings
from ..corpora import Manifest, Take, phone_names
from ..pipeline.language import language_digest
from .digests import Input, digest, version_of
from .roster import Roster
from .stages import audio, checks, text
from .steps import Job
from .store import fault_of
from .work import URGENT, Stage, Work

PROBLEMS_SHOWN = 10
"""The rest are in build.json, and `voicewright check` lists them all."""


def plan_language(work: Work, lang: str, settings: TextSettings, manifests: Sequence[Manifest]) -> Stage:
    """A language with no pack takes its phones from the corpora, of which the first is the voice's own."""
    phones = phone_names(manifests[0])
    texts = [take.text for manifest in manifests for take in manifest.listed]
    sources = language_digest(lang, settings, phones=phones, texts=texts)
    recipe = {"pack or lexicon": sources, "version": version_of("pipeline.language")}
    job = Job("language", recipe, text.compile_language, (lang, settings, phones, texts, sources))
    return work.once(job, priority=URGENT)


def split_sessions(work: Work, manifest: Manifest, settings: CorpusSettings, language: Stage) -> Manifest:
    """The manifest, with a take for each prompt that was found in a long recording."""
    if not manifest.sessions:
        return manifest
    from ..pipeline.splitting.choice import with_takes

    files = [Input.of(session.audio) for session in manifest.sessions]
    recipe = {
        "recordings": [file.digest for file in files],
        "prompts": [[(p.id, p.text, p.phones) for p in session.prompts] for session in manifest.sessions],
        "language": language.key(),
        "version": version_of("pipeline.splitting", "corpora.audio"),
    }
    split = work.once(Job("split", recipe, audio.split, (manifest.sessions, files, language.key())), language)
    work.wait(split)
    if found := work.result(split):
        return with_takes(manifest, found["split"], settings)
    return replace(manifest, takes=manifest.listed, sessions=())  # A dry run supposes that all are found.


class Survey:
    """Measures each recording, reads each transcript, and takes off the roster those that cannot be used."""

    def __init__(self, work: Work, roster: Roster, language: Stage, labelled: Mapping[str, str]) -> None:
        """`labelled` is the last build's."""
        self._work, self.roster, self.language = work, roster, language
        self._inspections = work.each(map(self._inspect, roster.takes))
        heard = self._gists(self._inspections, roster.manifest.audio_place)
        self.sounds = {take: gist["digest"] for take, gist in heard.items()}
        self.speech = {take: gist["facts"]["speech"] for take, gist in heard.items() if "facts" in gist}
        today = {
            roster.fingerprints[take.id].labels: self.sounds[take.id] for take in roster.takes if take.labels
        }
        self.labelled = {labels: labelled.get(labels, sound) for labels, sound in today.items()}
        """The sound that each label file was first seen with."""
        self.transcripts = work.each(map(self._transcribe, roster.takes), language, self._inspections)
        self.said = {
            take: gist["digest"] for take, gist in self._gists(self.transcripts, roster.text_place).items()
        }
        work.wait(language)
        self.problems = self._check()

    def _inspect(self, take: Take) -> Job:
        recipe = {
            "files": self.roster.clips[take.id].digest,
            "version": version_of("corpora.audio", "pipeline.quality.checks"),
        }
        return Job("inspect", recipe, audio.inspect, (self.roster.clips[take.id],), take.id, may_fail=True)

    def _transcribe(self, take: Take) -> Job:
        labels, fingerprint = None, self.roster.fingerprints[take.id]
        if take.labels:
            sound, labelled = self.sounds[take.id], self.labelled[fingerprint.labels]
            place, inspection = self.roster.manifest.place(take.labels), self._inspections.key(take.id)
            labels = text.LabelFile(self.roster.label_files[take.id], place, inspection, sound != labelled)
        recipe = {
            "text": fingerprint.text,
            "labels": labels and (fingerprint.labels, labels.place, labels.inspection, labels.outlived),
            "language": self.language.key(),
            "version": version_of("pipeline.transcripts"),
        }
        arguments = (self.language.key(), take, labels)
        return Job("transcribe", recipe, text.transcribe, arguments, take.id, may_fail=True)

    def _check(self) -> list[dict[str, str]]:
        roster = self.roster
        keys = {
            take.id: (self._inspections.key(take.id), self.transcripts.key(take.id)) for take in roster.takes
        }
        places = [(take.origin, roster.manifest.audio_place(take)) for take in roster.takes]
        recipe = {"takes": (keys, places), "version": version_of("pipeline.quality.checks")}
        manifest = replace(roster.manifest, takes=tuple(roster.takes))
        stage = self._work.once(Job("check", recipe, checks.check, (manifest, keys, self.language.key())))
        self._work.wait(stage)
        result = self._work.result(stage)
        problems = result["checks"].meta["problems"] if result else []
        for problem in problems:
            if problem["excludes"] and problem["id"] in roster:
                roster.exclude(problem["id"], problem["message"])
        roster.require_takes()
        kept = [{name: p[name] for name in ("kind", "id", "message")} for p in problems if not p["excludes"]]
        if stage.steps:
            self._show(kept)
        return kept

    def _show(self, problems: Sequence[Mapping[str, str]]) -> None:
        shown = [problem for problem in problems if problem["kind"] not in checks.ADVICE][:PROBLEMS_SHOWN]
        for problem in shown:
            self._work.progress.say(f"check: {problem['message']}")
        if len(problems) > len(shown):
            count = f"{len(problems) - len(shown)}{' more' if shown else ''}"
            self._work.progress.say(f"check: {count} worth a look, which `voicewright check` lists.")

    def _gists(self, stage: Stage, place: Callable[[Take], str]) -> dict[str, dict[str, Any]]:
        """Each take's result in brief. A dry run, which may lack it, makes a `digest` of the key."""
        self._work.wait(stage)
        gists = {}
        for take in self.roster.takes:
            result = self._work.result(stage, take.id)
            if cause := fault_of(result):
                self.roster.exclude(take.id, self._placed(cause, take, place))
            else:
                gists[take.id] = result["gist"].meta if result else {"digest": digest(stage.key(take.id))}
                self.roster.notes += [
                    self._placed(note, take, place) for note in gists[take.id].get("notes", ())
                ]
        self.roster.require_takes()
        return gists

    def _placed(self, message: str, take: Take, place: Callable[[Take], str]) -> str:
        is_about_labels = take.labels and message.startswith(self.roster.manifest.place(take.labels))
        return message if is_about_labels else f"{place(take)}: {message}"
