"""An engine's inventory as WAV files, each with a TextGrid that labels it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ....configs.errors import VoicewrightError
from ....corpora.labels import Labels, format_textgrid
from ....runtime.engines.concatenation import Unit
from ....runtime.formats.wav import wav_bytes
from ....runtime.quantities import Samples, Seconds
from ....runtime.speaking.timings import Interval
from ....runtime.voicefile.reader import VoiceFile

GAP: Seconds = 0.05
"""Silence between the instances of one unit."""


def unit_files(file: VoiceFile, engine: str) -> Iterator[tuple[str, bytes]]:
    """A file for each name of unit, holding all its instances: the `units` engine has tens of thousands."""
    inventory = getattr(file.engine(engine), "units", None)
    if inventory is None:
        raise VoicewrightError(f"{file.path}: the {engine} engine has no units. Name another with --engine.")
    instances = defaultdict(list)
    for unit in inventory():
        if len(unit.samples):
            instances[unit.name].append(unit)
    for number, name in enumerate(sorted(instances), 1):
        # The number keeps names apart where the file system ignores case.
        stem = f"{number:04}_" + re.sub(r"[^\w.-]", "_", name)[:50]
        samples, labels = _in_a_row(instances[name], file.rate)
        yield f"{stem}.wav", wav_bytes(samples, file.rate)
        yield f"{stem}.TextGrid", format_textgrid(labels).encode(errors="replace")
    yield "CREDIT.txt", file.credit.encode(errors="replace")


def _in_a_row(units: Sequence[Unit], rate: int) -> tuple[Samples, Labels]:
    """The `words` tier names each unit, and the `phones` tier parts it where its last phone starts."""
    gap = np.zeros(round(GAP * rate), np.float32)
    wholes, parts, start = [], [], 0
    for unit in units:
        whole = Interval(start / rate, (start + len(unit.samples)) / rate, unit.name)
        first, _, last = unit.name.rpartition("-")
        if first and 0 < unit.boundary < len(unit.samples):
            boundary = (start + unit.boundary) / rate
            parts += [Interval(whole.start, boundary, first), Interval(boundary, whole.end, last)]
        else:
            parts.append(whole)
        wholes.append(whole)
        start += len(unit.samples) + len(gap)
    samples = np.concatenate([sound for unit in units for sound in (gap, unit.samples)][1:])
    return samples, Labels(tuple(parts), tuple(wholes))
