"""Fitting trees and linear models. scikit-learn is imported on first use, since that takes a second."""

from __future__ import annotations

from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...runtime.models.trees import Forest
from ...runtime.quantities import Floats
from ..learning.trees import flatten

LEARNING_RATE = 0.1
BOOSTED_LEAVES = 24
BOOSTED_DEPTH = 7
PLAIN_DEPTH = 14
"""Speaking takes one step through all trees for each level."""
ROWS_A_TREE = 25
"""A small corpus gets fewer trees, before they start to fit its noise."""
FEWEST_TREES = 20


@dataclass(frozen=True)
class Boosted:
    forest: Forest
    first: Forest
    """The first tree by itself: a plain CART, whose errors the others correct."""


def fit_tree(
    rows: Floats, targets: Floats, *, leaves: int, smallest_leaf: int, weights: Floats | None = None
) -> Forest:
    """One CART. Targets of 0 and 1 give a classifier, whose leaves hold chances."""
    from sklearn.tree import DecisionTreeRegressor

    tree = DecisionTreeRegressor(
        max_leaf_nodes=leaves, min_samples_leaf=smallest_leaf, max_depth=PLAIN_DEPTH, random_state=0
    )
    return flatten([tree.fit(rows, targets, sample_weight=weights)])


def fit_boosted(rows: Floats, targets: Floats, *, trees: int, weights: Floats | None = None) -> Boosted:
    """Gradient-boosted CARTs, scaled so that the forest's mean is their prediction."""
    from sklearn.ensemble import HistGradientBoostingRegressor
    from threadpoolctl import threadpool_limits

    model = HistGradientBoostingRegressor(
        learning_rate=LEARNING_RATE,
        max_iter=min(trees, max(FEWEST_TREES, len(rows) // ROWS_A_TREE)),
        max_leaf_nodes=BOOSTED_LEAVES,
        max_depth=BOOSTED_DEPTH,
        min_samples_leaf=20,
        l2_regularization=10.0,
        max_features=0.3,
        early_stopping=False,
        random_state=0,
    )
    with threadpool_limits(1):  # Sums in parallel depend on the number of threads.
        model.fit(rows, targets, sample_weight=weights)
    # scikit-learn has no public way to read these trees. A test compares their predictions with its own.
    start = float(model._baseline_prediction.item())
    fitted = [_as_estimator(predictor.nodes) for (predictor,) in model._predictors]
    forest, first = flatten(fitted), flatten(fitted[:1])
    return Boosted(
        replace(forest, value=start + len(fitted) * forest.value),
        replace(first, value=start + first.value / LEARNING_RATE),
    )


def fit_ridge(rows: Floats, targets: Floats, weights: Floats, penalty: float) -> Floats:
    """Weighted least squares, with coefficients drawn towards zero."""
    weighted = rows.T.astype(np.float64) * weights
    return np.linalg.solve(weighted @ rows + penalty * np.eye(rows.shape[1]), weighted @ targets)


def _as_estimator(nodes: Any) -> Any:
    """Dress a boosted tree's node table as a decision tree, which `flatten` reads."""
    inner = nodes["is_leaf"] == 0
    tree = SimpleNamespace(
        node_count=len(nodes),
        children_left=np.where(inner, nodes["left"].astype(np.intp), -1),
        children_right=np.where(inner, nodes["right"].astype(np.intp), -1),
        feature=nodes["feature_idx"],
        threshold=nodes["num_threshold"],
        value=nodes["value"][:, None, None],
        max_depth=nodes["depth"].max(),
    )
    return SimpleNamespace(tree_=tree)
