"""Our spectra and mel filters, which spare a build librosa's import, give librosa's numbers."""

import librosa
import numpy as np
import pytest

from voicewright.corpora.audio.spectra import coarse_spectra
from voicewright.pipeline.analysis import mfcc


def noise(rate):
    return np.random.default_rng(0).normal(0, 0.1, rate // 2).astype(np.float32)


def librosa_spectra(samples, window, size, hop, **options):
    spectra = librosa.stft(
        samples, n_fft=size, hop_length=hop, win_length=len(window), window=window, **options
    )
    return np.abs(spectra.T) ** 2 * 2 / (size * np.sum(window**2))


@pytest.mark.parametrize(("rate", "size"), [(8000, 256), (16000, 512), (24000, 512)])
def test_spectra_and_cepstra_are_librosas(rate, size):
    samples, window = noise(rate), np.hanning(rate // 50 + 3)[1:-1]
    ours = mfcc.frame_spectra(samples, rate)
    # librosa centres an odd window one sample early.
    theirs = librosa_spectra(np.pad(samples, (size // 2 - 1, size)), window, size, rate // 200, center=False)
    theirs = theirs[: len(ours)]
    np.testing.assert_allclose(ours, theirs, rtol=1e-3, atol=1e-9)

    top = min(mfcc.HIGHEST, rate / 2)
    bank = librosa.filters.mel(
        sr=rate, n_fft=size, n_mels=mfcc.BANDS, fmin=mfcc.LOWEST, fmax=top, htk=True, norm=None
    )
    turns = np.exp(-1j * np.pi * np.fft.rfftfreq(size, 1 / rate) / mfcc.HIGHEST)
    bands = bank @ (theirs * np.abs(1 - mfcc.EMPHASIS * turns) ** 2).T
    cepstra = librosa.feature.mfcc(S=np.log(bands + 2.5e-12), n_mfcc=mfcc.COEFFICIENTS).T
    np.testing.assert_allclose(mfcc.mfcc(ours, rate)[:, 1:], cepstra[:, 1:], atol=1e-3)


def test_coarse_spectra_are_librosas_above_the_offset_that_they_remove():
    ours, hertz = coarse_spectra(noise(16000), 16000)
    theirs = librosa_spectra(noise(16000), np.hanning(512), 512, 256, center=False)
    np.testing.assert_allclose(hertz, librosa.fft_frequencies(sr=16000, n_fft=512))
    np.testing.assert_allclose(ours[:, 8:], theirs[:, 8:], rtol=1e-2, atol=1e-8)
