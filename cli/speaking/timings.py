"""The file of `say --timings`, in the format that its ending names."""

from __future__ import annotations

from pathlib import Path

from ...runtime.formats.subtitles import cues_of, format_subrip, format_webvtt
from ...runtime.speaking.speech import Speech, sentences_of
from ...runtime.speaking.timings import Interval

SUBTITLES = {".srt": format_subrip, ".vtt": format_webvtt}
ENDINGS = (".textgrid", *SUBTITLES)


class Timings:
    """Gathers each sentence's times, and none of its sound."""

    def __init__(self, path: Path) -> None:
        self._subtitles = SUBTITLES.get(path.suffix.lower())
        self._cues: list[Interval] = []
        self._words: list[Interval] = []
        self._phones: list[Interval] = []

    def add(self, speech: Speech) -> None:
        if self._subtitles:
            self._cues += (cue for sentence in sentences_of(speech) for cue in cues_of(sentence))
        else:
            self._words += speech.words
            self._phones += speech.phones

    def text(self) -> str:
        if self._subtitles:
            return self._subtitles(self._cues)
        from ...corpora.labels import Labels, format_textgrid

        return format_textgrid(Labels(tuple(self._phones), tuple(self._words)))
