import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter, lfiltic

from support.data import real_data
from support.glottis import spoken
from voicewright.configs.sections.analysis import AnalysisSettings
from voicewright.corpora.audio import read_audio
from voicewright.pipeline.analysis.lpc import inverse_filter, lpc_at, lpc_order, period_edges
from voicewright.pipeline.analysis.single_file import analyse_file


def test_known_coefficients_and_excitation_are_recovered():
    truth, noise = [1, -1.2, 0.8, -0.2], np.random.default_rng(0).normal(0, 0.01, 16000)
    samples = lfilter([1], truth, noise).astype(np.float32)
    found = lpc_at(samples, 16000, np.array([8000]), order=3, window=1.0)
    np.testing.assert_allclose(found.polynomials[0], truth, atol=0.03)
    assert found.gains[0] == pytest.approx(0.01, rel=0.05)
    np.testing.assert_allclose(inverse_filter(samples, [0, 16000], np.array([truth])), noise, atol=1e-6)


@given(st.lists(st.floats(-1, 1, width=32), min_size=1, max_size=30), st.integers(1, 24))
def test_filters_are_always_stable(pattern, order):
    samples = np.resize(np.array(pattern, np.float32), 800)
    found = lpc_at(samples, 16000, np.array([0, 400, 800]), order=order)
    assert np.abs(found.reflections).max() < 1
    assert max(np.abs(np.roots(row)).max(initial=0) for row in found.polynomials) < 1


@pytest.mark.parametrize("corpus", [None, "arctic_slt", "kal_diphone"])
def test_filters_and_residual_give_the_recording_back(corpus):
    recording = read_audio(min(real_data(corpus).rglob("*.flac"))) if corpus else spoken().recording
    take = analyse_file(recording, AnalysisSettings())
    filters = lpc_at(take.samples, take.rate, take.marks, order=lpc_order(take.rate)).polynomials
    edges = period_edges(take.marks, len(take.samples))
    residual = inverse_filter(take.samples, edges, filters)
    order = filters.shape[1] - 1
    again = np.zeros(order + len(residual))
    for polynomial, start, end in zip(filters, edges, edges[1:], strict=False):
        state = lfiltic([1], polynomial, again[start : start + order][::-1])
        again[order + start : order + end] = lfilter([1], polynomial, residual[start:end], zi=state)[0]
    np.testing.assert_allclose(again[order:], take.samples, atol=2**-14)
    assert residual.std() < take.samples.std() / 4
