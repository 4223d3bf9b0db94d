"""Train the runtime's small networks.

scikit-learn's take no weighted loss and have no dropout, which keeps a small corpus from being memorised.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from ...runtime.models.network import Network
from ...runtime.quantities import Array, Floats

BATCH = 256
LEARNING_RATE = 4e-3
WARM_UP = 0.05
"""The share of steps over which the learning rate rises. It then falls evenly to zero."""
WEIGHT_DECAY = 0.25
MOMENTUM, ENERGY_MOMENTUM = 0.9, 0.99
"""Adam's two running averages (Kingma and Ba 2015)."""

Loss = Callable[[Floats, Array], Floats]
"""From outputs and the right answers to the loss's gradient in each output."""


def squared_error(outputs: Floats, answers: Array) -> Floats:
    return np.asarray(outputs - answers)


def cross_entropy(outputs: Floats, answers: Array) -> Floats:
    """For answers that are class numbers."""
    gradient = np.exp(log_softmax(outputs))
    gradient[np.arange(len(answers)), answers] -= 1
    return gradient


def log_softmax(outputs: Floats) -> Floats:
    shifted = np.maximum(outputs - outputs.max(axis=1, keepdims=True), -40)
    return np.asarray(shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True)))


def train_network(
    rows: Floats,
    answers: Array,
    loss: Loss,
    *,
    widths: Sequence[int],
    passes: int,
    dropout: float,
) -> Network:
    """Fit layers of these widths, the last being the output. The same data always gives the same network."""
    rng = np.random.default_rng(0)
    shapes = list(pairwise([rows.shape[1], *widths]))
    weights = [rng.normal(0, shape[0] ** -0.5, shape).astype(np.float32) for shape in shapes]
    biases = [np.zeros(width, dtype=np.float32) for width in widths]
    centre, scale = _standard(rows)
    optimiser = _Adam([*weights, *biases], LEARNING_RATE, anchored=False)
    _descend(weights, biases, optimiser, (rows - centre) / scale, answers, loss, passes, dropout, rng)
    return _for_raw_rows(weights, biases, centre, scale)


def tune_network(
    start: Network,
    rows: Floats,
    answers: Array,
    loss: Loss,
    *,
    passes: int,
    dropout: float,
    rate: float,
) -> Network:
    """Train a network further. Its weights decay toward where they started, and not toward zero."""
    weights, biases = ([a.astype(np.float32) for a in arrays] for arrays in (start.weights, start.biases))
    centre, scale = _standard(rows)
    biases[0] += centre @ weights[0]
    weights[0] *= scale[:, None]
    optimiser, rng = _Adam([*weights, *biases], rate, anchored=True), np.random.default_rng(0)
    _descend(weights, biases, optimiser, (rows - centre) / scale, answers, loss, passes, dropout, rng)
    return _for_raw_rows(weights, biases, centre, scale)


def _standard(rows: Floats) -> tuple[Floats, Floats]:
    """Each column's centre and scale. Flags keep their own: standardising a rare one would make it huge."""
    return rows.mean(axis=0), np.maximum(rows.std(axis=0), 0.5)


def _for_raw_rows(weights: list[Floats], biases: list[Floats], centre: Floats, scale: Floats) -> Network:
    first = (weights[0] / scale[:, None]).astype(np.float32)
    return Network((first, *weights[1:]), ((biases[0] - centre @ first).astype(np.float32), *biases[1:]))


def _descend(
    weights: list[Floats],
    biases: list[Floats],
    optimiser: _Adam,
    rows: Floats,
    answers: Array,
    loss: Loss,
    passes: int,
    dropout: float,
    rng: np.random.Generator,
) -> None:
    """Change the weights and biases in place."""
    rows = rows.astype(np.float32, copy=False)
    order = np.concatenate([rng.permutation(len(rows)) for _ in range(passes)])
    # Drawing every mask afresh would take longer than the arithmetic.
    masks = ((rng.random((16 * BATCH, max(map(len, biases)))) >= dropout) / (1 - dropout)).astype(np.float32)
    for start in range(0, len(order), BATCH):
        batch = order[start : start + BATCH]
        inputs = [rows[batch]]
        for layer, bias in zip(weights[:-1], biases[:-1], strict=True):
            mask = masks[rng.integers(len(masks) - BATCH) :][: len(batch), : len(bias)]
            inputs.append(np.maximum(inputs[-1] @ layer + bias, 0) * mask)
        gradient = loss(inputs[-1] @ weights[-1] + biases[-1], answers[batch])
        done = start / len(order)
        pace = min((done + 1e-3) / WARM_UP, 1 - done)
        optimiser.step(_back_propagate(gradient, inputs, weights, dropout), pace)


def _back_propagate(
    gradient: Floats, inputs: list[Floats], weights: list[Floats], dropout: float
) -> list[Floats]:
    """The gradients of the weights, then of the biases."""
    of_weights: list[Floats] = []
    of_biases: list[Floats] = []
    for layer in reversed(range(len(weights))):
        of_weights.insert(0, inputs[layer].T @ gradient)
        of_biases.insert(0, gradient.sum(axis=0))
        if layer:
            gradient = gradient @ weights[layer].T * (inputs[layer] > 0) / np.float32(1 - dropout)
    return [*of_weights, *of_biases]


class _Adam:
    def __init__(self, parameters: list[Floats], rate: float, *, anchored: bool) -> None:
        self._rate = rate
        self._state = [
            (p, p.copy() if anchored else 0, np.zeros_like(p), np.ones_like(p)) for p in parameters
        ]

    def step(self, gradients: list[Floats], pace: float) -> None:
        """`pace` is the share of the full learning rate."""
        rate = self._rate * pace
        for (parameter, anchor, velocity, energy), gradient in zip(self._state, gradients, strict=True):
            # The offset keeps an idle unit's averages from decaying into slow denormal numbers.
            gradient += 1e-8
            velocity *= MOMENTUM
            velocity += (1 - MOMENTUM) * gradient
            energy *= ENERGY_MOMENTUM
            energy += (1 - ENERGY_MOMENTUM) * gradient**2
            parameter -= rate * (WEIGHT_DECAY * (parameter - anchor) + velocity / (np.sqrt(energy) + 1e-3))
