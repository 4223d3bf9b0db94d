"""Whether a corpus holds more than one voice."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from ...runtime.quantities import Decibels, Floats, Hertz, Ints, Seconds
from .bands import cosines
from .groups import FEWEST_TAKES, distances, find_groups
from .survey import VOICE_BANDS, Survey

_OTHER_VOICE = 0.19
"""Of `_unlikeness`. One speaker in two rooms or moods gave up to 0.12, and two women about 0.3."""
_OTHER_PITCH = (6.0, 12.0)
"""Semitones. A mood moves the pitch by less than the first. By the second, no other sign is needed."""
_LEAST_SPEECH: Seconds = 6.0
"""Of loud speech. Less says too little about a voice, so such a group is left to the suspects."""
_CLEAR: Decibels = 17.0
"""Voices are compared in the bands where both rise this far above their noise."""
_FEWEST_BANDS = 10
_DETAIL = 0.7
"""Cepstra for each band. Finer ones would show the harmonics, and so the pitch."""
_SOUNDS_A_SECOND = 10.0
"""Independent ones, which sets how much a take's voice counts beside its other traits."""
_NEIGHBOURS, _ROUNDS = 9, 3
_ALONE = 20.0
"""The cost of having no neighbour by the same speaker. It can outweigh a word, and seldom a sentence."""


@dataclass(frozen=True)
class _Voice:
    """What a group of takes shows of its speaker."""

    covariance: Floats
    halves: tuple[Floats, Floats]
    """The same from every other take, and from the rest."""
    clearness: Floats
    """Decibels above the noise, in each band."""
    pitch: Hertz

    @classmethod
    def of(cls, surveys: Sequence[Survey]) -> _Voice | None:
        """None if they say too little."""
        pitch, seconds = usual_pitch(surveys), sum(each.seconds for each in surveys)
        if len(surveys) < FEWEST_TAKES or seconds < _LEAST_SPEECH or not pitch:
            return None
        clearness = np.median([each.tone - each.noise for each in surveys], axis=0)[VOICE_BANDS]
        halves = _covariance(surveys[::2]), _covariance(surveys[1::2])
        return cls(_covariance(surveys), halves, clearness, pitch)


def find_speakers(surveys: Sequence[Survey]) -> list[list[int]]:
    """The places of each speaker's takes, in the order of their first ones.

    Takes are sorted into sittings, and sittings are joined for as long as two of them share a voice.
    """
    apart = distances(surveys, centres := find_groups(surveys))
    nearest = apart.argmin(axis=1)

    def heard(sittings: list[int]) -> list[Survey]:
        return [surveys[place] for place in np.flatnonzero(np.isin(nearest, sittings)).tolist()]

    voices = {place: voice for place in range(len(centres)) if (voice := _Voice.of(heard([place])))}
    if len(speakers := _sharing_a_voice(voices)) < 2:
        return [list(range(len(surveys)))]
    costs = [
        centres.shape[1] * apart[:, speaker].min(axis=1) ** 2 + _misfits(surveys, _covariance(heard(speaker)))
        for speaker in speakers
    ]
    labels = _likeliest(np.array(costs))
    return sorted(np.flatnonzero(labels == label).tolist() for label in np.unique(labels))


def usual_pitch(surveys: Sequence[Survey]) -> Hertz:
    """Zero if nothing is voiced."""
    return float(np.median([each.pitch for each in surveys if each.pitch] or [0.0]))


def _sharing_a_voice(voices: Mapping[int, _Voice]) -> list[list[int]]:
    """A noisy sitting may pass for either speaker, so all of one group must be like all of the other."""
    evidence = {frozenset(pair): _evidence(*(voices[n] for n in pair)) for pair in combinations(voices, 2)}
    groups = [[place] for place in voices]
    while len(groups) > 1:
        most, first, second = min(
            (max(evidence[frozenset(pair)] for pair in product(groups[a], groups[b])), a, b)
            for a, b in combinations(range(len(groups)), 2)
        )
        if most >= 1:
            break
        groups[first] += groups.pop(second)
    return groups


def _likeliest(costs: Floats) -> Ints:
    """Each take's speaker, from costs of shape (speakers, takes). The takes around it settle a doubt."""
    from scipy.ndimage import uniform_filter1d

    labels = costs.argmin(axis=0)
    for _ in range(_ROUNDS):
        shares = uniform_filter1d(np.eye(len(costs))[:, labels], _NEIGHBOURS, axis=1)
        labels = (costs + _ALONE * (1 - shares)).argmin(axis=0)
    return np.asarray(labels)


def _evidence(one: _Voice, other: _Voice) -> float:
    """From 1 up, these are two speakers."""
    clearness = np.minimum(one.clearness, other.clearness)
    clear = clearness >= min(_CLEAR, np.sort(clearness)[-_FEWEST_BANDS])
    basis = np.eye(len(clear))[:, clear] @ _cepstra(int(clear.sum()))
    # Two halves of a group differ by chance four times as much as the whole differs from its speaker.
    by_chance = (_unlikeness(*one.halves, basis) + _unlikeness(*other.halves, basis)) / 4
    by_sound = (_unlikeness(one.covariance, other.covariance, basis) - by_chance) / _OTHER_VOICE
    return by_sound + float(np.interp(abs(12 * np.log2(one.pitch / other.pitch)), _OTHER_PITCH, (0, 1)))


def _unlikeness(one: Floats, other: Floats, basis: Floats) -> float:
    """The arithmetic-harmonic sphericity of two covariances (Bimbot and Mathan 1993)."""
    a, b = basis.T @ one @ basis, basis.T @ other @ basis
    return float(np.log(np.trace(np.linalg.solve(a, b)) * np.trace(np.linalg.solve(b, a)) / len(a) ** 2))


def _misfits(surveys: Sequence[Survey], covariance: Floats) -> Floats:
    """Twice the negative log likelihood of each take's sounds, if they came from a voice."""
    basis = _cepstra(len(covariance))
    cepstral = basis.T @ covariance @ basis
    precision, volume = basis @ np.linalg.solve(cepstral, basis.T), np.linalg.slogdet(cepstral)[1]
    return np.array([_SOUNDS_A_SECOND * s.seconds * (np.sum(s.voice * precision) + volume) for s in surveys])


def _cepstra(bands: int) -> Floats:
    return cosines(bands, int(_DETAIL * bands))[:, 1:]


def _covariance(surveys: Sequence[Survey]) -> Floats:
    mean = sum(each.seconds * each.voice for each in surveys) / sum(each.seconds for each in surveys)
    return np.asarray(mean + 1e-3 * np.eye(len(surveys[0].voice)))
