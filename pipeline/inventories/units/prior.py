"""A predictor of targets that is trained on many speakers, knows phones by their features, and is adapted."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....runtime.engines.units.database import COLUMNS
from ....runtime.engines.units.targets import POINTS
from ....runtime.linguistics.context import PHONE_CONTEXT
from ....runtime.models.network import Network
from ....runtime.quantities import Floats, Ints
from ....runtime.voicefile.archive import Section
from ...learning.network import train_network
from ...records import AlignedCorpus
from .examples import Examples, gather, weighted_loss

INPUTS = (*PHONE_CONTEXT, "length of previous phone", "length of phone", "length of next phone")
WIDTHS = (320, 320, 320)
PASSES, DROPOUT = 14, 0.08
NAMED_SHARE = 0.7
"""Of the phones, how many say which corpus they are from. The rest teach a speaker who is none of them."""
MAP_STIFFNESS, LAYER_STIFFNESS = 30.0, 600.0
"""Ridge penalties, as numbers of examples that would agree with the prior."""


def train_prior(corpora: Sequence[AlignedCorpus]) -> Section:
    """Learn each phone's points, in its own speaker's standard deviations, from its context."""
    rng, rows, answers, scales = np.random.default_rng(0), [], [], []
    for name, (examples, _, scale) in zip(np.eye(len(corpora)), map(gather, corpora), strict=True):
        named = rng.random((len(examples.rows), 1)) < NAMED_SHARE
        rows.append(np.hstack([examples.rows[:, _shared_columns(examples)], named * name], dtype=np.float32))
        answers.append(examples.answers)
        scales.append(scale)
    inputs, loss = np.concatenate(rows), weighted_loss(np.mean(scales, axis=0))
    widths = (*WIDTHS, POINTS * COLUMNS)
    network = train_network(
        inputs, np.concatenate(answers), loss, widths=widths, passes=PASSES, dropout=DROPOUT
    )
    # What none of these languages has, such as a tone, still has the random weights that it began with.
    first = np.where(inputs.any(axis=0, keepdims=True).T, network.weights[0], 0)[: len(INPUTS)]
    section = Network((first, *network.weights[1:]), network.biases).to_section()
    return Section(section.meta | {"inputs": list(INPUTS)}, section.arrays)


def open_prior(section: Section) -> Network:
    """Raises ValueError for one that has other inputs or outputs than ours."""
    network = Network.from_section(section)
    outputs = network.predict(np.zeros((1, len(INPUTS)), dtype=np.float32))
    if section.meta["inputs"] != list(INPUTS) or outputs.size != POINTS * COLUMNS:
        raise ValueError("it was trained by another release")
    return network


def map_to_speaker(prior: Network, examples: Examples) -> Network:
    """Give the prior a speaker's inputs, and fit its last layer to the speaker by ridge regression.

    One linear map serves all five points, as a longer vocal tract or another microphone changes all alike.
    """
    first = np.zeros((examples.rows.shape[1], prior.weights[0].shape[1]), dtype=np.float32)
    first[_shared_columns(examples)] = prior.weights[0]
    trunk = Network((first, *prior.weights[1:-1]), prior.biases[:-1])
    hidden = np.maximum(trunk.predict(examples.rows), 0)
    centre, mean = hidden.mean(axis=0), examples.answers.mean(axis=0)
    hidden -= centre
    answers = examples.answers - mean
    points = (hidden @ prior.weights[-1]).reshape(-1, COLUMNS)
    change = _ridge(points, answers.reshape(-1, COLUMNS) - points, MAP_STIFFNESS)
    last = prior.weights[-1] @ np.kron(np.eye(POINTS), np.eye(COLUMNS) + change).astype(np.float32)
    last += _ridge(hidden, answers - hidden @ last, LAYER_STIFFNESS * float(np.square(hidden).mean() + 1e-6))
    return Network((*trunk.weights, last), (*trunk.biases, mean - centre @ last))


def _ridge(rows: Floats, answers: Floats, penalty: float) -> Floats:
    return np.linalg.solve(rows.T @ rows + penalty * np.eye(rows.shape[1]), rows.T @ answers).astype(
        np.float32
    )


def _shared_columns(examples: Examples) -> Ints:
    """Where INPUTS are in a row. The other columns name phones, and so belong to one language."""
    context = len(PHONE_CONTEXT)
    each = (examples.rows.shape[1] - context) // 3
    return np.append(np.arange(context), context + each * np.arange(1, 4) - 1)
