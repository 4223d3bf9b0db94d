"""Choosing the periods and the pieces of noise to keep (Chowdhury 2006, section 3.4.1).

As in the thesis, each voiced or unvoiced region keeps its two ends. The thesis spaces the other tokens
evenly. Here each goes where interpolation would be furthest from the recording, until the size is reached.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....runtime.quantities import Decibels, Flags, Floats, Ints, Samples, to_frames
from ...analysis.frames import runs
from ...records import Analysis
from .packets import LONGEST_TOKEN, MOST_REPETITIONS, Stream, Token, noise_length

LEAD = 0.25
"""A token starts this share of a period before the glottal closure, where the last one has died away."""
JOIN = 0.3
"""The share of a period over which its end is made to meet its start."""
LEVEL_WEIGHT = 0.7
"""What a decibel of level counts for, beside a unit of cepstral distance."""
PITCH_WEIGHT = 15.0
"""The same for a unit of log period."""
AUDIBLE_RANGE: Decibels = 50.0
"""An error matters less the fainter the sound, and not at all this far below the loudest."""


@dataclass(frozen=True)
class _Elements:
    """The recording cut into periods and pieces of noise, any of which could be a token."""

    starts: Ints
    lengths: Ints
    periodic: Flags


def choose_tokens(analysis: Analysis, *, ratio: float) -> Stream:
    """About `ratio` of the samples, or more if the ends of the regions alone need more."""
    elements = _cut(analysis)
    kept = _keep(elements, *_describe(analysis, elements), budget=ratio * len(analysis.samples))
    samples = np.pad(analysis.samples, (0, LONGEST_TOKEN)) * np.float32(analysis.polarity)
    waves = [_wave(samples, elements, i, analysis.rate) for i in kept]
    tokens, decoded = [], 0.0
    for (i, j), (wave, following) in zip(pairwise(kept), pairwise(waves), strict=True):
        # Aiming at the next token's true time keeps rounding from adding up.
        mean = (len(wave) + len(following)) / 2
        wanted = round((elements.starts[j] - decoded - len(wave)) / mean)
        alike = elements.periodic[i] == elements.periodic[j]
        tokens.append(Token(wave, min(max(wanted, 0), MOST_REPETITIONS) if alike else 0))
        decoded += len(wave) + tokens[-1].repetitions * mean
    return Stream([*tokens, Token(waves[-1], 0)], analysis.rate)


def _cut(analysis: Analysis) -> _Elements:
    marks, piece = analysis.marks.astype(np.int64), noise_length(analysis.rate)
    periods = np.diff(marks)
    is_period = analysis.voiced[:-1] & analysis.voiced[1:] & (periods <= LONGEST_TOKEN)
    starts = np.maximum(marks[:-1] - np.rint(LEAD * periods).astype(np.int64), 0)
    rows: list[tuple[int, int, bool]] = []
    end = 0
    for first, last in runs(is_period):
        rows += [(at, piece, False) for at in range(end, starts[first] - piece // 2, piece)]
        rows += [(starts[i], periods[i], True) for i in range(first, last)]
        end = starts[last - 1] + periods[last - 1]
    rows += [(at, piece, False) for at in range(end, len(analysis.samples) - piece // 2, piece)]
    return _Elements(*map(np.array, zip(*rows, strict=True)))


def _describe(analysis: Analysis, elements: _Elements) -> tuple[Floats, Floats]:
    """Each element's place in a space where distance is audible difference, and how much it matters."""
    frames = to_frames((elements.starts + elements.lengths / 2) / analysis.rate)
    cepstra = analysis.mfcc.take(frames, axis=0, mode="clip")
    level = cepstra[:, 0]
    places = np.column_stack([LEVEL_WEIGHT * level, cepstra[:, 1:], PITCH_WEIGHT * np.log(elements.lengths)])
    return places, np.clip(1 + (level - level.max()) / AUDIBLE_RANGE, 0.01, 1) * elements.lengths


def _keep(elements: _Elements, places: Floats, weights: Floats, *, budget: float) -> list[int]:
    regions = np.concatenate([runs(elements.periodic), runs(~elements.periodic)]).tolist()
    # One repetition is left spare, to make up time with.
    kept = {i for first, last in regions for i in (*range(first, last, MOST_REPETITIONS), last - 1)}
    spent = sum(elements.lengths[i] + 1 for i in kept)
    gaps = [_best_split(places, weights, i, j) for i, j in pairwise(sorted(kept)) if j - i > 1]
    heapq.heapify(gaps)
    while gaps and spent + elements.lengths[gaps[0][2]] < budget:
        _, first, middle, last = heapq.heappop(gaps)
        kept.add(middle)
        spent += elements.lengths[middle] + 1
        for i, j in ((first, middle), (middle, last)):
            if j - i > 1:
                heapq.heappush(gaps, _best_split(places, weights, i, j))
    return sorted(kept)


def _best_split(places: Floats, weights: Floats, first: int, last: int) -> tuple[float, int, int, int]:
    """The change of error that one more token between two would make, and the three tokens."""

    def error(i: int, j: int) -> float:
        line = np.linspace(places[i], places[j], j - i + 1)
        return float(weights[i : j + 1] @ np.square(places[i : j + 1] - line).sum(axis=1))

    least, middle = min((error(first, i) + error(i, last), i) for i in range(first + 1, last))
    return least - error(first, last), first, middle, last


def _wave(samples: Samples, elements: _Elements, i: int, rate: int) -> Samples:
    start, length = elements.starts[i], elements.lengths[i]
    if not elements.periodic[i]:
        return samples[start : start + length]
    # That one length means noise to the decoder.
    length -= length == noise_length(rate)
    # The end fades into what came before the start, so that the period can follow itself without a click.
    wave, reach = samples[start : start + length].copy(), min(int(JOIN * length), start)
    fade = np.hanning(2 * reach + 1)[1 : reach + 1]
    wave[length - reach :] += fade * (samples[start - reach : start] - wave[length - reach :])
    return wave
