"""What the reader's phones sound like.

Gaussians with one shared covariance, as in discriminant analysis, are learnt in closed form from half a
minute of speech. Given several minutes, a small network tells a wrong word from a right one better.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from ....runtime.linguistics.phones import PhoneSet
from ....runtime.models.network import Network
from ....runtime.quantities import Flags, Floats, Ints
from ...alignment.training import BROAD_CLASSES
from ...learning.network import cross_entropy, train_network
from .search import PARTS
from .speech import STEP, Speech

PRIOR_FRAMES = 6.0
"""How many frames' worth of its broad class each model starts with. Rare phones lean on this."""
SHRINKAGE, SCARCITY = 0.02, 2.0
"""Of the covariance toward its diagonal, and how that grows with the features for each frame of speech."""
LEAST_VARIANCE = 1e-4
TURN = round(1.5 / STEP)
"""Frames. A recording is dealt out to the folds, so much at a time."""
GAUSSIAN_FOLDS, NETWORK_FOLDS = 6, 3
HIDDEN, PASSES, DROPOUT = 256, 6, 0.1
"""A second layer, or more context, does no better on twenty minutes."""
WORST = 12.0
"""No frame's log-likelihood counts as further below the best than this, so that a click decides nothing."""


class Frames(NamedTuple):
    """What is learnt from."""

    features: Floats
    models: Ints
    turns: Ints


@dataclass(frozen=True)
class Models:
    folds: list[Network]
    """Those that score each fold have not heard it, and so cannot merely repeat how it was matched."""

    def costs(self, speech: Speech, start: int, end: int) -> Floats:
        features, folds = speech.features(start, end), turns_of(speech, start, end) % len(self.folds)
        scores = np.empty((len(folds), len(self.folds[0].biases[-1])), np.float32)
        for fold, network in enumerate(self.folds):
            scores[folds == fold] = network.predict(features[folds == fold])
        return as_costs(scores)

    def to_arrays(self) -> dict[str, Floats]:
        """For each layer, every fold's weights with its biases as a last row."""
        folds = ([np.vstack(layer) for layer in zip(n.weights, n.biases, strict=True)] for n in self.folds)
        return {str(depth): np.stack(layers) for depth, layers in enumerate(zip(*folds, strict=True))}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> Models:
        folds = zip(*(arrays[name] for name in sorted(arrays)), strict=True)
        return cls(
            [Network(tuple(each[:-1] for each in fold), tuple(each[-1] for each in fold)) for fold in folds]
        )


def turns_of(speech: Speech, start: int, end: int) -> Ints:
    return speech.kept[start:end] // TURN


def as_costs(scores: Floats) -> Floats:
    """Log-likelihoods as shortfalls from each frame's best. The pause is the best of its models."""
    costs = np.minimum(scores.max(axis=1, keepdims=True) - scores, WORST, dtype=np.float32)
    costs[:, :PARTS] = costs[:, :PARTS].min(axis=1, keepdims=True)
    return np.asarray(costs)


def train_gaussians(frames: Frames, phoneset: PhoneSet) -> Models:
    alike = _alike(phoneset)
    residue = frames.features - _means(frames, frames.turns >= 0, alike)[frames.models]
    scatter = (residue.T @ residue).astype(float) / len(residue)
    shrinkage = SHRINKAGE + SCARCITY * len(scatter) / len(residue)
    precision = linalg.inv(scatter + np.diag(shrinkage * scatter.diagonal() + LEAST_VARIANCE))

    def linear(fold: int) -> Network:
        means = _means(frames, frames.turns % GAUSSIAN_FOLDS != fold, alike)
        weights = (precision @ means.T).astype(np.float32)
        return Network((weights,), (-(means.T * weights).sum(axis=0) / 2,))

    return Models([linear(fold) for fold in range(GAUSSIAN_FOLDS)])


def train_networks(frames: Frames, phoneset: PhoneSet) -> Models:
    alike, folds = _alike(phoneset), frames.turns % NETWORK_FOLDS
    heard = (folds != fold for fold in range(NETWORK_FOLDS))
    return Models([_network(frames.features[each], frames.models[each], alike) for each in heard])


def _network(features: Floats, models: Ints, alike: Floats) -> Network:
    """Posteriors over priors serve as likelihoods, as in a hybrid recogniser."""
    widths, counts = (HIDDEN, len(alike)), np.bincount(models, minlength=len(alike))
    fitted = train_network(features, models, cross_entropy, widths=widths, passes=PASSES, dropout=DROPOUT)
    outer = np.c_[fitted.weights[1].T, fitted.biases[1] - np.log(counts + 1)]
    outer = _toward_broad(outer * counts[:, None], counts, alike, outer.mean(axis=0))
    return Network((fitted.weights[0], outer[:, :-1].T), (fitted.biases[0], outer[:, -1]))


def _alike(phoneset: PhoneSet) -> Floats:
    """For each two models, 1 if they are the same part of phones of one broad class."""
    kinds = [
        (next((name for name in BROAD_CLASSES if name in each.features), ""), "voiced" in each.features, part)
        for each in phoneset.phones
        for part in range(PARTS)
    ]
    return np.array([[one == other for other in kinds] for one in kinds], np.float32)


def _means(frames: Frames, used: Flags, alike: Floats) -> Floats:
    places = frames.models, np.arange(len(used))
    members = sparse.csr_array((used.astype(np.float32), places), shape=(len(alike), len(used)))
    return _toward_broad(members @ frames.features, members.sum(axis=1), alike, frames.features.mean(axis=0))


def _toward_broad(sums: Floats, counts: Floats | Ints, alike: Floats, overall: Floats) -> Floats:
    """Each model's mean, drawn toward that of its broad class."""
    broad = (alike @ sums + overall) / (alike @ counts + 1)[:, None]
    return np.asarray((sums + PRIOR_FRAMES * broad) / (counts + PRIOR_FRAMES)[:, None], np.float32)
