"""The filter that undoes a room's echo, learnt from many takes of one sitting."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.ndimage import uniform_filter1d

from ...runtime.quantities import Floats, Hertz, Samples, Seconds
from .room import noise_floor
from .stft import Transform, power_of

LENGTH: Seconds = 0.45
_WINDOW: Seconds = 0.032
_FIRST_LAG: Seconds = 0.002
_FIRST_LOW_LAG: tuple[Seconds, Seconds] = (0.016, 0.021)
_LOW: tuple[Hertz, Hertz] = (900.0, 1500.0)
"""Below this, one pitch period predicts the next, and would be taken for its echo. Both pairs are ramps."""
_NOISE_MARGIN = 3.0
"""Times the noise. Emptying a cell further than this gains nothing."""
_DEPTH = 1e-4
"""The same, as a share of the band's mean power, for a room with no noise."""
_ROUNDS = 25
_BLOCK = 4
"""Filter lengths in each block of the fast convolution."""
_SMOOTHED_BINS = 9


def fit_inverse(takes: Sequence[Samples], rate: int) -> tuple[Samples, float]:
    """A filter that subtracts from each sample the echo that the earlier ones predict, and what it gains.

    This is weighted prediction error (Nakatani et al. 2010). Echo fills the gaps between sounds and between
    harmonics, so the best filter leaves the least mean log power in the spectrogram. One long filter, shared
    by all the takes, can be learnt far better than a short one for each take and frequency.
    """
    from scipy.optimize import minimize

    fit = _Fit([take / (take.std() + np.float32(1e-9)) for take in takes], rate)
    options = {"maxfun": _ROUNDS, "maxiter": _ROUNDS}
    start = np.zeros(fit.length)
    best = minimize(fit.cost, start, jac=True, method="L-BFGS-B", options=options)
    return fit.taps(best.x), fit.cost(start)[0] - float(best.fun)


class _Fit:
    """The search moves in taps that are scaled by lag and frequency, so that all settle equally fast."""

    def __init__(self, takes: Sequence[Samples], rate: int) -> None:
        self.length = fft.next_fast_len(round(LENGTH * rate), real=True)
        self._frames = frames = Transform.of(rate, _WINDOW, 2)
        heard = np.concatenate(takes)
        step = (_BLOCK - 1) * self.length
        padded = np.pad(heard, (self.length, -len(heard) % step))
        self._blocks = fft.rfft(sliding_window_view(padded, _BLOCK * self.length)[::step])

        power = power_of(frames.spectra(heard))
        noises = [noise_floor(frames.whole(power_of(frames.spectra(take))), columns=9) for take in takes]
        usual = uniform_filter1d(power.mean(axis=0), _SMOOTHED_BINS)
        self._floor = _NOISE_MARGIN * np.median(noises, axis=0) + _DEPTH * np.abs(usual) + np.float32(1e-9)
        self._scales = self._scales_for(power)

        lags = np.arange(self.length) / rate
        self._late = np.interp(lags, _FIRST_LOW_LAG, (0, 1))
        self._early = (lags > _FIRST_LAG) - self._late
        self._high = np.interp(fft.rfftfreq(2 * self.length, 1 / rate), _LOW, (0, 1))

    def taps(self, place: Floats) -> Samples:
        free = self._scaled(place)
        taps = self._late * free + self._early * self._high_passed(free)
        taps[0] = 1
        return np.asarray(taps, np.float32)

    def cost(self, place: Floats) -> tuple[float, Floats]:
        """The mean log power that is left, and its gradient."""
        length, frames = self.length, self._frames
        left = fft.irfft(self._blocks * fft.rfft(self.taps(place), _BLOCK * length))[:, length:]
        spectra = frames.spectra(left.ravel())
        power = power_of(spectra) + self._floor
        pull = frames.samples(spectra * (1 / power), left.size).reshape(left.shape)
        pulls = fft.rfft(np.pad(pull, ((0, 0), (length, 0)))) * self._blocks.conj()
        slope = fft.irfft(pulls.sum(axis=0))[:length] * frames.size / power.size
        slope = self._scaled(self._late * slope + self._high_passed(self._early * slope))
        return float(np.log(power).mean(dtype=np.float64)), slope.astype(np.float64)

    def _scales_for(self, power: Floats) -> Floats:
        """One over the root of the cost's curvature, at each lag and frequency."""
        weights, lags = 1 / (power + self._floor), len(self._frames.spectra(np.zeros(self.length)))
        sums = [
            np.einsum("tf,tf->f", power[: max(len(power) - lag, 0)], weights[lag:]) for lag in range(lags)
        ]
        curvature = uniform_filter1d(np.array(sums) / len(power), _SMOOTHED_BINS, axis=1)
        return np.asarray((curvature + 0.3) ** -0.5)  # The offset keeps an empty band from running wild.

    def _scaled(self, taps: Floats) -> Samples:
        # Hann windows that only half overlap leave a ripple, which the search makes up for.
        return self._frames.samples(self._frames.spectra(taps) * self._scales, self.length)

    def _high_passed(self, taps: Floats) -> Floats:
        return np.asarray(fft.irfft(fft.rfft(taps, 2 * self.length) * self._high)[: self.length])
