"""A predictor of spectral targets that is trained on many speakers, and knows phones by their features."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....runtime.linguistics.context import PHONE_CONTEXT
from ....runtime.voicefile.archive import Section
from ...learning.network import squared_error, train_network
from ...records import AlignedCorpus
from .models import examples


def train_prior(corpora: Sequence[AlignedCorpus]) -> Section:
    """Learn each phone's points, in its own speaker's standard deviations, from its context."""
    rows, points = [], []
    for context, sound, _, _ in map(examples, corpora):
        rows.append(context[:, : len(PHONE_CONTEXT)])
        points.append(((sound - sound.mean(axis=(0, 1))) / sound.std(axis=(0, 1))).reshape(len(sound), -1))
    answers = np.concatenate(points)
    widths = (256, 256, answers.shape[1])
    network = train_network(np.concatenate(rows), answers, squared_error, widths=widths, passes=10, dropout=0)
    return network.to_section()
