"""Stages that compile the language, and read what each take says."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ...configs.errors import VoicewrightError
from ...configs.sections.text import TextSettings
from ...corpora import Take
from ...runtime.voicefile.archive import Section
from ..digests import Input, InputChanged, digest
from ..results import language_of, phoneset_to_json
from ..steps import noting
from ..store import Key, Result, Store

if TYPE_CHECKING:
    from ...pipeline.transcripts import Transcript
    from ...runtime.text.language import Language


@dataclass(frozen=True)
class LabelFile:
    """A take's given labels, and what tells whether they still fit its audio."""

    file: Input
    place: str
    """Its path within the corpus."""
    inspection: Key
    outlived: bool
    """Whether an earlier build saw these same labels with another sound."""

    def relative(self, message: str) -> str:
        """A message is cached, and must stay true when the corpus moves."""
        return message.replace(str(self.file.path), self.place)


def compile_language(
    store: Store, lang: str, settings: TextSettings, phones: Sequence[str], texts: Sequence[str], sources: str
) -> Result:
    from ...pipeline import language

    with noting() as notes:
        compiled = language.compile_language(lang, settings, phones=phones, texts=texts)
    if language.language_digest(lang, settings, phones=phones, texts=texts) != sources:
        raise InputChanged("the lexicon or the language pack changed during the build. Run it again.")
    phoneset = Section({"phones": phoneset_to_json(compiled.phoneset)})
    gist = Section({"code": compiled.code, "notes": notes})
    return {"language": compiled.to_section(), "phoneset": phoneset, "gist": gist}


def transcribe(store: Store, language_key: Key, take: Take, labels: LabelFile | None) -> Result:
    from ...pipeline.transcripts import read_transcript

    language = store.load(language_key, language_of)
    with noting() as notes:
        transcript = (
            _labelled(store, language, take, labels, notes) if labels else read_transcript(take, language)
        )
    section = transcript.to_section()
    gist = {"digest": digest(section.meta), "notes": list(map(labels.relative, notes)) if labels else notes}
    return {"transcript": section, "gist": Section(gist)}


def _labelled(
    store: Store, language: Language, take: Take, labels: LabelFile, notes: list[str]
) -> Transcript:
    """The take as labelled, or as its text has it if the labels were made for other audio."""
    from ...pipeline.transcripts import read_transcript

    try:
        transcript = read_transcript(take, language)
    except VoicewrightError as error:
        raise VoicewrightError(labels.relative(str(error))) from error
    finally:
        labels.file.confirm()
    cause = _why_stale(transcript, take, labels, store.read(labels.inspection)["gist"])
    if not cause:
        return transcript
    if not take.worded:
        raise VoicewrightError(f"{labels.place}: {cause}")
    notes.append(f"{labels.place}: {cause} Until then the take is aligned afresh.")
    return read_transcript(replace(take, labels=None), language)


def _why_stale(transcript: Transcript, take: Take, labels: LabelFile, inspection: Section) -> str:
    from ...pipeline.transcripts.transcripts import STALE, label_misfit, stamp_misfit

    if not transcript.edges:
        return ""
    if cause := stamp_misfit(transcript, take.id, inspection.meta["digest"]):
        return cause
    if labels.outlived and not transcript.stamp:
        return (
            f"{STALE.format(take.id)} Replace it, remove it, or edit it to confirm that its times still hold."
        )
    return label_misfit(transcript, take.span[0] if take.span else 0.0, inspection.meta["facts"]["duration"])
