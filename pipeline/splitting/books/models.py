"""What the reader's phones sound like.

Gaussians with one shared covariance, as in discriminant analysis, are learnt in closed form from half a
minute of speech. Given several minutes, a small network tells a wrong word from a right one better.
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import Flags, Floats, Ints
from ....runtime.voicefile.archive import Section
from ...alignment.training import BROAD_CLASSES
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
NETWORK = {"hidden_layer_sizes": (256,), "batch_size": 256, "learning_rate_init": 0.002, "alpha": 0.01}
"""A second layer, or more context, does no better on twenty minutes."""
EPOCHS = 6
WORST = 12.0
"""No frame's log-likelihood counts as further below the best than this, so that a click decides nothing."""

Layer = tuple[Floats, Floats]
"""Weights of shape (inputs, outputs), and offsets."""


class Frames(NamedTuple):
    """What is learnt from."""

    features: Floats
    models: Ints
    turns: Ints


@dataclass(frozen=True)
class Models:
    folds: list[list[Layer]]
    """Those that score each fold have not heard it, and so cannot merely repeat how it was matched."""

    def costs(self, speech: Speech, start: int, end: int) -> Floats:
        features, folds = speech.features(start, end), turns_of(speech, start, end) % len(self.folds)
        scores = np.empty((len(folds), len(self.folds[0][-1][1])), np.float32)
        for fold, (*hidden, (weights, offsets)) in enumerate(self.folds):
            heard = features[folds == fold]
            for layer in hidden:
                heard = np.maximum(heard @ layer[0] + layer[1], 0)
            scores[folds == fold] = heard @ weights + offsets
        return as_costs(scores)

    def to_section(self) -> Section:
        layers = (np.stack([np.vstack(layer) for layer in each]) for each in zip(*self.folds, strict=True))
        return Section(arrays={str(depth): layer for depth, layer in enumerate(layers)})

    @classmethod
    def from_section(cls, section: Section) -> Models:
        layers = [section.arrays[name] for name in sorted(section.arrays)]
        return cls([[(layer[:-1], layer[-1]) for layer in fold] for fold in zip(*layers, strict=True)])


def turns_of(speech: Speech, start: int, end: int) -> Ints:
    return speech.kept[start:end] // TURN


def as_costs(scores: Floats) -> Floats:
    """Log-likelihoods as shortfalls from each frame's best. The pause is the best of its models."""
    costs = np.minimum(scores.max(axis=1, keepdims=True) - scores, WORST, dtype=np.float32)
    costs[:, :PARTS] = costs[:, :PARTS].min(axis=1, keepdims=True)
    return costs


def train_gaussians(frames: Frames, phoneset: PhoneSet) -> Models:
    alike = _alike(phoneset)
    residue = frames.features - _means(frames, frames.turns >= 0, alike)[frames.models]
    scatter = (residue.T @ residue).astype(float) / len(residue)
    shrinkage = SHRINKAGE + SCARCITY * len(scatter) / len(residue)
    precision = linalg.inv(scatter + np.diag(shrinkage * scatter.diagonal() + LEAST_VARIANCE))

    def layer(fold: int) -> Layer:
        means = _means(frames, frames.turns % GAUSSIAN_FOLDS != fold, alike)
        weights = (precision @ means.T).astype(np.float32)
        return weights, -(means.T * weights).sum(axis=0) / 2

    return Models([[layer(fold)] for fold in range(GAUSSIAN_FOLDS)])


def train_networks(frames: Frames, phoneset: PhoneSet) -> Models:
    alike, folds = _alike(phoneset), frames.turns % NETWORK_FOLDS
    heard = (folds != fold for fold in range(NETWORK_FOLDS))
    return Models([_network(frames.features[each], frames.models[each], alike) for each in heard])


def _network(features: Floats, models: Ints, alike: Floats) -> list[Layer]:
    """Posteriors over priors serve as likelihoods (Bourlard and Morgan 1994)."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPClassifier

    mean, spread = features.mean(axis=0), features.std(axis=0) + np.float32(LEAST_VARIANCE)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        fitted = MLPClassifier(max_iter=EPOCHS, random_state=0, **NETWORK).fit(
            (features - mean) / spread, models
        )
    inner, counts = fitted.coefs_[0] / spread[:, None], np.bincount(models, minlength=len(alike))
    outer = np.zeros((len(alike), inner.shape[1] + 1))
    outer[fitted.classes_] = np.c_[
        fitted.coefs_[1].T, fitted.intercepts_[1] - np.log(counts[fitted.classes_])
    ]
    outer = _toward_broad(outer * counts[:, None], counts, alike, outer[fitted.classes_].mean(axis=0))
    return [(inner, fitted.intercepts_[0] - mean @ inner), (outer[:, :-1].T, outer[:, -1])]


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


def _toward_broad(sums: Floats, counts: Floats, alike: Floats, overall: Floats) -> Floats:
    """Each model's mean, drawn toward that of its broad class."""
    broad = (alike @ sums + overall) / (alike @ counts + 1)[:, None]
    return np.asarray((sums + PRIOR_FRAMES * broad) / (counts + PRIOR_FRAMES)[:, None], np.float32)
