import numpy as np
import pytest

from voicewright.pipeline.analysis.filters import moving_mean, remove_drift

NOISE = np.random.default_rng(0).normal(0.1, 0.1, 4000).astype(np.float32)


@pytest.mark.parametrize("rate", [8000, 44100])
def test_drift_is_removed_and_a_low_voice_is_kept(rate):
    times = np.arange(2 * rate) / rate
    voice = 0.1 * np.sin(2 * np.pi * 80 * times)
    cleaned = remove_drift((voice + 0.3 + 0.05 * times).astype(np.float32), rate)[rate:]
    assert abs(cleaned.mean()) < 0.002
    assert cleaned.std() == pytest.approx(voice.std(), rel=0.01)


@pytest.mark.parametrize(("width", "taps"), [(1, 1), (8, 9), (9, 9)])
def test_a_moving_mean_is_centred_with_zeros_beyond_the_ends(width, taps):
    expected = np.convolve(NOISE, np.ones(taps) / taps, "same")
    np.testing.assert_allclose(moving_mean(NOISE, width), expected, atol=1e-6)
