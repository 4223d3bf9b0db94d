"""Turn scikit-learn's trees into the runtime's flat arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...runtime.models.trees import Forest
from ...runtime.quantities import Array, Ints


def flatten(estimators: Sequence[Any], values: Sequence[Array] | None = None) -> Forest:
    """Flatten fitted trees. `values` gives each tree's node values, which by default are a regressor's."""
    trees = [estimator.tree_ for estimator in estimators]
    if values is None:
        values = [tree.value[:, :, 0].astype(np.float32) for tree in trees]
        values = [value[:, 0] if value.shape[1] == 1 else value for value in values]
    roots = np.cumsum([0, *(tree.node_count for tree in trees)])
    columns = []
    for tree, value, root in zip(trees, values, roots[:-1], strict=True):
        order = _siblings_adjacent(tree)
        place = np.argsort(order) + root
        leaf = tree.children_left[order] < 0
        columns.append((
            np.where(leaf, 0, tree.feature[order]),
            np.where(leaf, np.inf, tree.threshold[order]),
            place[np.where(leaf, order, tree.children_left[order])],
            value[order],
        ))  # fmt: skip
    feature, threshold, children, value = (np.concatenate(column) for column in zip(*columns, strict=True))
    return Forest(
        roots=roots[:-1].astype(np.int32),
        feature=feature.astype(np.int16),
        threshold=threshold.astype(np.float32),
        children=children.astype(np.int32),
        value=value,
        depth=max(int(tree.max_depth) for tree in trees),
    )


def _siblings_adjacent(tree: Any) -> Ints:
    inner = tree.children_left >= 0
    return np.append(0, np.column_stack([tree.children_left[inner], tree.children_right[inner]]))
