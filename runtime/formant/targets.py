"""A voice's targets: the poles, zeros and levels of each phone at a few moments, a byte for each."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..linguistics.phones import PhoneSet
from ..quantities import Array, Floats, Hertz, Ints, Seconds
from ..voicefile.archive import Section
from .parameters import FORMANTS, GLOTTAL_POLE, GLOTTAL_ZERO, NASAL_POLE, NASAL_ZERO, PARAMETERS, ZEROS

RATE = 16_000
"""At which every voice is fitted and spoken. Six formants cannot describe a wider band."""
MOMENTS = np.array([0.1, 0.37, 0.63, 0.9])
"""Where each phone has a target, as shares of its duration."""
CLOSURE_SHARES, OPENING_SHARES = np.array([0.25, 1, 1, 1]), np.array([0, 0, 0, 0.75])
RELEASE_GAP: Seconds = 0.003
"""From a release to the targets on either side of it, so that a burst takes about one update to rise."""
REACH = np.array([[[1, 0], [0.1, 0], [0, 0.6], [0, 1]], [[1, 0], [0.45, 0.1], [0.1, 0.45], [0, 1]]])
"""In an obstruent and in a sonorant: how much of the shift from either side is felt at each moment."""

PAIRS = (*FORMANTS, *ZEROS, NASAL_POLE, NASAL_ZERO, GLOTTAL_POLE, GLOTTAL_ZERO)
FILTERS = tuple(name for pair in PAIRS for name in pair)
COLUMNS = (*FILTERS, "AV", "AF")
"""Filters are warped. Levels are those of the output, in the decibels of AF."""
VOICE, NOISE = COLUMNS.index("AV"), COLUMNS.index("AF")
SHIFTED = np.array([COLUMNS.index(name) for name in ("F1", "F2", "F3", "BW1", "BW2", "BW3", "AV", "AF")])
"""The columns that depend on a phone's neighbours."""

KNEE: Hertz = 100.0
"""Frequencies are compared by ratio above this, and by difference below it."""
STEPS = 255


def warp(hertz: Floats) -> Floats:
    return np.asarray(np.log(hertz + KNEE))


def unwarp(warped: Floats) -> Floats:
    return np.asarray(np.exp(warped) - KNEE)


def _limits() -> Floats:
    limits = np.array([PARAMETERS[name].limits(RATE) for name in COLUMNS], dtype=np.float64)
    limits[: len(FILTERS)] = warp(limits[: len(FILTERS)])
    return limits.T


LOWEST, HIGHEST = _limits()
STEP = (HIGHEST - LOWEST) / STEPS


def is_sonorant(features: frozenset[str]) -> bool:
    return "voiced" in features and features.isdisjoint({"stop", "affricate", "fricative"})


class Allophones:
    """Numbers the phones, and then second forms: of vowels before an r, and of stops and liquids that
    do not open into a vowel, glide or liquid."""

    def __init__(self, phoneset: PhoneSet) -> None:
        self._vowel = phoneset.having("vowel")
        self.sonorant = np.array([is_sonorant(phone.features) for phone in phoneset.phones])
        self._colours = phoneset.having("rhotic") & ~self._vowel
        self._closes = ~self._vowel & (~self.sonorant | phoneset.having("nasal"))
        doubled = np.flatnonzero(phoneset.having("vowel", "stop", "lateral", "rhotic"))
        self.phones = np.append(np.arange(len(phoneset)), doubled)
        """The phone of each allophone."""
        self._second = np.arange(len(phoneset))
        self._second[doubled] = np.arange(len(phoneset), len(self.phones))

    def choose(self, phones: Ints) -> Ints:
        following = neighbours(phones)[:, 1]
        changed = np.where(self._vowel[phones], self._colours[following], self._closes[following])
        return np.where(changed, self._second[phones], phones)


def neighbours(phones: Ints) -> Ints:
    """Shape (phones, 2): the one before and the one after. Beyond either end is a pause."""
    around = np.pad(phones, 1)
    return np.column_stack([around[:-2], around[2:]])


def moments(edges: Floats, releases: Floats) -> Floats:
    """Shape (phones, MOMENTS), in seconds. A phone with a release has two in its closure, and two after."""
    durations, at = np.diff(edges)[:, None], releases[:, None]
    gap = np.minimum(RELEASE_GAP, durations * np.minimum(at, 1 - at) / 2)
    around = durations * (at * CLOSURE_SHARES + (1 - at) * OPENING_SHARES) + gap * [0, -1, 1, 0]
    return np.asarray(edges[:-1, None] + np.where(at > 0, around, durations * MOMENTS))


@dataclass(frozen=True)
class Targets:
    own: Floats
    """Shape (allophones, MOMENTS, COLUMNS): each among its usual neighbours."""
    releases: Floats
    """The share of each allophone that comes before its burst, or 0 if it has none."""
    shifts: Floats
    """Shape (phones, side, kind, SHIFTED): how a phone moves the nearest target of one that it precedes
    (side 0) or follows, whether that is an obstruent (kind 0) or a sonorant."""

    def in_context(self, phones: Ints, allophones: Allophones) -> Floats:
        """Shape (len(phones), MOMENTS, COLUMNS)."""
        own, kinds = self.own[allophones.choose(phones)], allophones.sonorant[phones].astype(np.intp)
        shifts = self.shifts[neighbours(phones), [0, 1], kinds[:, None]]
        moved = own.copy()
        moved[:, :, SHIFTED] += REACH[kinds] @ shifts
        moved[:, :, VOICE:] *= own[:, :, VOICE:] > 0
        return np.asarray(moved.clip(LOWEST, HIGHEST))

    def to_section(self) -> Section:
        """Allophones that share their targets are stored once."""
        own = np.rint((self.own - LOWEST) / STEP).clip(0, STEPS).astype(np.uint8)
        distinct, rows = np.unique(own, axis=0, return_inverse=True)
        arrays: dict[str, Array] = {
            "own": distinct,
            "rows": rows.ravel().astype(np.uint16),
            "releases": np.rint(self.releases * STEPS).astype(np.uint8),
            "shifts": np.rint(self.shifts / STEP[SHIFTED]).clip(-128, 127).astype(np.int8),
        }
        return Section(arrays=arrays)

    @classmethod
    def from_section(cls, section: Section) -> Targets:
        own, rows, releases, shifts = (section.arrays[name] for name in ("own", "rows", "releases", "shifts"))
        return cls(LOWEST + own[rows] * STEP, releases / STEPS, shifts * STEP[SHIFTED])
