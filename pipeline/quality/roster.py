"""The takes that are still in the build, what has been found out about them, and why the others are out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import astuple, dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ...configs.digests import Input, digest
from ...configs.errors import VoicewrightError
from ...corpora import Manifest, Take
from ...corpora.audio.clips import Clip
from .checks.folding import exclusion_lines, folded
from .checks.problems import Facts


class Fingerprint(NamedTuple):
    """Digests of what the corpus holds for one take."""

    audio: str
    text: str
    labels: str


@dataclass(frozen=True)
class Roster:
    """Each step that can leave takes out has its own. All that it holds of a take is by id."""

    manifest: Manifest
    takes: Mapping[str, Take]
    clips: Mapping[str, Clip]
    label_files: Mapping[str, Input]
    fingerprints: Mapping[str, Fingerprint]
    say: Callable[[str], None]
    notes: tuple[str, ...]
    excluded: Mapping[str, str] = field(default_factory=dict)
    facts: Mapping[str, Facts] = field(default_factory=dict)
    sounds: Mapping[str, str] = field(default_factory=dict)
    """Digests of the decoded audio."""
    wordings: Mapping[str, str] = field(default_factory=dict)
    """Digests of the words and their phones."""

    @classmethod
    def of(cls, manifest: Manifest, read: Callable[[Path], Input], say: Callable[[str], None]) -> Roster:
        clips, prints = {}, {}
        labels: dict[str, Input] = {}
        reasons = [(exclusion.id, exclusion.reason) for exclusion in manifest.excluded]
        for take in manifest.takes:
            try:
                clips[take.id] = Clip(read(take.audio), take.span)
                labels |= {take.id: read(take.labels)} if take.labels else {}
                prints[take.id] = _fingerprint(take, clips[take.id], labels.get(take.id))
            except OSError as error:
                place = manifest.place(error.filename or take.audio)
                reasons.append(
                    (take.id, f"{place}: cannot be read ({error.strerror}). Check its permissions.")
                )
        takes = {take.id: take for take in manifest.takes if take.id in prints}
        return cls(manifest, takes, clips, labels, prints, say, manifest.notes).without(reasons, drop=False)

    def without(self, reasons: Iterable[tuple[str, str]], *, drop: bool = True) -> Roster:
        """Leave takes out, each with its reason, and fail if none remains."""
        takes, excluded, new = dict(self.takes), dict(self.excluded), []
        for take, reason in reasons:
            if drop and not takes.pop(take, None):
                continue
            excluded[take] = f"{excluded[take]} {reason}" if take in excluded else reason
            new.append((take, reason))
        for line in exclusion_lines(new):
            self.say(line)
        if not takes:
            raise VoicewrightError(f"{self.manifest.root}: {nothing_usable(excluded.values())}")
        return replace(self, takes=takes, excluded=excluded)

    def about_audio(self, take: str, message: str) -> tuple[str, str]:
        return take, f"{self.manifest.audio_place(self.takes[take])}: {message}"

    def about_text(self, take: str, message: str) -> tuple[str, str]:
        labels, origin = self.takes[take].labels, self.takes[take].origin
        if labels and message.startswith(self.manifest.place(labels)):
            return take, message
        return (take, f"{origin}: {message}") if origin else self.about_audio(take, message)


def nothing_usable(reasons: Iterable[str]) -> VoicewrightError:
    return VoicewrightError(
        "\n  ".join(["no take can be used:", *folded(reasons, "`voicewright check --all` lists them")])
    )


def _fingerprint(take: Take, clip: Clip, labels: Input | None) -> Fingerprint:
    text = digest(take.text, take.phones, take.targets, [astuple(diphone) for diphone in take.diphones])
    # With the recording's name, by which one file can hold the labels of many.
    return Fingerprint(clip.digest, text, digest(labels.digest, take.audio.stem) if labels else "")
