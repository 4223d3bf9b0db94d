"""The sentences of a test: the lines of a file, or takes of the build."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from pathlib import Path

from ....configs.errors import VoicewrightError
from ....corpora.text.encodings import TextReader
from ....pipeline.prosody import held_out
from ....pipeline.records import AlignedCorpus, AlignedTake
from ....runtime.quantities import Seconds

SHORTEST: Seconds = 1.5
LONGEST: Seconds = 6.0
"""A take between these has a melody, and can be compared from memory."""
LEAST_USABLE = 0.9
"""A take with a smaller share of usable phones may not say what its text does."""
MAX_LINE = 400
"""Characters: about half a minute of speech."""


@dataclass(frozen=True)
class Line:
    id: str
    """Its number in the file, or its take's id."""
    text: str
    take: AlignedTake | None = None


def read_lines(path: Path, language: str) -> list[Line]:
    lines = []
    for number, line in enumerate(TextReader(language).read(path, str(path)).split("\n"), 1):
        if len(line) > MAX_LINE:
            raise VoicewrightError(
                f"{path}:{number}: is over {MAX_LINE} characters. Put one sentence on a line."
            )
        if line.strip():
            lines.append(Line(str(number), line.strip()))
    if not lines:
        raise VoicewrightError(f"{path}: is empty. Put one sentence on each line.")
    return lines


def choose_takes(corpus: AlignedCorpus, count: int) -> list[Line]:
    """Sound takes of a handy length, and of those first the ones that prosody was not learnt from."""
    places, unfit = {}, {}
    for place, take in enumerate(corpus.takes):
        if take.analysis.f0.any():
            spoken = take.alignment.utterance.word_of_phone >= 0
            length = float(take.alignment.durations[spoken].sum())
            places[take.id] = place
            unfit[take.id] = take.usable[spoken].mean() < LEAST_USABLE, not SHORTEST <= length <= LONGEST
    unseen = held_out(places)

    def rank(id: str) -> tuple[object, ...]:
        return unfit[id], id not in unseen, hashlib.sha256(id.encode(errors="replace")).digest()

    takes = [corpus.takes[places[id]] for id in sorted(places, key=rank)[:count]]
    return [Line(take.id, take.alignment.utterance.text, take) for take in takes]
