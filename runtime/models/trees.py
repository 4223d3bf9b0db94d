"""Decision trees as flat arrays."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..quantities import Array, Floats, Ints
from ..voicefile.archive import Section

MAX_DEPTH = 200


@dataclass(frozen=True)
class Forest:
    """One or more binary trees, walked together.

    A row goes from a node to `children[node]` if its `feature` is at most `threshold`, and otherwise to the
    node after that one. A leaf is its own child, and its threshold is infinite.
    """

    roots: Ints
    feature: Ints
    threshold: Floats
    children: Ints
    value: Array
    """For each node, shape (nodes,) or (nodes, outputs)."""
    depth: int

    def leaves(self, rows: Array, roots: Ints) -> Ints:
        """Walk row `i` of `rows` down from `roots[i]`, which is one node or several."""
        nodes = roots.astype(np.intp)
        starts = (np.arange(len(rows)) * rows.shape[1]).reshape((-1,) + (1,) * (roots.ndim - 1))
        cells = rows.reshape(-1)
        for _ in range(self.depth):
            right = cells.take(starts + self.feature.take(nodes)) > self.threshold.take(nodes)
            nodes = self.children.take(nodes) + right
        return nodes

    def predict(self, rows: Array) -> Floats:
        """The mean over all trees of each row's leaf value."""
        leaves = self.leaves(rows, np.broadcast_to(self.roots, (len(rows), len(self.roots))))
        return np.asarray(self.value.take(leaves, axis=0).mean(axis=1, dtype=np.float32))

    def to_section(self) -> Section:
        names = ("roots", "feature", "threshold", "children", "value")
        return Section({"depth": self.depth}, {name: getattr(self, name) for name in names})

    @classmethod
    def from_section(cls, section: Section) -> Forest:
        return cls(**section.arrays, depth=min(int(section.meta["depth"]), MAX_DEPTH))
