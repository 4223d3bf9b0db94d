"""Nearest-representative classification with a guard zone (Chowdhury 2006, sections 3.2.2 and 3.2.5)."""

from __future__ import annotations

from dataclasses import asdict, dataclass, replace

import numpy as np

from ....runtime.quantities import Flags, Floats, Ints
from ....runtime.voicefile.archive import Section
from ...records import AlignedCorpus, Speaker
from .parameters import FLATNESS
from .segments import CLASS_NAMES, LOW_VOWEL, NO_CLASS, SILENT, VOCALIC, segments_of, signal_types

MOST_TAKES = 200
FEWEST_WINDOWS = 12
"""A phone with fewer is no subclass of its own."""
LEAST_SPREAD = 0.1
NEVER_FLAT = 1000.0
"""The threshold of silence for a corpus that shows no difference between it and sound."""
GUARD_SPREADS = 1.5
"""A guard zone reaches this many standard deviations beyond the mean distance of the subclass's windows."""


@dataclass(frozen=True)
class Classifier:
    """Each phone is a subclass, with a mean and a spread for the first three parameters."""

    speaker: Speaker
    silent_flatness: float
    classes: Ints
    means: Floats
    spreads: Floats
    radii: Floats

    def classify_windows(self, windows: Floats, *, guarded: bool = True) -> Ints:
        """The class of each row of parameters: NO_CLASS if `guarded`, and it is far from every subclass."""
        found = np.full(windows.shape[:-1], NO_CLASS)
        if len(self.classes):
            distances = self.distances(windows)
            nearest = distances.argmin(axis=-1)
            inside = distances.min(axis=-1) <= self.radii[nearest]
            found = np.where(inside | (not guarded), self.classes[nearest], NO_CLASS)
        return np.where(windows[..., FLATNESS] > self.silent_flatness, SILENT, found)

    def classify(self, segments: Floats, *, guarded: bool = True) -> Ints:
        """The class that most of each segment's windows have. Its type of signal is voted on first."""
        found = self.classify_windows(segments, guarded=guarded)
        types = _majority(signal_types(found))
        low = (found == LOW_VOWEL).sum(axis=1) > (found == VOCALIC).sum(axis=1)
        return np.where((types == VOCALIC) & low, LOW_VOWEL, types)

    def distances(self, windows: Floats) -> Floats:
        """From each subclass, along a new last axis (equation 3.9)."""
        offsets = (windows[..., None, :FLATNESS] - self.means) / self.spreads
        return np.asarray(np.sqrt(np.square(offsets).sum(axis=-1)))

    def to_section(self) -> Section:
        arrays = {name: getattr(self, name) for name in ("classes", "means", "spreads", "radii")}
        return Section({"speaker": asdict(self.speaker), "silent_flatness": self.silent_flatness}, arrays)

    @classmethod
    def from_section(cls, section: Section) -> Classifier:
        speaker = Speaker(**section.meta["speaker"])
        return cls(speaker, section.meta["silent_flatness"], **section.arrays)


def fit_classifier(corpus: AlignedCorpus) -> Section:
    """Learn from an even sample of the takes. The result names none of them, so it can be pinned."""
    takes = (corpus.takes[i] for i in range(0, len(corpus.takes), -(-len(corpus.takes) // MOST_TAKES)))
    found = [segments_of(take.analysis, take.alignment, corpus.phoneset, corpus.speaker) for take in takes]
    windows = np.concatenate([each.windows for each in found])
    phones = np.repeat(np.concatenate([each.phones for each in found]), windows.shape[1])
    classes = np.repeat(np.concatenate([each.classes for each in found]), windows.shape[1])
    return _fit(windows.reshape(-1, windows.shape[2]), phones, classes, corpus.speaker).to_section()


def _fit(windows: Floats, phones: Ints, classes: Ints, speaker: Speaker) -> Classifier:
    silent_flatness = _best_threshold(windows[:, FLATNESS], classes == SILENT)
    sounding = (classes != SILENT) & (windows[:, FLATNESS] <= silent_flatness)
    windows, phones, classes = windows[sounding], phones[sounding], classes[sounding]
    # The rare phones of each class share one subclass.
    subclasses = np.where(np.bincount(phones)[phones] >= FEWEST_WINDOWS, phones, -1 - classes)
    names, first = np.unique(subclasses, return_index=True)
    members = [windows[subclasses == name, :FLATNESS] for name in names]
    means = np.reshape([each.mean(axis=0) for each in members], (-1, FLATNESS))
    spreads = np.reshape([each.std(axis=0) for each in members], (-1, FLATNESS)).clip(LEAST_SPREAD)
    unguarded = Classifier(speaker, silent_flatness, classes[first], means, spreads, np.zeros(len(names)))
    return replace(unguarded, radii=_guard_radii(unguarded, windows, classes))


def _guard_radii(classifier: Classifier, windows: Floats, classes: Ints) -> Floats:
    if not len(windows):
        return np.zeros(0)
    distances = classifier.distances(windows)
    nearest, least = distances.argmin(axis=1), distances.min(axis=1)
    right = classifier.classes[nearest] == classes
    held = [least[right & (nearest == subclass)] for subclass in range(len(classifier.classes))]
    return np.array([each.mean() + GUARD_SPREADS * each.std() if len(each) else 0.0 for each in held])


def _best_threshold(values: Floats, above: Flags) -> float:
    """The cut that leaves the fewest values on the wrong side."""
    if above.all() or not above.any():
        return NEVER_FLAT
    order = np.argsort(values, kind="stable")
    errors = np.concatenate([[0], np.cumsum(np.where(above[order], 1, -1))])
    cuts = np.concatenate([[values.min() - 1], values[order], [values.max() + 1]])
    return float(cuts[errors.argmin() :][:2].mean())


def _majority(found: Ints) -> Ints:
    votes = (found[:, :, None] == np.arange(len(CLASS_NAMES))).sum(axis=1)
    return np.where(votes.any(axis=1), votes.argmax(axis=1), NO_CLASS)
