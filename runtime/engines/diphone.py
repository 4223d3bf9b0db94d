"""Speech from one instance of each diphone, by residual-excited linear prediction."""

from __future__ import annotations

import numpy as np

from ..linguistics.phones import PhoneSet
from ..quantities import Floats, Ints
from ..voicefile.archive import Section
from .tract import FilterEngine


class ResidualEngine(FilterEngine):
    """Each pulse is a frame's own prediction error, passed through that frame's filter."""

    def __init__(self, section: Section, phoneset: PhoneSet, rate: int) -> None:
        super().__init__(section, phoneset, rate)
        self.residual = section.arrays["residual"]

    def excite(self, frames: Ints, seed: int) -> Floats:
        rows = self.residual[frames].astype(np.float32)
        # Noise that repeats is heard as a pitch, so a repeat is replaced by fresh noise.
        repeats = np.flatnonzero((np.diff(frames, prepend=0) == 0) & ~self.pieces.voiced[frames])
        rows[repeats] = np.random.default_rng(seed).standard_normal((len(repeats), rows.shape[1]), np.float32)
        rows /= np.sqrt(np.maximum(np.einsum("ij,ij->i", rows, rows), 1) / rows.shape[1])[:, None]
        return rows


load = ResidualEngine
