"""The takes that the report plays before and after."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...corpora.audio import Recording
from ...runtime.quantities import Samples, Seconds, to_samples
from ..analysis.frames import frame_power, resample
from ..analysis.normalise import level_gain, speech_level
from ..records import AlignedCorpus, Analysis

LONGEST: Seconds = 10.0


def original_sounds(corpus: AlignedCorpus, read: Callable[[str], Recording]) -> dict[str, Samples]:
    """By id, a restored take of each sitting as it was recorded. `treatments` is in the takes' order.

    It is the one in the middle by noise, among those that are long enough to judge if there are any.
    """
    ids, needs = list(corpus.treatments), list(corpus.treatments.values())
    originals, longest = {}, int(LONGEST * corpus.speaker.rate)
    for sitting in sorted({each.sitting for each in needs if each.restored}):
        places = [n for n, each in enumerate(needs) if each.restored and each.sitting == sitting]
        places = sorted([n for n in places if needs[n].echo] or places, key=lambda n: needs[n].snr)
        place = places[len(places) // 2]
        originals[ids[place]] = as_analysed(read(ids[place]), corpus.takes[place].analysis)[:longest]
    return originals


def as_analysed(recording: Recording, analysis: Analysis) -> Samples:
    """With the same rate, ends and level, so that only the restoration differs."""
    rate, after = analysis.rate, analysis.samples
    before = resample(recording.samples, recording.rate, rate)[int(to_samples(analysis.offset, rate)) :]
    before = before[: len(after)] - before.mean()
    level, target = (speech_level(frame_power(each, rate)) for each in (before, after))
    return np.asarray(before * level_gain(before, level, target=target), np.float32)
