"""Turning down each moment and frequency by how much of it is noise or echo."""

from __future__ import annotations

import numpy as np
from numba import njit

from ...runtime.quantities import Decibels, Floats

_MEMORY = 0.96
"""How far a frame's speech is expected to be as the last frame's was."""
_LEAST_SPEECH: Decibels = -28.0
"""That is ever expected, against the noise."""


def suppression_gains(power: Floats, unwanted: Floats, *, deepest: Decibels) -> Floats:
    """The log-spectral amplitude estimator (Ephraim and Malah 1985). All are of shape (frames, bins).

    Its usual estimate of the speech lags, and so smears each sound's end as an echo does. Since the whole
    take is at hand, the estimate is made both forwards and backwards, and their geometric mean is used.
    """
    heard = np.minimum(power / unwanted, 1e8).astype(np.float32)
    speech = np.sqrt(_expected(heard) * _expected(heard[::-1].copy())[::-1])
    return np.asarray(np.sqrt(_kept(speech, heard) / (heard + 1e-9)).clip(10 ** (-deepest / 20), 1))


@njit(cache=True, fastmath=True)  # type: ignore[untyped-decorator]
def _expected(heard: Floats) -> Floats:
    """The decision-directed estimate of the speech's power. Both are against the noise."""
    speech, last = np.empty_like(heard), np.zeros(heard.shape[1], np.float32)
    least = 10 ** (_LEAST_SPEECH / 10)
    for frame in range(len(heard)):
        for n in range(len(last)):
            speech[frame, n] = max(_MEMORY * last[n] + (1 - _MEMORY) * max(heard[frame, n] - 1, 0), least)
            last[n] = min(_kept_in_cell(speech[frame, n], heard[frame, n]), heard[frame, n])
    return speech


def _kept(speech: Floats, heard: Floats) -> Floats:
    """The estimator's output power. The root is within 5% of v exp(E1(v)), and far quicker."""
    share = speech / (1 + speech)
    v = share * heard
    kept: Floats = share * np.sqrt(v * v + 0.24 * v + 0.315)
    return kept


_kept_in_cell = njit(cache=True, fastmath=True)(_kept)
