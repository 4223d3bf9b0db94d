"""A diphone index as labels. It places one or two diphones in each recording, and is silent on the rest."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import astuple, replace

from ...configs.errors import VoicewrightError
from ...corpora.labels import Labels
from ...corpora.labels.names import UNKNOWN_SPEECH, phone_tier
from ...corpora.manifest import IndexedDiphone
from ...runtime.linguistics.phones import PAUSE
from ...runtime.quantities import Seconds
from ...runtime.speaking.timings import Interval

_CHAINED: Seconds = 0.03
"""One diphone's end and the next one's start are the middle of one phone if they are this close."""


def index_labels(diphones: Sequence[IndexedDiphone]) -> Labels:
    """A diphone runs between the middles of its phones, so each phone reaches as far again beyond it."""
    phones: list[Interval] = []
    before = None
    for diphone in diphones:
        left, right, start, boundary, end = astuple(diphone)
        if before and before.right.strip("_") == left.strip("_") and abs(start - before.end) <= _CHAINED:
            phones[-1] = phones[-1]._replace(end=boundary)
        else:
            phones.append(Interval(max(2 * start - boundary, 0), boundary, left))
        phones.append(Interval(boundary, 2 * end - boundary, right))
        before = diphone
    tier = phone_tier(_without_overlaps(phones))
    if all(phone.name == PAUSE for phone in tier):
        raise VoicewrightError("the index takes only silence from it. Nothing needs to be done.")
    return Labels(tier)


def with_unindexed_marked(labels: Labels, targets: Collection[tuple[str, str]]) -> Labels:
    """For a label file. A stretch is a pause only where the index says so, and otherwise may be speech."""
    names = ["", *(phone.name for phone in labels.phones), ""]
    phones = (
        phone._replace(name=UNKNOWN_SPEECH[0])
        if phone.name == PAUSE and (before, PAUSE) not in targets and (PAUSE, after) not in targets
        else phone
        for before, phone, after in zip(names, labels.phones, names[2:], strict=False)
    )
    return replace(labels, phones=tuple(phones))


def unindexed_as_pauses(labels: Labels) -> Labels:
    """The reverse of `with_unindexed_marked`, for a label file that comes back corrected."""
    phones = (each._replace(name=PAUSE) if each.name in UNKNOWN_SPEECH else each for each in labels.phones)
    return replace(labels, phones=phone_tier(phones))


def _without_overlaps(phones: list[Interval]) -> list[Interval]:
    for place in range(1, len(phones)):
        before, phone = phones[place - 1 : place + 1]
        if phone.start < before.end:
            edge = min(max((phone.start + before.end) / 2, before.start), phone.end)
            phones[place - 1 : place + 1] = before._replace(end=edge), phone._replace(start=edge)
    return phones
