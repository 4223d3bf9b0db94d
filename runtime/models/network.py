"""A small feed-forward network."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..quantities import Floats
from ..voicefile.archive import Section


@dataclass(frozen=True)
class Network:
    """Linear layers with rectifiers between them."""

    weights: tuple[Floats, ...]
    biases: tuple[Floats, ...]

    def predict(self, rows: Floats) -> Floats:
        for weights, biases in zip(self.weights[:-1], self.biases[:-1], strict=True):
            rows = np.maximum(rows @ weights + biases, 0)
        return np.asarray(rows @ self.weights[-1] + self.biases[-1])

    def to_section(self) -> Section:
        arrays = {
            f"weights {layer}": weights.astype(np.float16) for layer, weights in enumerate(self.weights)
        }
        arrays |= {f"biases {layer}": biases for layer, biases in enumerate(self.biases)}
        return Section({"layers": len(self.weights)}, arrays)

    @classmethod
    def from_section(cls, section: Section) -> Network:
        layers = range(section.meta["layers"])
        return cls(
            tuple(section.arrays[f"weights {layer}"].astype(np.float32) for layer in layers),
            tuple(section.arrays[f"biases {layer}"] for layer in layers),
        )
