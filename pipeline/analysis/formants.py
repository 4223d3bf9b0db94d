"""Spectra and formants by linear prediction (Kulkarni 1992, section 4.2 and appendix C)."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...runtime.quantities import Floats, Hertz, Ints, Samples, Seconds, to_samples
from ...runtime.signal.levels import POWER_FLOOR, decibels
from ..records import median_pitch
from .frames import frames_at
from .lpc import WHITE_NOISE, Lpc, levinson, lpc_order

WINDOW: Seconds = 0.025
STEP: Seconds = 0.01
EMPHASIS: Hertz = 50.0
"""Above this the spectrum is tilted up by 6 dB an octave, which undoes the fall of voiced speech."""
CEILINGS: tuple[Hertz, Hertz] = (5000.0, 5500.0)
"""Below which five formants lie: for a pitch under HIGH_PITCH, and for one over it."""
HIGH_PITCH: Hertz = 165.0
ORDER = 12
"""Five formants, and two poles for the source."""
SPECTRUM_SIZE = 2048
MARGIN: Hertz = 100.0
WIDEST: Hertz = 900.0
"""A pole that is wider, or within MARGIN of either end of the band, is no formant: it shapes the slope."""
TRACKED = 3
NEUTRAL = np.array([0.1, 0.3, 0.5])
"""The formants of an even tube, as shares of the ceiling."""
COSTS = {"distance": 1.0, "width": 1.0, "jump": 3.0}
"""For a factor of e from the neutral formant, for a bandwidth of WIDEST, and for a factor of e in a step."""


@dataclass(frozen=True)
class Spectra:
    """Decibels of a segment after pre-emphasis, at `frequencies`. Averaged over them, it is its power."""

    frequencies: Floats
    fft: Floats
    lpc: Floats
    """This and `fft` are of the window in the segment's middle."""
    averaged: Floats
    """The mean of the LPC spectra of all its windows."""
    formants: Floats
    """Shape (formants, 3): the frequency, bandwidth and amplitude of each pole of `averaged`."""


def choose_prediction(f0: Floats, rate: int, *, ceiling: int | None, order: int | None) -> tuple[int, int]:
    """The ceiling in hertz and the order, where the user gave none. No ceiling passes half the rate."""
    usual = round(CEILINGS[median_pitch(f0) > HIGH_PITCH])
    chosen = min(ceiling or usual, rate // 2)
    return chosen, order or (ORDER if chosen == usual and not ceiling else lpc_order(2 * chosen))


def segment_spectra(samples: Samples, rate: int, *, order: int, window: Seconds = WINDOW) -> Spectra:
    """Windows lie wholly inside the segment, or are as long as it if it is shorter."""
    duration = len(samples) / rate
    window = min(window, duration)
    times = np.linspace(window / 2, duration - window / 2, 2 * int((duration - window) / STEP / 2) + 1)
    power = _power(samples, rate, times if len(times) > 1 else np.array([duration / 2]), window)
    envelopes = _envelopes(_predict(power, order), power.shape[1])
    averaged, frequencies = envelopes.mean(axis=0), np.linspace(0, rate / 2, power.shape[1])
    centres, widths = (row[0] for row in _poles(_predict(10 ** (averaged[None] / 10), order), rate))
    formants = np.column_stack([centres, widths, np.interp(centres, frequencies, averaged)])[widths < WIDEST]
    middle = len(power) // 2
    return Spectra(frequencies, decibels(power[middle]), envelopes[middle], averaged, formants)


def track_formants(samples: Samples, rate: int, times: Floats, *, order: int) -> tuple[Floats, Floats]:
    """Frequencies and bandwidths, each (len(times), 3): the likeliest path through each window's poles."""
    batches = np.array_split(times, len(times) // 500 + 1)
    found = [_poles(_predict(_power(samples, rate, batch, WINDOW), order), rate) for batch in batches]
    centres, widths = (np.concatenate(column) for column in zip(*found, strict=True))
    choices = np.array(list(combinations(range(min(centres.shape[1], 2 * TRACKED)), TRACKED)))
    logs = np.log(centres[:, choices])
    costs = COSTS["distance"] * np.abs(logs - np.log(NEUTRAL * min(rate / 2, CEILINGS[1])))
    costs += COSTS["width"] * widths[:, choices] / WIDEST
    chosen = choices[_cheapest_path(logs, costs.sum(axis=2), np.diff(times))]
    return np.take_along_axis(centres, chosen, axis=1), np.take_along_axis(widths, chosen, axis=1)


def _power(samples: Samples, rate: int, times: Floats, window: Seconds) -> Floats:
    emphasised = samples - np.float32(np.exp(-2 * np.pi * EMPHASIS / rate)) * np.append(
        samples[:1], samples[:-1]
    )
    taper = np.hamming(max(round(window * rate), 2))
    frames = frames_at(emphasised, to_samples(times, rate), len(taper)) * taper / np.linalg.norm(taper)
    return np.abs(np.fft.rfft(frames, max(SPECTRUM_SIZE, 2 * len(taper)))) ** 2


def _predict(power: Floats, order: int) -> Lpc:
    """Unlike `lpc_at` it does not smooth the spectrum, which would widen the bandwidths."""
    correlations = np.fft.irfft(power)[:, : order + 1]
    correlations[:, 0] += WHITE_NOISE * correlations[:, 0] + POWER_FLOOR / 100
    return levinson(correlations)


def _envelopes(filters: Lpc, bins: int) -> Floats:
    return decibels((filters.gains[:, None] / np.abs(np.fft.rfft(filters.polynomials, 2 * bins - 2))) ** 2)


def _poles(filters: Lpc, rate: int) -> tuple[Floats, Floats]:
    """Rising frequencies, and bandwidths. A row with too few is filled with very wide poles at the top."""
    frames, order = filters.reflections.shape
    companions = np.tile(np.eye(order, k=-1), (frames, 1, 1))
    companions[:, 0] = -filters.polynomials[:, 1:]
    roots = np.linalg.eigvals(companions)
    centres = np.angle(roots) * rate / (2 * np.pi)
    inside = (centres > MARGIN) & (centres < rate / 2 - MARGIN)
    widths = np.where(inside, -np.log(np.abs(roots) + POWER_FLOOR) * rate / np.pi, rate)
    centres = np.where(inside, centres, rate / 2)
    rising = np.argsort(centres, axis=1)[:, : order // 2]
    return np.take_along_axis(centres, rising, axis=1), np.take_along_axis(widths, rising, axis=1)


def _cheapest_path(logs: Floats, costs: Floats, gaps: Floats) -> Ints:
    """Viterbi's search. A jump costs less across a longer gap."""
    total, origins = costs[0], []
    for frame, gap in enumerate(gaps, 1):
        jumps = np.abs(logs[frame][:, None] - logs[frame - 1]).sum(axis=2)
        routes = total + COSTS["jump"] * STEP / gap * jumps
        origins.append(routes.argmin(axis=1))
        total = routes.min(axis=1) + costs[frame]
    path = [total.argmin()]
    for origin in reversed(origins):
        path.append(origin[path[-1]])
    return np.array(path[::-1])
