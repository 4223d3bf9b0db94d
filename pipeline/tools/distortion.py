"""How far a synthesized sentence lies from its recording: objective scores, which no listener has given."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...runtime.linguistics.utterance import Utterance
from ...runtime.quantities import FRAME_STEP, Decibels, Floats, Ints, Samples, Seconds, to_frames
from ...runtime.speaking.plan import Source
from ..analysis.mfcc import BANDS, frame_spectra, mfcc
from ..analysis.pitch import praat
from ..records import Speaker

JOIN_REACH: Seconds = 0.015
"""Frames this far to either side of a join do not overlap it."""
AUDIBLE: Decibels = 25.0
"""A join that lies further below the sentence's loudest frame is hardly heard."""
SEAMLESS: Seconds = 0.002
"""Units that were recorded this close together have no join."""


@dataclass(frozen=True)
class Spoken:
    """A sentence's tracks, and where its phones lie in them."""

    mfcc: Floats
    f0: Floats
    starts: Floats
    durations: Floats
    """Both leave out the pauses, which two readings may place differently."""

    @classmethod
    def of(cls, samples: Samples, utterance: Utterance, edges: Floats, speaker: Speaker) -> Spoken:
        rate, said = speaker.rate, utterance.syllable_of_phone >= 0
        f0 = praat.track(samples, rate, floor=speaker.pitch_floor, ceiling=speaker.pitch_ceiling)
        return cls(mfcc(frame_spectra(samples, rate), rate), f0, edges[:-1][said], np.diff(edges)[said])

    def frames(self, phones: Ints, shares: Floats) -> Ints:
        """The frames that lie these shares of the way through these phones."""
        return to_frames(self.starts[phones] + shares * self.durations[phones]).clip(0, len(self.mfcc) - 1)


@dataclass(frozen=True)
class Errors:
    """Kept for each frame or phone, so that sentences can be pooled."""

    spectrum: Floats
    """Mel-cepstral distortion in decibels."""
    pitch: Floats
    """Semitones, where both are voiced."""
    duration: Floats
    """Seconds."""


@dataclass(frozen=True)
class Join:
    left: Source
    right: Source
    step: Decibels
    """How much more the spectrum changes across it than the recording's does at the same place."""


def compare(natural: Spoken, synthetic: Spoken) -> Errors:
    """Both say the same phones. Each is stretched evenly to its natural length."""
    counts = np.maximum(to_frames(natural.durations), 1)
    phones = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(phones)) - (counts.cumsum() - counts)[phones] + 0.5) / counts[phones]
    here, there = natural.frames(phones, shares), synthetic.frames(phones, shares)
    voiced = (natural.f0[here] > 0) & (synthetic.f0[there] > 0)
    return Errors(
        cepstral_distortion(natural.mfcc[here], synthetic.mfcc[there]),
        12 * np.log2(synthetic.f0[there][voiced] / natural.f0[here][voiced]),
        synthetic.durations - natural.durations,
    )


def cepstral_distortion(first: Floats, second: Floats) -> Floats:
    """For each frame, the RMS difference in decibels between two smoothed mel spectra, level apart.

    This is the usual (10 / ln 10) sqrt(2 sum(d^2)), for cepstra that are an orthonormal DCT of log power.
    """
    return np.asarray(10 / np.log(10) * np.linalg.norm((first - second)[:, 1:], axis=1) / np.sqrt(BANDS))


def find_joins(natural: Spoken, synthetic: Spoken, sources: Sequence[Source]) -> list[Join]:
    """The places in audible speech where units from different stretches of the corpus meet."""
    pairs = [(a, b) for a, b in pairwise(sources) if a.take != b.take or abs(a.end - b.start) > SEAMLESS]
    times = np.array([right.at for _, right in pairs])
    phones = (np.searchsorted(synthetic.starts, times, side="right") - 1).clip(0)
    shares = (times - synthetic.starts[phones]) / np.maximum(synthetic.durations[phones], FRAME_STEP)
    steps, levels = _steps(synthetic, synthetic.frames(phones, shares))
    steps -= _steps(natural, natural.frames(phones, shares))[0]
    heard = levels > synthetic.mfcc[:, 0].max() - AUDIBLE
    return [Join(*pairs[n], float(steps[n])) for n in np.flatnonzero(heard)]


def _steps(spoken: Spoken, frames: Ints) -> tuple[Floats, Floats]:
    """The change of spectrum across each frame, and the level of its quieter side."""
    reach = to_frames(JOIN_REACH)
    before, after = (spoken.mfcc.take(frames + side, axis=0, mode="clip") for side in (-reach, reach))
    return cepstral_distortion(before, after), np.minimum(before[:, 0], after[:, 0])
