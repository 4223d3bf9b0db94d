"""Jitter, shimmer and complexity perturbation of each vowel's CV, steady and VC parts.

Chowdhury 2006, section 6.2.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...runtime.linguistics.phones import PhoneSet
from ...runtime.quantities import FRAME_STEP, Floats, Hertz, Samples, Seconds, to_frames, to_samples
from ...runtime.voicefile.archive import Section
from ..records import AlignedCorpus, AlignedTake, median_pitch

MEASURES = ("jitter", "shimmer", "complexity")
PARTS = {"cv": (0.0, 0.3), "steady": (0.3, 0.7), "vc": (0.7, 1.0)}
"""As shares of the vowel's length."""
ENOUGH_TOKENS = 60
"""Of each vowel. More would change no figure, and take longer."""
SHORTEST_VOWEL: Seconds = 0.07
FUNDAMENTAL_BAND = 1.5
"""Cycles are counted in what lies below this multiple of the pitch, where formants cannot move the peaks."""
FILTER_PERIODS = 3
"""How far the filter reaches to each side."""
LONGEST_CHANGE = 0.25
"""A cycle that differs from the pitch by more than this share was miscounted."""
OUTLIER_SPREADS = 2.0


def measure_perturbation(corpus: AlignedCorpus) -> Section:
    """Its meta is `{"vowels": {vowel: {part: {measure: percent, "tokens": count}}}}`."""
    found: dict[str, dict[str, list[Floats]]] = defaultdict(lambda: defaultdict(list))
    tokens: dict[str, int] = defaultdict(int)
    for take in corpus.takes:
        for place in _vowel_places(take, corpus.phoneset):
            vowel = take.alignment.utterance.phones[place]
            if tokens[vowel] < ENOUGH_TOKENS:
                tokens[vowel] += 1
                for part, values in _measure_vowel(take, place, corpus.phoneset):
                    found[vowel][part].append(values)
    vowels = {vowel: {part: _summary(rows) for part, rows in parts.items()} for vowel, parts in found.items()}
    return Section({"vowels": vowels})


def perturbation_by_vowel(section: Section) -> dict[str, dict[str, dict[str, float]]]:
    """Read what `measure_perturbation` wrote."""
    return dict(section.meta["vowels"])


def steady_perturbation(section: Section) -> dict[str, float]:
    """Each measure in the vowels' steady parts, in per cent. Their edges change with the consonants too."""
    parts = [vowel["steady"] for vowel in section.meta.get("vowels", {}).values() if "steady" in vowel]
    tokens = [part["tokens"] for part in parts]
    return {
        name: round(float(np.average([part[name] for part in parts], weights=tokens)), 3)
        for name in (MEASURES if parts else ())
    }


def cycle_peaks(samples: Samples, rate: int, pitch: Hertz) -> Floats:
    """Where the fundamental peaks, in fractions of a sample. The filter's reach at either end is left out."""
    reach = round(FILTER_PERIODS * rate / pitch)
    if len(samples) < 2 * reach + 3:
        return np.zeros(0)
    taps = np.sinc(2 * FUNDAMENTAL_BAND * pitch / rate * np.arange(-reach, reach + 1)) * np.hamming(
        2 * reach + 1
    )
    wave = np.convolve(samples, taps, "valid")
    at = np.flatnonzero((wave[1:-1] > wave[:-2]) & (wave[1:-1] >= wave[2:])) + 1
    before, here, after = wave[at - 1], wave[at], wave[at + 1]
    return np.asarray(reach + at + (after - before) / (2 * (2 * here - before - after)))


def cycle_changes(samples: Samples, peaks: Floats) -> Floats:
    """Shape (len(peaks) - 2, 3): how each cycle differs from the last, as shares, in the order of MEASURES.

    Equations 6.1 and 6.2. The complexity is divided by the amplitude too, so that it has no unit.
    """
    periods, axis = np.diff(peaks), np.arange(len(samples))
    cycles = [np.interp(np.arange(start, end), axis, samples) for start, end in pairwise(peaks)]
    amplitudes = np.array([np.ptp(cycle) for cycle in cycles]) + 1e-12
    shapes = [cycle / amplitude for cycle, amplitude in zip(cycles, amplitudes, strict=True)]
    complexity = [np.abs(a[: len(b)] - b[: len(a)]).mean() for a, b in pairwise(shapes)]
    jitter, shimmer = (np.abs(np.diff(values)) / values.mean() for values in (periods, amplitudes))
    return np.column_stack([jitter, shimmer, complexity])


def _vowel_places(take: AlignedTake, phoneset: PhoneSet) -> list[int]:
    vowels = phoneset.having("vowel")[phoneset.numbers(take.alignment.utterance.phones)]
    return list(np.flatnonzero(vowels & take.usable & (take.alignment.durations >= SHORTEST_VOWEL)))


def _measure_vowel(take: AlignedTake, place: int, phoneset: PhoneSet) -> Iterator[tuple[str, Floats]]:
    """The mean of each measure in each part. A vowel has a CV or VC part only beside a consonant."""
    shares, changes = _vowel_cycles(take, place)
    phones = take.alignment.utterance.phones
    for part, (start, end) in PARTS.items():
        neighbour = {"cv": phones[place - 1], "vc": phones[place + 1]}.get(part)
        inside = (shares >= start) & (shares < end)
        if inside.any() and not (neighbour and phoneset[neighbour].features & {"vowel", "pause"}):
            yield part, _mean_without_outliers(changes[inside])


def _vowel_cycles(take: AlignedTake, place: int) -> tuple[Floats, Floats]:
    """How far through the vowel each pair of cycles lies, and its `cycle_changes`."""
    analysis, span = take.analysis, take.alignment.edges[place : place + 2]
    f0 = analysis.f0[slice(*to_frames(span))]
    nothing = np.zeros(0), np.zeros((0, len(MEASURES)))
    if np.count_nonzero(f0) * FRAME_STEP < SHORTEST_VOWEL / 2:
        return nothing
    pitch = median_pitch(f0)
    start, end = to_samples(span + np.array([-1, 1]) * FILTER_PERIODS / pitch, analysis.rate).clip(0)
    samples = analysis.samples[start:end]
    peaks = cycle_peaks(samples, analysis.rate, pitch)
    if len(peaks) < 3:
        return nothing
    times = (start + peaks) / analysis.rate
    sound = np.abs(np.diff(times) * pitch - 1) < LONGEST_CHANGE
    kept = sound[:-1] & sound[1:] & (analysis.f0.take(to_frames(times[1:-1]), mode="clip") > 0)
    return ((times[1:-1] - span[0]) / (span[1] - span[0]))[kept], cycle_changes(samples, peaks)[kept]


def _mean_without_outliers(rows: Floats) -> Floats:
    typical = np.abs(rows - rows.mean(axis=0)) <= OUTLIER_SPREADS * rows.std(axis=0) + 1e-12
    return np.asarray((rows * typical).sum(axis=0) / typical.sum(axis=0))


def _summary(rows: list[Floats]) -> dict[str, float]:
    means = {
        name: round(100 * float(mean), 3) for name, mean in zip(MEASURES, np.mean(rows, axis=0), strict=True)
    }
    return {**means, "tokens": len(rows)}
