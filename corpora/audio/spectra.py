"""Short-time power spectra."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from ...runtime.quantities import Floats, Hertz, Seconds

WINDOW: Seconds = 0.032
"""Two periods of the lowest voices."""


def power_spectra(frames: Floats, window: Floats, size: int) -> Floats:
    """Shape (frames, size // 2 + 1), from zero to half the rate. Each row sums to its frame's mean square."""
    from scipy import fft  # Slow to import, and reading a mono file needs no spectrum.

    scaled = window * np.sqrt(2 / (size * np.sum(window**2)))
    spectra = fft.rfft(frames * scaled.astype(np.float32), size)
    return np.asarray(np.square(spectra.real) + np.square(spectra.imag))


def coarse_spectra(samples: Floats, rate: int, *, hop: float = 0.5) -> tuple[Floats, Floats]:
    """The power spectra of frames `hop` windows apart, and each bin's frequency in hertz."""
    size = 2 * round(WINDOW * rate / 2)
    padded = np.pad(samples, (0, max(size - len(samples), 0)))
    frames = np.lib.stride_tricks.sliding_window_view(padded, size)[:: int(size * hop)]
    centred = frames - frames.mean(axis=1, keepdims=True)
    return power_spectra(centred, np.hanning(size), size), np.fft.rfftfreq(size, 1 / rate)


def band_powers(power: Floats, frequencies: Floats, edges: Sequence[Hertz]) -> Floats:
    """The power between each pair of edges. Shape (frames, len(edges) - 1)."""
    bins = np.searchsorted(frequencies, edges)
    return np.stack([power[:, low:high].sum(axis=1) for low, high in itertools.pairwise(bins)], axis=1)
