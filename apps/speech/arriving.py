"""Finding where sentences end in text that is still arriving, as an assistant's answer does."""

from __future__ import annotations

import re

from ...runtime.formats.markup.passages import BLANK_LINE, MAX_PASSAGE, best_cut
from ...runtime.text.spans import Span
from ...runtime.voicefile.reader import VoiceFile

POSSIBLE_END = re.compile(rf"[.?!।؟…][\"'”’»)*_]*\s+|[。？！]|{BLANK_LINE.pattern}")
WHOLE_WORD = re.compile(r"\S+\s")
PLAIN_END = re.compile(r"(?:[^\W\d]{4}\.|[?!।؟])\W*$")
"""What seldom ends an abbreviation, so that the next word need not be awaited."""
CODE_FENCE = "```"


class ArrivingText:
    """The voice's own front end decides, so `Dr. Smith` and `No. 5` are read as in a whole text."""

    def __init__(self, file: VoiceFile) -> None:
        self._file = file
        self.pending = ""
        self._decided = 0
        """How much of `pending` is known to hold no end."""

    def add(self, text: str) -> list[str]:
        """The sentences that `text` completes."""
        self.pending += text
        sentences = []
        while cut := self._next_end():
            sentences.append(self.pending[:cut])
            self.pending, self._decided = self.pending[cut:], 0
        return sentences

    def _next_end(self) -> int:
        for stop in POSSIBLE_END.finditer(self.pending, self._decided, MAX_PASSAGE):
            ends = self._ends(self.pending[: stop.end()], self.pending[stop.end() :], stop[0])
            if ends is None:
                break
            if ends:
                return stop.end()
            self._decided = stop.end()
        return best_cut(self.pending[:MAX_PASSAGE]) if len(self.pending) > MAX_PASSAGE else 0

    def _ends(self, before: str, after: str, stop: str) -> bool | None:
        """None until more text has come."""
        if before.count(CODE_FENCE) % 2:
            return False
        if BLANK_LINE.search(stop) or not stop[-1].isspace():
            return True
        if word := WHOLE_WORD.match(after):
            return self._count(before + word[0]) > self._count(before) > 0
        if PLAIN_END.search(before) and self._count(before * 2) > self._count(before):
            return True
        return None

    def _count(self, text: str) -> int:
        return len(self._file.sentences([Span(text)]))
