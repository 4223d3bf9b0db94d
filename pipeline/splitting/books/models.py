"""What the reader's phones sound like: Gaussians with one shared covariance, as in discriminant analysis.

They are learnt in closed form from a few minutes of speech, and a part of it is easily left out of them.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import Flags, Floats, Ints
from ...alignment.training import BROAD_CLASSES
from .search import PARTS
from .speech import STEP, Speech

PRIOR_FRAMES = 6.0
"""How many frames' worth of its broad class each model starts with. Rare phones lean on this."""
SHRINKAGE, SCARCITY = 0.02, 2.0
"""Of the covariance toward its diagonal, and how that grows with the features for each frame of speech."""
LEAST_VARIANCE = 1e-4
FOLDS, FOLD_FRAMES = 6, round(3 / STEP)
"""A recording is dealt out to the folds, 3 s at a time."""
WORST = 12.0
"""No frame's log-likelihood counts as further below the best than this, so that a click decides nothing."""


@dataclass(frozen=True)
class Models:
    """A set for each fold, which has not heard that fold, and so cannot merely repeat how it was matched."""

    weights: Floats
    """Shape (folds, features, models)."""
    offsets: Floats

    def costs(self, speech: Speech, start: int, end: int) -> Floats:
        features, folds = speech.features(start, end), folds_of(speech, start, end)
        scores = self.offsets[folds]
        for fold, weights in enumerate(self.weights):
            scores[folds == fold] += features[folds == fold] @ weights
        return as_costs(scores)


def folds_of(speech: Speech, start: int, end: int) -> Ints:
    return speech.kept[start:end] // FOLD_FRAMES % FOLDS


def as_costs(scores: Floats) -> Floats:
    """Log-likelihoods as shortfalls from each frame's best. The pause is the best of its models."""
    costs = np.minimum(scores.max(axis=1, keepdims=True) - scores, WORST, dtype=np.float32)
    costs[:, :PARTS] = costs[:, :PARTS].min(axis=1, keepdims=True)
    return costs


def train(features: Floats, models: Ints, folds: Ints, phoneset: PhoneSet) -> Models:
    """From frames, with the model that each was matched with and its fold."""
    alike = _alike(phoneset)
    residue = features - _means(features, models, np.ones(len(models), bool), alike)[models]
    scatter = (residue.T @ residue).astype(float) / len(residue)
    shrinkage = SHRINKAGE + SCARCITY * len(scatter) / len(residue)
    precision = linalg.inv(scatter + np.diag(shrinkage * scatter.diagonal() + LEAST_VARIANCE))
    means = np.stack([_means(features, models, folds != fold, alike) for fold in range(FOLDS)])
    weights = (means @ precision).astype(np.float32)
    return Models(np.ascontiguousarray(weights.transpose(0, 2, 1)), -(means * weights).sum(axis=2) / 2)


def _alike(phoneset: PhoneSet) -> Floats:
    """For each two models, 1 if they are the same part of phones of one broad class."""
    kinds = [
        (
            next((name for name in BROAD_CLASSES if name in phone.features), ""),
            "voiced" in phone.features,
            part,
        )
        for phone in phoneset.phones
        for part in range(PARTS)
    ]
    return np.array([[one == other for other in kinds] for one in kinds], np.float32)


def _means(features: Floats, models: Ints, used: Flags, alike: Floats) -> Floats:
    places = models, np.arange(len(used))
    members = sparse.csr_array((used.astype(np.float32), places), shape=(len(alike), len(used)))
    sums, counts = members @ features, members.sum(axis=1)[:, None]
    broad = (alike @ sums + features.mean(axis=0)) / (alike @ counts + 1)
    return np.asarray((sums + PRIOR_FRAMES * broad) / (counts + PRIOR_FRAMES), np.float32)
