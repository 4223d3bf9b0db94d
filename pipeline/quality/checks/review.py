"""Every check of the whole corpus, in the order that its findings matter."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from ....configs.errors import VoicewrightError
from ....configs.sections.restoration import RestorationSettings
from ....corpora.audio import audio_duration
from ....corpora.limits import MAX_CORPUS, MAX_TAKE
from ....corpora.manifest import Manifest, Take
from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import Seconds
from ...restoration.survey import Survey
from ...transcripts import Transcript
from .lengths import length_problems
from .problems import Facts, Problem
from .rooms import echo_problems, speaker_problems
from .sound import sound_problems
from .wording import coverage_problems, unknown_words

_SAMPLED = 40


def find_problems(
    manifest: Manifest,
    facts: Mapping[str, Facts],
    surveys: Mapping[str, Survey],
    transcripts: Mapping[str, Transcript],
    phoneset: PhoneSet,
    settings: RestorationSettings,
) -> list[Problem]:
    """The mappings are by id, and lack the takes for which they could not be made."""
    _check_size(manifest, sum(each.duration for each in facts.values()))
    names = {take.id: manifest.audio_place(take) for take in manifest.takes}
    speakers = list(speaker_problems({id: surveys[id] for id in names if id in surveys}, names, settings))
    others = {problem.id for problem in speakers if problem.excludes}
    heard = {id: facts[id] for id in names if id in facts and id not in others}
    read = [take for take in manifest.listed if take.id in transcripts and take.id not in others]
    whole = [take for take in read if take.id in facts]
    lengths = list(length_problems(manifest, whole, facts, transcripts))
    lost = {problem.id for problem in lengths if problem.excludes} | (names.keys() - facts.keys())
    kept = [transcripts[take.id] for take in read if take.id not in lost]
    return [
        *speakers,
        *echo_problems({id: surveys[id] for id in heard}),
        *lengths,
        *sound_problems(heard, names),
        *unknown_words(read, transcripts),
        *(coverage_problems(kept, phoneset) if kept else ()),
    ]


def check_stated_size(manifest: Manifest) -> None:
    """Refuse a corpus past the limit from its headers alone, before the hours that decoding it would take."""
    if len(manifest.takes) * MAX_TAKE <= MAX_CORPUS:
        return
    sample = manifest.takes[:: len(manifest.takes) // _SAMPLED + 1]
    if _stated_length(sample) * len(manifest.takes) / len(sample) > MAX_CORPUS / 2:
        _check_size(manifest, _stated_length(manifest.takes))


def _stated_length(takes: Sequence[Take]) -> Seconds:
    total = 0.0
    for take in takes:
        with suppress(VoicewrightError):
            total += take.span[1] - take.span[0] if take.span else min(audio_duration(take.audio), MAX_TAKE)
    return total


def _check_size(manifest: Manifest, duration: Seconds) -> None:
    if duration > MAX_CORPUS:
        raise VoicewrightError(
            f"{manifest.root}: over the limit of {MAX_CORPUS / 3600:.0f} hours. Build from a part of it."
        )
