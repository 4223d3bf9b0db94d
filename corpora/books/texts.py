"""A file that may hold running or timed text, read no further than each question about it needs."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from ...configs.errors import VoicewrightError
from ...runtime.quantities import Seconds
from ..layouts.folder import File, Folder
from ..manifest import Passage
from .cues import READERS, Cue, one_tier, read_cues
from .epub import epub_paragraphs
from .prose import is_running, passages_of, plain_paragraphs, without_boilerplate

ENDINGS = (*READERS, ".epub")
"""Best first."""
_SAMPLE = 20_000
"""Characters from the middle of a text, by which its kind is judged."""
_ID_DIGITS = 6


class TextFile:
    def __init__(self, folder: Folder, file: File) -> None:
        self._folder, self.file = folder, file

    @cached_property
    def is_timed(self) -> bool:
        if self.file.ending in (".txt", ".textgrid"):
            with suppress(VoicewrightError):  # Whatever else reads it will say what is wrong.
                return bool(self._cues)
            return False
        return self.file.ending != ".epub"

    @property
    def is_plain(self) -> bool:
        return self.file.ending in (".txt", ".epub") and not self.is_timed

    @cached_property
    def is_running(self) -> bool:
        start = max(len(self._prose) - _SAMPLE, 0) // 2
        return self.is_plain and (self.file.ending == ".epub" or is_running(self._prose[start:][:_SAMPLE]))

    @cached_property
    def size(self) -> int:
        """Characters, or the bytes of what is not plain text or cannot be read."""
        with suppress(OSError):
            return len(self._prose) or self._folder.path(self.file).stat().st_size
        return 0

    @property
    def lines(self) -> int:
        return sum(bool(line.strip()) for line in self._prose.split("\n"))

    @property
    def end(self) -> Seconds:
        """Of its last cue."""
        with suppress(VoicewrightError):
            return self._cues[-1].span[1]
        return 0.0

    def read(self) -> tuple[list[Passage], list[str]]:
        """Its passages, as yet without ids, and notes."""
        name = self.file.name
        if self.is_timed:
            cues, notes = one_tier(self._cues, name, self._folder.settings.tier)
            return [Passage("", cue.text, cue.origin, cue.span) for cue in cues], notes
        if self.file.ending == ".epub":
            passages = passages_of(epub_paragraphs(self._folder.path(self.file), name))
        else:
            passages = passages_of(plain_paragraphs(without_boilerplate(self._text), name))
        if not passages:
            raise VoicewrightError(f"{name}: holds no text. Give the words that were read, as a .txt file.")
        return passages, []

    @cached_property
    def _text(self) -> str:
        return self._folder.text(self.file)

    @cached_property
    def _prose(self) -> str:
        with suppress(VoicewrightError):
            return without_boilerplate(self._text).strip() if self.file.ending == ".txt" else ""
        return ""

    @cached_property
    def _cues(self) -> list[Cue]:
        return read_cues(self._text, self.file.name, self.file.ending)


def with_ids(passages: Iterable[Passage]) -> tuple[Passage, ...]:
    """Each is named by its letters and digits alone. One that repeats another is numbered too."""
    seen: Counter[str] = Counter()
    named = []
    for passage in passages:
        letters = "".join(filter(str.isalnum, passage.text.casefold()))
        id = hashlib.sha256(letters.encode()).hexdigest()[:_ID_DIGITS]
        seen[id] += 1
        named.append(replace(passage, id=f"{id}-{seen[id]}" if seen[id] > 1 else id))
    return tuple(named)
