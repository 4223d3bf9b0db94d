"""Sorting takes into groups that sound alike."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ...runtime.quantities import Decibels, Floats, Ints, Seconds
from .bands import between, cosines
from .survey import Survey

SENTENCE: Seconds = 1.0
"""Of loud speech. With less, a take's tone is that of its few sounds, more than of its sitting."""
FEWEST_TAKES = 4
"""In a group."""
DRY: Decibels = -30.0
"""Less echo than this cannot be told from none."""

_TONE_BANDS = between(200, 7000)
_TONE_SPREADS = np.array([8, 5.5, 5.5, 4, 2.8, 2.8, 2.1, 2.1, 1.9, 1.7, 1.6, 1.5, 1.4, 1.3])
"""Of cepstra 1 and up, in decibels. Each spread here is the standard deviation within a sitting."""
_NOISE_BANDS, _NOISE_PARTS = between(700, 7500), 3
_NOISE_SPREAD: Decibels = 3.0
_QUIET: Decibels = -62.0
"""In one band. Fainter noise is all the same."""
_ECHO_SPREAD: Decibels = 2.0
_PITCH_SPREAD = 1.3
"""Semitones."""
_TONE, _ECHO = slice(len(_TONE_SPREADS)), -2
"""Columns of the traits."""
_MOST_TAKES = 1500
"""Clustering is quadratic, so a larger corpus is sampled."""
_FEW_SENTENCES = 1 / 3
"""Of their share in the whole corpus."""
_MOST_GROUPS = 12
_APART = 4.5
"""Standard deviations between two groups' means. Halving one even group gives from 2.7 to 3.5."""
_IN_RUNS = 3.0
"""A gap smaller by this will do for groups that come one after the other, as sittings usually do."""
_CHANCE = 2.0
"""How many times the squared distance that chance puts between two means is taken off it."""


def traits_of(surveys: Sequence[Survey]) -> tuple[Floats, Floats]:
    """Tone, noise, echo and pitch in standard deviations, and a weight from 0 to 1 for each. A row a take."""
    tone = np.array([each.tone[_TONE_BANDS] for each in surveys])
    noise = np.array([each.noise[_NOISE_BANDS] for each in surveys]).clip(min=_QUIET)
    traits = np.column_stack(
        [
            tone @ cosines(tone.shape[1], len(_TONE_SPREADS) + 1)[:, 1:] / _TONE_SPREADS,
            noise.reshape(len(noise), _NOISE_PARTS, -1).mean(axis=2) / _NOISE_SPREAD,
            [max(each.room.echo or DRY, DRY) / _ECHO_SPREAD for each in surveys],
            [12 * np.log2(each.pitch or 1) / _PITCH_SPREAD for each in surveys],
        ]
    )
    said = np.minimum([each.seconds / (2 * SENTENCE) for each in surveys], 1)
    weights = np.repeat(said[:, None] ** 2, traits.shape[1], axis=1)
    weights[[each.room.has_pause for each in surveys], _TONE.stop : _ECHO] = 1
    weights[:, _ECHO] *= [each.room.echo is not None for each in surveys]
    weights[:, -1] = [each.pitch > 0 for each in surveys]
    return traits, weights


def find_groups(surveys: Sequence[Survey]) -> Floats:
    """The traits at the centre of each group, the largest first. There is always one.

    Ward's method makes too many groups, which are joined again until a clear gap lies between every two.
    """
    sentences = [each for each in surveys if each.seconds >= SENTENCE]
    chosen = sentences if len(sentences) >= len(surveys) / 4 else surveys
    traits, weights = traits_of(chosen[:: len(chosen) // _MOST_TAKES + 1])
    usual = np.median(traits, axis=0)
    traits = np.where(weights > 0, traits, usual)
    # Single words would be sorted by their sounds, so only their noise and pitch count in full.
    points = (traits - usual) * (1 if chosen is sentences else np.sqrt(weights.mean(axis=0)))
    groups = sorted(_joined(_fragments(points), points), key=len, reverse=True)
    centres = np.array([np.median(traits[group], axis=0) for group in groups or [np.arange(len(traits))]])
    return _of_sentences(centres, surveys) if chosen is sentences else centres


def distances(surveys: Sequence[Survey], centres: Floats) -> Floats:
    """Shape (takes, groups): the root mean square of the differences in their traits."""
    traits, weights = traits_of(surveys)
    return np.column_stack([np.sqrt(((traits - centre) ** 2 * weights).mean(axis=1)) for centre in centres])


def _of_sentences(centres: Floats, surveys: Sequence[Survey]) -> Floats:
    """A group that draws little else but single words was made by their sounds, such as a shared vowel."""
    nearest = distances(surveys, centres).argmin(axis=1)
    is_sentence = np.array([each.seconds >= SENTENCE for each in surveys])
    sentences, takes = (np.bincount(nearest, weights, len(centres)) for weights in (is_sentence, None))
    return np.asarray(centres[sentences > _FEW_SENTENCES * is_sentence.mean() * takes])


def _fragments(points: Floats) -> list[Ints]:
    if len(points) < 2 * FEWEST_TAKES:
        return []
    from scipy.cluster.hierarchy import fcluster, ward

    labels = fcluster(ward(points), min(_MOST_GROUPS, len(points) // FEWEST_TAKES), "maxclust")
    return [np.flatnonzero(labels == label) for label in np.unique(labels)]


def _joined(groups: list[Ints], points: Floats) -> list[Ints]:
    while len(groups) > 1:
        pairs = combinations(range(len(groups)), 2)
        gap, first, second = min(
            (_gap(points[groups[a]], points[groups[b]]) + _IN_RUNS * _in_runs(groups[a], groups[b]), a, b)
            for a, b in pairs
        )
        if gap >= _APART:
            break
        groups[first] = np.concatenate([groups[first], groups.pop(second)])
    return [group for group in groups if len(group) >= FEWEST_TAKES]


def _gap(one: Floats, other: Floats) -> float:
    """The distance between two groups' means, in their standard deviations along the line between those."""
    line = one.mean(axis=0) - other.mean(axis=0)
    length = float(np.linalg.norm(line))
    spread = np.mean([np.var(group @ line) for group in (one, other)]) / max(length**2, 1e-9)
    by_chance = _CHANCE * len(line) * (1 / len(one) + 1 / len(other))
    return float(np.sqrt(max(length**2 - by_chance, 0) / max(spread, 1)))


def _in_runs(one: Ints, other: Ints) -> float:
    """From 0, where two groups' takes are shuffled together, towards 1, where each group is one run."""
    count = len(one) + len(other)
    changes = np.count_nonzero(np.diff(np.argsort(np.concatenate([one, other])) < len(one)))
    by_chance = 2 * len(one) * len(other) / count
    return float(max(1 - changes / by_chance - 2 / np.sqrt(count), 0))
