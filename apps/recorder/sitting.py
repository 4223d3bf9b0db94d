"""One sitting's state: its prompts, what the other takes sound like, and what has been saved."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ...configs.errors import VoicewrightError
from ...corpora.audio import Recording, audio_duration, read_audio
from ...corpora.manifest import Span
from ...corpora.recording.retakes import Change, save_take, undo
from ...corpora.recording.slots import Slot, Slots
from ...runtime.linguistics.phones import PAUSE
from ...runtime.quantities import Seconds
from .checks import CheckedTake, check_take, examine

SAMPLED = 24
"""Takes that stand for the rest. Their median is then within a decibel, and half a semitone."""
EXCERPT: Seconds = 8.0
"""Of a long recording, in place of a take."""


class Sitting:
    """Any number of threads may call it."""

    def __init__(self, root: Path, found: Slots, reasons: Mapping[str, str]) -> None:
        """`reasons` has the ids to record, in order. One with a reason is done only by a new take."""
        self.root, self._found, self._reasons = root, found, reasons
        self._slots = {slot.id: slot for slot in found.slots}
        self._changes: dict[str, Change] = {}
        self._findings: dict[str, list[dict[str, str]]] = {}
        self._lock = threading.Lock()

    def listen_to_the_rest(self) -> None:
        """Do beforehand what the first take would otherwise wait for."""
        with self._lock:
            _ = self._rest

    def is_of(self, found: Slots) -> bool:
        """Whether the corpus, as just read, has changed only by this sitting's own takes."""
        with self._lock:
            return list(self._slots.values()) == found.slots

    def prompts(self) -> list[dict[str, Any]]:
        return [self._describe(id) for id in self._reasons]

    def take(self, id: str) -> Recording:
        slot = self._slot(id)
        if not slot.recordings:
            raise VoicewrightError(f"{id}: has no recording of its own yet.")
        return read_audio(self.root / slot.recordings[0])

    def save(self, id: str, recording: Recording) -> dict[str, Any]:
        """A take with faults is saved too. One with no speech is refused, and changes nothing."""
        with self._lock:
            slot, take, rest = self._slot(id), examine(recording), self._rest
            findings = check_take(take, [each for name, each in rest.items() if name != id])
            self._note(save_take(self.root, slot, recording))
            self._findings[id] = list(map(asdict, findings))
            # Once there are enough, new takes stay out: a drifting sitting must not become its own standard.
            if id in rest or len(rest) < SAMPLED:
                rest[id] = take
            return self._describe(id)

    def swap(self, id: str) -> dict[str, Any]:
        """Go back to the take that the last change replaced."""
        with self._lock:
            if not self._describe(id)["can_swap"]:
                raise VoicewrightError(f"{id}: no take of it has been replaced at this sitting.")
            self._note(undo(self.root, self._changes[id]))
            self._findings.pop(id, None)
            self._rest.pop(id, None)
            return self._describe(id)

    def _slot(self, id: str) -> Slot:
        if id not in self._reasons:
            raise VoicewrightError(f"{id[:200]!r} is not among this sitting's prompts. Reload the page.")
        return self._slots[id]

    def _note(self, change: Change) -> None:
        self._slots[change.after.id], self._changes[change.after.id] = change.after, change

    def _describe(self, id: str) -> dict[str, Any]:
        slot, change = self._slot(id), self._changes.get(id)
        return {
            "id": id,
            "text": slot.text,
            "phones": " ".join(phone for phone in slot.phones if phone != PAUSE),
            "reason": self._reasons[id],
            "file": slot.recordings[0] if slot.recordings else "",
            "in_long_recording": slot.in_long_recording,
            "done": bool(change)
            or (not self._reasons[id] and bool(slot.recordings or slot.in_long_recording)),
            "kept": list(change.kept.values()) if change else [],
            "can_swap": bool(change and (change.kept or slot.in_long_recording)),
            "findings": self._findings.get(id, []),
        }

    @cached_property
    def _rest(self) -> dict[str, CheckedTake]:
        measured = {}
        for name, path, span in self._sample():
            with suppress(VoicewrightError):
                measured[name] = examine(read_audio(path, span))
        return measured

    def _sample(self) -> Iterator[tuple[str, Path, Span | None]]:
        """Takes from all over the corpus, apart from those that are known to be bad."""
        sound = [slot for slot in self._found.slots if slot.recordings and not self._reasons.get(slot.id)]
        for place in np.linspace(0, len(sound) - 1, min(SAMPLED, len(sound))).astype(int):
            yield sound[place].id, self.root / sound[place].recordings[0], None
        for path in self._found.long_recordings:
            with suppress(VoicewrightError):
                starts = np.arange(0, audio_duration(path) - EXCERPT, EXCERPT).tolist()
                for start in starts[:: len(starts) * len(self._found.long_recordings) // SAMPLED + 1]:
                    yield f"{path}/{start}", path, (start, start + EXCERPT)
