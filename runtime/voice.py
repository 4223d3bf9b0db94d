"""A packaged voice, and the ways to make it speak."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Unpack

from ..configs.errors import VoicewrightError
from .formats.markup.passages import check_length
from .formats.wav import open_output, write_wav_stream
from .quantities import Seconds
from .speaking.options import Controls, Options
from .speaking.speech import Speech, join
from .voicefile.reader import VoiceFile

MAX_TEXT_IN_MEMORY = 100_000
"""Characters: nearly two hours of speech, and 400 MB of samples at 16 kHz."""
MAX_SPEECH_IN_MEMORY: Seconds = 3 * 3600.0
"""Breaks and slow rates can make a short text long."""
TOO_LONG_CURE = "Use Voice.stream or Voice.save, which keep one sentence in memory."


class Voice:
    """A `voice.vw` file, ready to speak. Any number of threads may share one."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._file = VoiceFile(Path(path))

    def __repr__(self) -> str:
        return f"Voice({str(self._file.path)!r})"

    @property
    def name(self) -> str:
        return self._file.name

    @property
    def language(self) -> str:
        """The code that the voice was built with, such as `en`."""
        return self._file.code

    @property
    def sample_rate(self) -> int:
        return self._file.rate

    @property
    def engines(self) -> tuple[str, ...]:
        """The engines that this voice can speak with, the default first."""
        return self._file.engines

    @property
    def intonations(self) -> tuple[str, ...]:
        """The intonation models that this voice has, the default first."""
        return self._file.prosody.intonations

    def say(self, text: str, **controls: Unpack[Controls]) -> Speech:
        """Speak a text into memory. For more than an hour of speech, use `stream` or `save`."""
        check_length(len(text), MAX_TEXT_IN_MEMORY, cure=TOO_LONG_CURE)
        parts = []
        for part in self.stream(text, **controls):
            if part.start + part.duration > MAX_SPEECH_IN_MEMORY:
                raise VoicewrightError(
                    f"The speech would last over {MAX_SPEECH_IN_MEMORY:,.0f} s. {TOO_LONG_CURE}"
                )
            parts.append(part)
        return join(parts, self.sample_rate)

    def stream(self, text: str | Iterable[str], **controls: Unpack[Controls]) -> Iterator[Speech]:
        """Speak a sentence at a time, in constant memory. `text` may be an open file, or any strings."""
        from .speaking.synthesis import (
            speak,  # The builder imports this package too, and has no use for these stages.
        )

        return speak(self._file, text, Options(**controls))

    def save(
        self, text: str | Iterable[str], path: str | os.PathLike[str], **controls: Unpack[Controls]
    ) -> None:
        """Speak to a 16-bit WAV file, in constant memory. The file appears only once it is whole."""
        sentences = self.stream(text, **controls)
        with open_output(Path(path)) as file:
            write_wav_stream(file, (sentence.samples for sentence in sentences), self.sample_rate)
