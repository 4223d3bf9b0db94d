"""A long recording as the frames that are matched with its text."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....runtime.quantities import FRAME_STEP, Decibels, Flags, Floats, Ints, Seconds
from ..pieces import Pieces

STRIDE = 3
"""Frames of the common grid that are averaged into one."""
STEP: Seconds = STRIDE * FRAME_STEP
STATIC = 14
CONTEXT = np.array([-4, -2, -1, 0, 1, 2, 4])
"""The neighbours that are heard with each frame."""
EDGE = 5
"""Frames of silence kept on each side of a piece. The rest of a pause is passed over."""
LEVEL_UNIT: Decibels = 4.0
"""Brings the level to the scale of the other cepstra."""
STUDIO_LEVELS = {10: -27.0, 25: -16.0, 50: -7.0, 75: -3.3, 90: -0.9, 100: 4.0}
"""Percentiles of the level in clean speech, in decibels from the vowels'."""
STUDIO_SILENCE: Decibels = -39.0


@dataclass(frozen=True)
class Speech:
    pieces: Pieces
    cepstra: Floats
    """Of the whole recording, less their mean in speech, so that chapters from other days sound alike."""
    kept: Ints
    """The rows of `cepstra` that are matched. Elsewhere a frame is a place in this."""
    silent: Flags
    """Whether each frame lies between pieces."""
    joints: Ints
    """A frame in the silence before each piece, and then the number of frames."""

    @classmethod
    def of(cls, pieces: Pieces) -> Speech:
        count = len(pieces.cepstra) // STRIDE
        cepstra = pieces.cepstra[: count * STRIDE, :STATIC].reshape(count, STRIDE, STATIC).mean(axis=1)
        bounds = np.minimum(pieces.bounds // STRIDE, count)
        near, within = np.zeros(count, bool), np.zeros(count, bool)
        for start, end in bounds:
            near[max(start - EDGE, 0) : end + EDGE] = within[start:end] = True
        if within.any():
            cepstra[:, 1:] -= cepstra[within, 1:].mean(axis=0)
        cepstra[:, 0] = np.maximum(cepstra[:, 0], pieces.quiet - 10) / LEVEL_UNIT
        kept = np.flatnonzero(near)
        middles = np.searchsorted(kept, (bounds[:-1, 1] + bounds[1:, 0]) // 2)
        joints = np.array([0, *middles, len(kept)])[: len(bounds) + 1]
        return cls(pieces, cepstra, kept, ~within[kept], joints)

    @cached_property
    def as_in_studio(self) -> Pieces:
        """Level and tilt, with the dips in level restored that noise and echo fill in."""
        cepstra, levels = self.pieces.cepstra[:, :2].copy(), self.cepstra[self.kept, 0] * LEVEL_UNIT
        if self.silent.any() and not self.silent.all():
            own = np.percentile(levels[~self.silent], list(STUDIO_LEVELS))
            background = min(np.median(levels[self.silent]), own[0] - 1)
            cepstra[:, 0] = np.interp(
                cepstra[:, 0], [background, *own], [STUDIO_SILENCE, *STUDIO_LEVELS.values()]
            )
        return Pieces(cepstra, self.pieces.bounds, STUDIO_SILENCE + 4)

    def __len__(self) -> int:
        return len(self.kept)

    def features(self, start: int, end: int) -> Floats:
        rows = np.clip(self.kept[start:end, None] + CONTEXT, 0, len(self.cepstra) - 1)
        return np.reshape(self.cepstra[rows], (len(rows), len(CONTEXT) * STATIC))

    def time(self, frame: int) -> Seconds:
        return float(self.kept[min(frame, len(self) - 1)]) * STEP
