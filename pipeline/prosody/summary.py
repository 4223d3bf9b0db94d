"""What a voice's prosody section says of its own training, for reports and summaries."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...runtime.quantities import Floats, Hertz, Seconds
from ...runtime.voicefile.archive import Section
from .joining import BORROWED_PITCH
from .scores import Score


@dataclass(frozen=True)
class ShownSentence:
    """A held-out sentence, with its recorded and predicted pitch."""

    id: str
    words: Sequence[tuple[str, Seconds, Seconds]]
    tracks: Mapping[str, Floats]
    """Semitones at each frame: `natural`, and each model's by its name."""

    def to_section(self) -> Section:
        return Section({"id": self.id, "words": self.words}, dict(self.tracks))

    @classmethod
    def from_section(cls, section: Section) -> ShownSentence:
        return cls(section.meta["id"], section.meta["words"], section.arrays)


@dataclass(frozen=True)
class TrainingSummary:
    scores: Sequence[Score]
    trained: int
    held_out: int
    scored: int
    """Sentences. More are scored than held out where the training ones were cross-validated."""
    borrowed: bool
    """Whether they were another speaker's."""
    recorded_pitch: Hertz
    """The median of whoever spoke them."""
    shown: Sequence[ShownSentence]
    word_patterns: dict[str, int]
    clause_patterns: dict[str, int]
    """How often each pattern of rises, falls and nulls occurs."""
    slopes: Mapping[str, float]
    """Semitones a second."""

    @classmethod
    def from_section(cls, section: Section) -> TrainingSummary:
        meta, shown = section.meta, section.part("shown")
        patterns = meta["models"]["rfn"]
        return cls(
            scores=[Score(**row) for row in meta["scores"]],
            trained=meta["sentences"]["trained"],
            held_out=meta["sentences"]["held_out"],
            scored=meta["sentences"]["scored"],
            borrowed=BORROWED_PITCH in meta,
            recorded_pitch=meta.get(BORROWED_PITCH, meta["pitch"]),
            shown=[ShownSentence.from_section(shown.part(name)) for name in shown.meta],
            word_patterns=patterns["words"],
            clause_patterns=patterns["clauses"],
            slopes=patterns["slopes"],
        )
