"""The last build's re-record list, and what has been done about each take since."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ...configs.errors import VoicewrightError
from ...configs.sections.corpus import CorpusSettings
from ...corpora.audio import Recording, read_audio
from ...corpora.prompts.wanted import read_wanted
from ...reports.qa.sections.suspects import PROMPTS
from ...tasks.cache.results import open_corpus
from .building import Built, changed_since
from .corrections import allow_units, bring_back, listed_take
from .folder import StudioFolder
from .sheet import slots_of


@dataclass(frozen=True)
class Suspect:
    id: str
    text: str
    reason: str
    can_record: bool
    outcome: str
    """Empty while it still needs a decision."""


def suspects_of(folder: StudioFolder, built: Built) -> Iterator[Suspect]:
    """Worst first."""
    path, settings = folder.out / "report" / PROMPTS, folder.settings()[CorpusSettings]
    dismissed, files = dismissed_ids(folder), {}
    with suppress(VoicewrightError):
        files = {slot.id: slot.recordings for slot in slots_of(folder).slots}
    for take in read_wanted(path) if path.exists() else ():
        text = settings.texts.get(take.id, take.text)
        outcomes = {
            "Left out": take.id in settings.exclude,
            "Recorded again": any(
                changed_since(folder.recordings / n, built) for n in files.get(take.id, ())
            ),
            "Text corrected": text != take.text,
            "Dismissed": take.id in dismissed,
        }
        outcome = next((name for name, holds in outcomes.items() if holds), "")
        yield Suspect(take.id, text, take.reason, take.id in files, outcome)


def sound_of(folder: StudioFolder, id: str) -> Recording:
    """As recorded or, for a take of a long recording, as the build cut it."""
    if take := listed_take(folder, id):
        return read_audio(take.audio, take.span)
    for each in open_corpus(folder.out).takes:
        if each.id == id:
            return Recording(each.analysis.samples, each.analysis.rate)
    raise VoicewrightError(f"There is no recording of {id[:200]!r}.")


def dismissed_ids(folder: StudioFolder) -> list[str]:
    listed = folder.notes().get("dismissed")
    return list(map(str, listed)) if isinstance(listed, list) else []


def dismiss(folder: StudioFolder, id: str) -> None:
    folder.note("dismissed", list(dict.fromkeys([*dismissed_ids(folder), id])))


def recall(folder: StudioFolder, id: str) -> None:
    if id in (dismissed := dismissed_ids(folder)):
        folder.note("dismissed", [each for each in dismissed if each != id])


def forget_old_take(folder: StudioFolder, id: str) -> None:
    """What was decided about a sound does not hold for the new recording that takes its name."""
    for forget in (allow_units, bring_back, recall):
        forget(folder, id)
