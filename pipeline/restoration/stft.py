"""Short-time spectra that can be changed and turned back into sound.

scipy's own are in `scipy.signal`, which takes each worker over a second to load.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ...runtime.quantities import Array, Floats, Samples, Seconds


@dataclass(frozen=True)
class Transform:
    """Hann windows, of which `overlap` cover each sample. With three or more, `samples` undoes `spectra`."""

    rate: int
    hop: int
    overlap: int

    @classmethod
    def of(cls, rate: int, window: Seconds, overlap: int) -> Transform:
        return cls(rate, fft.next_fast_len(round(window * rate / overlap), real=True), overlap)

    @property
    def size(self) -> int:
        return self.hop * self.overlap

    @property
    def step(self) -> Seconds:
        return self.hop / self.rate

    @property
    def hertz(self) -> Floats:
        return np.fft.rfftfreq(self.size, 1 / self.rate)

    @cached_property
    def _window(self) -> Samples:
        window = np.hanning(self.size + 1)[:-1]
        return np.asarray(window * np.sqrt(self.hop / (window @ window)), np.float32)

    def spectra(self, samples: Floats) -> Array:
        """Shape (frames, bins). Noise of unit variance has a power of `hop` in each."""
        padded = np.pad(np.asarray(samples, np.float32), (self.size - self.hop, self.size - 1))
        return np.asarray(fft.rfft(sliding_window_view(padded, self.size)[:: self.hop] * self._window))

    def samples(self, spectra: Array, length: int) -> Samples:
        frames = (fft.irfft(spectra, self.size) * self._window).reshape(len(spectra), self.overlap, self.hop)
        hops = np.zeros((len(spectra) + self.overlap, self.hop), np.float32)
        for part in range(self.overlap):
            hops[part : part + len(spectra)] += frames[:, part]
        return hops[self.overlap - 1 :].ravel()[:length]

    def whole(self, frames: Floats) -> Floats:
        """Those that do not reach past either end of the sound, if there are any."""
        return frames[self.overlap - 1 : -self.overlap] if len(frames) >= 2 * self.overlap else frames


def power_of(spectra: Array) -> Floats:
    return np.asarray(np.square(spectra.real) + np.square(spectra.imag))


def convolve(samples: Samples, taps: Floats) -> Samples:
    """As long as the samples."""
    size = fft.next_fast_len(len(samples) + len(taps), real=True)
    product = fft.rfft(samples, size) * fft.rfft(np.asarray(taps, np.float32), size)
    return np.asarray(fft.irfft(product, size)[: len(samples)])
