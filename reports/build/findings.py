"""What is true of a voice, whichever run made it: most of build.json."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...pipeline.quality.checks import Problem
from ...pipeline.quality.roster import Roster
from ...pipeline.records import Selection
from .comparison import compare


@dataclass(frozen=True)
class Findings:
    voice: str
    """A digest of the voice file."""
    engines: Sequence[str]
    roster: Roster
    selection: Selection
    scores: Sequence[Any]
    """Of the prosody models, as the voice holds them."""
    problems: Sequence[Problem]
    notes: Sequence[str]
    changed_since_calibration: float

    @property
    def snapshot(self) -> dict[str, Any]:
        """What the next build is compared with."""
        return {
            "voice": self.voice,
            "takes": {take: list(fingerprint) for take, fingerprint in self.roster.fingerprints.items()},
            "used": self.selection.used,
            "diphones": self.selection.diphones,
            "scores": self.scores,
            "suspects": [take for take, _ in self.selection.suspects],
            "excluded": sorted(self.roster.excluded),
        }

    @property
    def doubtful_texts(self) -> dict[str, str]:
        """By id, what the suspect and the excluded takes were to say."""
        doubtful = {*dict(self.selection.suspects), *self.roster.excluded}
        return {take.id: take.text for take in self.roster.manifest.takes if take.id in doubtful}

    def summary(self, before: dict[str, Any], comparison: dict[str, Any] | None) -> dict[str, Any]:
        """Given the last build's snapshot and comparison, which stands until something differs."""
        kept, now = [problem for problem in self.problems if not problem.excludes], self.snapshot
        return {
            "used": self.selection.used,
            "seconds": self.selection.seconds,
            "engines": self.engines,
            "excluded": [{"id": take, "reason": why} for take, why in sorted(self.roster.excluded.items())],
            "suspects": [{"id": take, "reason": why} for take, why in self.selection.suspects],
            "problems": [{"kind": each.kind, "id": each.id, "message": each.message} for each in kept],
            "notes": list(dict.fromkeys(self.notes)),
            "changed_since_calibration": round(self.changed_since_calibration, 4),
            "comparison": comparison if before in ({}, now) else compare(before, now),
        }
