import numpy as np
import pytest
from scipy.signal import lfilter

from voicewright.pipeline.analysis.filters import DRIFT_CUTOFF, moving_mean, remove_drift

NOISE = np.random.default_rng(0).normal(0.1, 0.1, 4000).astype(np.float32)


@pytest.mark.parametrize("rate", [8000, 44100])
def test_drift_is_removed_as_by_scipys_one_pole_filter(rate):
    expected = lfilter([1, -1], [1, 2 * np.pi * DRIFT_CUTOFF / rate - 1], NOISE)
    np.testing.assert_allclose(remove_drift(NOISE, rate), expected, atol=1e-6)


@pytest.mark.parametrize(("width", "taps"), [(1, 1), (8, 9), (9, 9)])
def test_a_moving_mean_is_centred_with_zeros_beyond_the_ends(width, taps):
    expected = np.convolve(NOISE, np.ones(taps) / taps, "same")
    np.testing.assert_allclose(moving_mean(NOISE, width), expected, atol=1e-6)
