import numpy as np
import pytest

from support import made_up
from voicewright.pipeline.prosody.perturbation import cycle_changes, cycle_peaks, measure_perturbation

RATE, PERIOD = 16000, 128


def measured(*, jitter=0.0, shimmer=0.0, noise=0.0):
    """Percentages for cycles that go long, long, short, short, and likewise in amplitude."""
    signs = np.resize([1, 1, -1, -1], 60)
    ends = np.cumsum(PERIOD * (1 + jitter * signs))
    cycles = np.interp(np.arange(int(ends[-1])), [0, *ends], np.arange(61))
    gains = np.interp(cycles, np.arange(60) + 0.5, 1 + shimmer * signs)
    wave = gains * (np.cos(2 * np.pi * cycles) + 0.3 * np.cos(6 * np.pi * cycles))
    samples = (wave + np.random.default_rng(0).normal(0, noise, len(wave))).astype(np.float32)
    return 100 * cycle_changes(samples, cycle_peaks(samples, RATE, RATE / PERIOD)).mean(axis=0)


def test_a_perfectly_periodic_sound_has_no_perturbation():
    assert measured().max() < 0.01


def test_each_measure_answers_to_its_own_cause():
    assert measured(jitter=0.02)[0] == pytest.approx(2, rel=0.25)
    jitter, shimmer, _ = measured(shimmer=0.05)
    assert shimmer == pytest.approx(5, rel=0.3) and jitter < 0.5
    jitter, _, complexity = measured(noise=0.05)
    assert complexity == pytest.approx(100 * 0.05 * 1.13 / 2.6, rel=0.25) and jitter < 0.5


def test_a_vowel_has_transitions_only_beside_consonants():
    corpus = made_up.corpus(made_up.take("ami"), made_up.take("mum"), made_up.take("mum", usable=False))
    vowels = measure_perturbation(corpus).meta["vowels"]
    assert {vowel: set(parts) for vowel, parts in vowels.items()} == {
        "a": {"steady", "vc"},
        "i": {"cv", "steady"},
        "u": {"cv", "steady", "vc"},
    }
    assert vowels["u"]["steady"]["tokens"] == 1
    assert vowels["u"]["steady"]["jitter"] < 0.5
