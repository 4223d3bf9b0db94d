"""Regenerating the sound between tokens (Chowdhury 2006, section 3.4.3).

The thesis mixes the two waveforms linearly, which lets the louder drown the fainter for most of the way and
cancels harmonics that are out of phase. Here each harmonic's strength moves linearly in decibels.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from ....runtime.quantities import Array, Floats, Samples, Seconds
from .packets import Stream, noise_length

JITTER, SHIMMER = 0.004, 0.02
"""Standard deviations of each regenerated period's start and amplitude, as shares. Exact repeats buzz."""
JOIN: Seconds = 0.001
FAINTEST = 1e-7


def regenerate(stream: Stream) -> Samples:
    """Samples at the stream's rate: the tokens, and what lay between (Chowdhury 2006, section 3.4.3)."""
    random, piece = np.random.default_rng(0), noise_length(stream.rate)
    elements: list[Floats] = []
    for token, following in pairwise(stream.tokens):
        between = _noise if len(token.samples) == len(following.samples) == piece else _periods
        elements += [token.samples, *between(token.samples, following.samples, token.repetitions, random)]
    elements += [token.samples for token in stream.tokens[-1:]]
    return _joined(elements, round(JOIN * stream.rate))


def _joined(elements: list[Floats], reach: int) -> Samples:
    """End to end. Each fades in from the one before it, taken to go round again, so no join clicks."""
    fade = np.hanning(2 * reach + 1)[1 : reach + 1]
    parts = [np.zeros(0), *elements[:1]]
    for before, element in pairwise(elements):
        head, again = element[:reach], np.resize(before, min(reach, len(element)))
        parts += [again + fade[: len(head)] * (head - again), element[reach:]]
    return np.concatenate(parts).astype(np.float32)


def _periods(first: Floats, last: Floats, count: int, random: np.random.Generator) -> list[Floats]:
    """Lengths by equation 3.12. Each harmonic has the phase of the mixture in equation 3.13."""
    shares = np.arange(1, count + 1) / (count + 1)
    lengths = len(first) + shares * (len(last) - len(first))
    ends = np.cumsum(lengths) + JITTER * lengths * random.standard_normal(count)
    sizes = np.diff(np.rint(ends), prepend=0).clip(2).astype(int)
    gains = 1 + SHIMMER * random.standard_normal(count)
    bins = max(len(first), len(last)) // 2 + 1
    a, b = (np.pad(np.fft.rfft(end, norm="forward"), (0, bins))[:bins] for end in (first, last))
    mixtures = np.outer(1 - shares, a / _size(a)) + np.outer(shares, b / _size(b))
    spectra = gains[:, None] * _glide(_size(a), _size(b), shares) * mixtures / _size(mixtures)
    return [np.fft.irfft(row, size, norm="forward") for row, size in zip(spectra, sizes, strict=True)]


def _noise(first: Floats, last: Floats, count: int, random: np.random.Generator) -> list[Floats]:
    """Draw the phases afresh, since a repeated waveform would have a pitch."""
    size = len(first)
    taper, window = np.hanning(size + 2)[1:-1], np.sin(np.pi * (np.arange(2 * size) + 0.5) / (2 * size))
    taper *= np.sqrt(2 / np.mean(taper**2))
    a, b = (_size(np.fft.rfft(end * taper, 2 * size)) for end in (first, last))
    spectra = _glide(a, b, (np.arange(count + 1) + 0.5) / (count + 1))
    grains = window * np.fft.irfft(spectra * np.exp(2j * np.pi * random.random(spectra.shape)), 2 * size)
    return list(grains[:-1, size:] + grains[1:, :size])


def _size(spectrum: Array) -> Floats:
    return np.asarray(np.abs(spectrum) + FAINTEST)


def _glide(first: Floats, last: Floats, shares: Floats) -> Floats:
    """Shape (shares, bins): a straight line in decibels."""
    return np.asarray(first * (last / first) ** shares[:, None])
