"""The two networks behind unit selection: one predicts how phones sound, and one recognises them."""

from __future__ import annotations

import numpy as np

from ....configs.errors import VoicewrightError
from ....configs.sections.units import UnitsSettings
from ....runtime.engines.units.database import CEPSTRA, COLUMNS, PITCH, point
from ....runtime.engines.units.targets import POINTS, TargetModel, log_durations, network_rows
from ....runtime.models.network import Network
from ....runtime.quantities import Floats, Ints
from ....runtime.voicefile.archive import Section
from ...learning.network import cross_entropy, log_softmax, squared_error, train_network
from ...records import AlignedCorpus
from .points import measure_points

MOST_PHONES = 60_000
"""About an hour and a half of speech. More would only slow the training."""
MOST_PASSES = 50
"""A small corpus is gone through more often, up to this."""
PREDICTOR_WIDTHS, RECOGNISER_WIDTHS = (256, 256), (128,)
PREDICTOR_DROPOUT, RECOGNISER_DROPOUT = 0.04, 0.2
NO_UNITS = "every phone was pruned or excluded, so the `units` engine has nothing to say. Add takes."


def calibrate(corpus: AlignedCorpus, settings: UnitsSettings) -> Section:
    """Train both networks on the phones that were not pruned."""
    rows, points, phones, durations = examples(corpus)
    if not phones.any():
        raise VoicewrightError(NO_UNITS)
    centre, scale = points.mean(axis=(0, 1)), points.std(axis=(0, 1)) + np.float32(0.01)
    points = (points - centre) / scale
    passes = int(np.clip(settings.training_examples // len(rows), 1, MOST_PASSES))
    # Errors weigh roughly as in the search, where the larger, lower cepstra matter most.
    weights = point(level=1.5, pitch=0.7, voicing=1, cepstra=np.sqrt(scale[CEPSTRA] / scale[CEPSTRA].mean()))
    weights = np.tile(weights, POINTS)
    predictor = train_network(
        rows,
        points.reshape(len(points), -1),
        lambda outputs, answers: weights * squared_error(outputs, answers),
        widths=(*PREDICTOR_WIDTHS, POINTS * COLUMNS),
        passes=passes,
        dropout=PREDICTOR_DROPOUT,
    )
    recogniser = train_network(
        _heard(points, durations),
        phones,
        cross_entropy,
        widths=(*RECOGNISER_WIDTHS, len(corpus.phoneset)),
        passes=max(passes // 2, 1),
        dropout=RECOGNISER_DROPOUT,
    )
    targets = TargetModel(predictor, centre, scale)
    return Section.of_parts({"targets": targets.to_section(), "recogniser": recogniser.to_section()})


def doubts(recogniser: Network, points: Floats, phones: Ints, durations: Floats) -> Floats:
    """Minus the log probability that each phone is heard as its label."""
    return -log_softmax(recogniser.predict(_heard(points, durations)))[np.arange(len(phones)), phones]


def points_by_phone(points: Floats) -> Floats:
    """Add to each phone's four points the next phone's first. Shape (phones, POINTS, COLUMNS)."""
    return points.take(
        np.arange(0, len(points), POINTS - 1)[:, None] + np.arange(POINTS), axis=0, mode="clip"
    )


def _heard(points: Floats, durations: Floats) -> Floats:
    without_pitch = np.delete(points, PITCH, axis=2).reshape(len(points), -1)
    return np.column_stack([without_pitch, log_durations(durations)])


def examples(corpus: AlignedCorpus) -> tuple[Floats, Floats, Ints, Floats]:
    examples, count = [], 0
    for number in np.random.default_rng(0).permutation(len(corpus.takes)).tolist():
        take = corpus.takes[number]
        utterance, durations = take.alignment.utterance, take.alignment.durations
        columns = (
            network_rows(utterance, durations, corpus.phoneset),
            points_by_phone(measure_points(take, corpus.speaker.pitch_median)),
            corpus.phoneset.numbers(utterance.phones),
            durations,
        )
        examples.append([column[take.usable] for column in columns])
        count += int(take.usable.sum())
        if count >= MOST_PHONES:
            break
    rows, points, phones, durations = (np.concatenate(column) for column in zip(*examples, strict=True))
    return rows, points, phones, durations
