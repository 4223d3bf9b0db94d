"""A corpus's usable phones, as the networks learn from them."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from ....configs.errors import VoicewrightError
from ....runtime.engines.units.database import CEPSTRA, point
from ....runtime.engines.units.targets import POINTS, network_rows
from ....runtime.quantities import Array, Flags, Floats, Ints
from ...learning.network import Loss, squared_error
from ...records import AlignedCorpus
from .points import measure_points, points_by_phone

MOST_PHONES = 60_000
"""About an hour and a half of speech. More would only slow the training."""
NO_UNITS = "every phone was pruned or excluded, so the `units` engine has nothing to say. Add takes."


@dataclass(frozen=True)
class Examples:
    """A row for each phone. Takes come in a shuffled order."""

    rows: Floats
    points: Floats
    """Shape (phones, POINTS, COLUMNS), in standard deviations."""
    phones: Ints
    durations: Floats
    takes: Ints
    """Counts up from 0, one take after another."""

    def __getitem__(self, chosen: Flags) -> Examples:
        return Examples(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @property
    def answers(self) -> Floats:
        return self.points.reshape(len(self.points), -1)


def gather(corpus: AlignedCorpus) -> tuple[Examples, Floats, Floats]:
    """With the mean and the standard deviation of each column of a point."""
    found: list[list[Array]] = []
    count = 0
    for number in np.random.default_rng(0).permutation(len(corpus.takes)).tolist():
        take = corpus.takes[number]
        utterance, durations = take.alignment.utterance, take.alignment.durations
        columns = (
            network_rows(utterance, durations, corpus.phoneset),
            points_by_phone(measure_points(take, corpus.speaker.pitch_median)),
            corpus.phoneset.numbers(utterance.phones),
            durations,
            np.full(len(durations), len(found)),
        )
        if take.usable.any():
            found.append([column[take.usable] for column in columns])
        count += int(take.usable.sum())
        if count >= MOST_PHONES:
            break
    if not any(phones.any() for _, _, phones, _, _ in found):
        raise VoicewrightError(NO_UNITS)
    rows, points, phones, durations, takes = (np.concatenate(column) for column in zip(*found, strict=True))
    centre, scale = points.mean(axis=(0, 1)), points.std(axis=(0, 1)) + np.float32(0.01)
    return Examples(rows, (points - centre) / scale, phones, durations, takes), centre, scale


def weighted_loss(scale: Floats) -> Loss:
    """Errors weigh roughly as in the search, where the larger, lower cepstra matter most."""
    weights = point(level=1.5, pitch=0.7, voicing=1, cepstra=np.sqrt(scale[CEPSTRA] / scale[CEPSTRA].mean()))
    tiled = np.tile(weights, POINTS)
    return lambda outputs, answers: tiled * squared_error(outputs, answers)
