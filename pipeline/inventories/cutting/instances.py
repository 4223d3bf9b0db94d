"""Every phone that the corpus holds, described closely enough to choose among them."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....configs.errors import VoicewrightError
from ....runtime.linguistics.phones import PhoneSet
from ....runtime.linguistics.utterance import UNSTRESSED
from ....runtime.quantities import Array, Flags, Floats, Ints, Seconds, to_frames
from ...records import AlignedCorpus, AlignedTake
from ...sharing import once_for_each_corpus

POINTS = (np.arange(7) + 0.5) / 7
"""Where in a phone it is measured, as shares of its length."""
MIDDLE = len(POINTS) // 2
CEPSTRA = 14
"""The level and c1 to c13. Higher coefficients follow the harmonics of a high voice, not its formants."""
PAUSE_EDGE: Seconds = 0.04
"""How much of a pause belongs to the sound beside it: time for a voice to die away."""
SHORTEST: Seconds = 0.005
UNIT_PREFIX = "units_"
"""How the ids of the takes in a corpus's `units` folder begin."""


@dataclass(frozen=True)
class Instances:
    """One row for each phone, pauses included, in the order spoken."""

    phoneset: PhoneSet
    take: Ints
    phone: Ints
    before: Ints
    """The phone before, or -1 at the start of a take. Likewise `after`."""
    after: Ints
    start: Floats
    end: Floats
    usable: Flags
    misfit: Floats
    stressed: Flags
    starts_word: Flags
    ends_target: Flags
    """Whether the take was recorded for the diphone that ends in this phone."""
    is_unit: Flags
    """Whether the take is from a folder that has one recording for each unit."""
    cepstra: Floats
    """Shape (instances, len(POINTS), CEPSTRA)."""
    pitch: Floats
    """Shape (instances, len(POINTS)): octaves above the speaker's median, NaN where unvoiced."""

    @property
    def duration(self) -> Floats:
        return self.end - self.start

    def having(self, *features: str) -> Flags:
        return self.phoneset.having(*features)[self.phone]

    def vowel_or_unreleased(self) -> Flags:
        """Vowels, and consonants that are not released into a vowel or into anything like one."""
        return self.having("vowel") | ~np.roll(
            self.having("vowel", "nasal", "lateral", "rhotic", "glide"), -1
        )


@once_for_each_corpus
def survey(corpus: AlignedCorpus) -> Instances:
    """One row for each phone of each take. Raises `VoicewrightError` if none is fit to cut."""
    rows = [_describe(take, corpus) for take in corpus.takes]
    columns = {name: np.concatenate([row[name] for row in rows]) for name in rows[0]}
    take = np.repeat(np.arange(len(rows)), [len(row["phone"]) for row in rows])
    instances = Instances(corpus.phoneset, take, **columns)
    if not np.any(instances.usable & (instances.phone != 0)):
        raise VoicewrightError(
            "No recording has a phone that is fit to cut. Check that the texts match the recordings."
        )
    return instances


def _describe(take: AlignedTake, corpus: AlignedCorpus) -> dict[str, Array]:
    utterance, edges = take.alignment.utterance, take.alignment.edges
    phone, start, end = corpus.phoneset.numbers(utterance.phones), edges[:-1], edges[1:]
    frames = to_frames(start[:, None] + POINTS * (end - start)[:, None]).clip(0, len(take.analysis.f0) - 1)
    f0 = take.analysis.f0[frames].astype(np.float32)
    stressed = np.array([*(syllable.stress != UNSTRESSED for syllable in utterance.syllables), False])
    return {
        "phone": phone,
        "before": np.append(-1, phone[:-1]),
        "after": np.append(phone[1:], -1),
        "start": start,
        "end": end,
        "usable": (take.usable & (end - start >= SHORTEST)) | (phone == 0),
        "misfit": take.alignment.misfit,
        "stressed": stressed[utterance.syllable_of_phone],
        "starts_word": np.diff(utterance.word_of_phone, prepend=-1) != 0,
        "ends_target": np.array([False, *(pair in take.targets for pair in pairwise(utterance.phones))]),
        "is_unit": np.full(len(phone), take.id.casefold().startswith(UNIT_PREFIX)),
        "cepstra": take.analysis.mfcc[frames, :CEPSTRA].astype(np.float32),
        "pitch": np.log2(np.where(f0 > 0, f0, np.nan) / np.float32(corpus.speaker.pitch_median)),
    }
