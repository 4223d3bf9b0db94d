"""Fitting each phone's targets, and how it shifts those of its neighbours."""

from __future__ import annotations

from dataclasses import astuple

import numpy as np

from ....configs.sections.base import Table
from ....runtime.formant.targets import (
    COLUMNS,
    MOMENTS,
    NOISE,
    SHIFTED,
    VOICE,
    Allophones,
    Targets,
    is_sonorant,
    unwarp,
    warp,
)
from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import Floats, Ints
from ....runtime.voicefile.archive import Section
from ...records import AlignedCorpus
from .guesses import STIFFNESS, Features, guess
from .matching import Guesses, Matcher
from .spectra import BANDS, Instances, band_filters, group_means, mean_spectra, measure_instances

STEPS = 16
"""The thesis expects 10 to 20."""
SHIFT_STEPS = 3
VOICED_SHARE = {False: 0.6, True: 0.2}
"""How often a moment of an obstruent must have had a pitch to get voicing, by whether it is called voiced."""
FEWEST_PAIRS = 3
"""Instances of a pair of phones from which their shift is fitted."""
MOST_PAIRS = 600
"""The commonest pairs on each side. They are nine tenths of English."""
SHRINKAGE = 1.5
"""The weight of no shift at all, which keeps a rare neighbour's small. A pair's is the root of its count."""
SHIFT_STIFFNESS = np.full(len(COLUMNS), STIFFNESS["unused"])
SHIFT_STIFFNESS[SHIFTED] = np.where(SHIFTED < VOICE, 2.0, 0.002)
CLOSURE_QUIETING = np.array([5.0, 10.0, 0.0, 0.0])
"""Decibels off a stop's noise at each moment. The mean includes stops that never closed."""
SHARPENED = [COLUMNS.index(name) for name in ("BW1", "BW2", "BW3")]
SHARPENING = np.array([0.75, 0.55, 0.65])
"""What is kept of each of these bandwidths in a sonorant."""


def calibrate(corpus: AlignedCorpus, settings: Table) -> Section:
    """Fit the formant synthesizer's targets for each allophone to the speaker's mean spectra of it."""
    speaker, phoneset, allophones = corpus.speaker, corpus.phoneset, Allophones(corpus.phoneset)
    matcher = Matcher(band_filters(speaker.pitch_median, speaker.rate), speaker.pitch_median)
    instances = measure_instances(corpus, allophones, matcher.filters)
    recorded, groups = np.unique(instances.allophones, return_inverse=True)
    features = [phoneset.phones[number].features for number in allophones.phones[recorded]]
    stand_ins = _stand_ins(recorded, allophones, phoneset)
    own = _fit_allophones(instances, groups, features, matcher)[stand_ins]
    shifts = np.stack([_fit_shifts(instances, own, allophones, matcher, side) for side in (0, 1)], axis=1)
    sonorant = allophones.sonorant[allophones.phones]
    own[sonorant] = _sharpen(own, np.bincount(groups)[stand_ins])[sonorant]
    releases = group_means(groups, instances.releases)[stand_ins]
    own[releases > 0, :, NOISE] -= CLOSURE_QUIETING
    return Targets(own, releases, shifts).to_section()


def _stand_ins(recorded: Ints, allophones: Allophones, phoneset: PhoneSet) -> Ints:
    """Each allophone's place among the recorded ones, or else that of the likest."""
    distances = phoneset.distances[np.ix_(allophones.phones, allophones.phones[recorded])]
    distances[recorded, np.arange(len(recorded))] = -1
    return np.asarray(distances.argmin(axis=1))


def _fit_allophones(instances: Instances, groups: Ints, features: list[Features], matcher: Matcher) -> Floats:
    spectra = mean_spectra(groups, instances.bands).reshape(-1, BANDS)
    guesses = []
    for own, shares in zip(features, group_means(groups, instances.voiced), strict=True):
        voiced = is_sonorant(own) | (shares > VOICED_SHARE["voiced" in own])
        guesses += [guess(own, matcher.pitch, voiced=bool(flag)) for flag in voiced]
    owners = np.repeat(np.arange(len(guesses)), [len(each.start) for each in guesses])
    joined = Guesses(*(np.concatenate(column) for column in zip(*map(astuple, guesses), strict=True)))
    return matcher.best_match(spectra, joined, owners, STEPS).reshape(len(features), len(MOMENTS), -1)


def _fit_shifts(
    instances: Instances, own: Floats, allophones: Allophones, matcher: Matcher, side: int
) -> Floats:
    """Fit each pair of phones where they meet, and average how far each neighbour moved the targets."""
    moment, phones = (0, -1)[side], len(allophones.sonorant)
    pairs, groups, counts = np.unique(
        instances.allophones * phones + instances.neighbours[:, side], return_inverse=True, return_counts=True
    )
    common = np.argsort(-counts, kind="stable")[: min(np.sum(counts >= FEWEST_PAIRS), MOST_PAIRS)]
    sums, weights = np.zeros((phones, 2, len(SHIFTED))), np.full((phones, 2, 1), SHRINKAGE)
    if len(common):
        moved, movers = np.divmod(pairs[common], phones)
        usual = own[moved, moment]
        guesses = Guesses(usual, usual, np.tile(SHIFT_STIFFNESS, (len(usual), 1)))
        fitted, _ = matcher.match(
            mean_spectra(groups, instances.bands[:, moment])[common], guesses, SHIFT_STEPS
        )
        place = movers, allophones.sonorant[allophones.phones[moved]].astype(np.intp)
        weight = np.sqrt(counts[common, None])
        np.add.at(sums, place, weight * (fitted - usual)[:, SHIFTED])
        np.add.at(weights, place, weight)
    return np.asarray(sums / weights)


def _sharpen(own: Floats, counts: Ints) -> Floats:
    """A mean of spectra whose formants lie in different places has wider peaks than any of them."""
    blurred = (1 - 1 / counts)[:, None, None]
    sharp = own.copy()
    sharp[:, :, SHARPENED] = warp(unwarp(own[:, :, SHARPENED]) * SHARPENING**blurred)
    return sharp
