"""Choosing the best reading of each prompt, and saying which it was."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...configs.sections.corpus import CorpusSettings
from ...corpora.manifest import Exclusion, Manifest
from ...corpora.reading import settled
from ...corpora.text.cleaning import name_key
from ...runtime.quantities import Seconds
from ...runtime.voicefile.archive import Section
from ..quality.checks.sound import CLIPPED_SHARE

AS_GOOD = 0.04
"""Costs this close are a tie. The later take then wins, since the speaker had a reason to make it."""
CLIPPING_COST = 0.3


class Found(NamedTuple):
    """One reading of a prompt."""

    id: str
    session: int
    start: Seconds
    end: Seconds
    cost: float
    clipped: float = 0.0


@dataclass(frozen=True)
class Readings:
    """All that was found in the long recordings."""

    found: Sequence[Found]
    faults: dict[str, str]
    """By id, why a prompt could not be looked for."""

    def to_section(self) -> Section:
        return Section({"found": self.found, "faults": self.faults})

    @classmethod
    def from_section(cls, section: Section) -> Readings:
        return cls([Found(*row) for row in section.meta["found"]], section.meta["faults"])


def with_takes(manifest: Manifest, section: Section, settings: CorpusSettings) -> Manifest:
    """The manifest with a take for each prompt that was found, unless it has a file of its own."""
    readings: dict[str, list[Found]] = defaultdict(list)
    split = Readings.from_section(section)
    for reading in split.found:
        readings[reading.id].append(reading)
    takes, excluded, notes = list(manifest.takes), list(manifest.excluded), list(manifest.notes)
    own_files = {name_key(each.id) for each in manifest.takes} | {name_key(each.id) for each in excluded}
    for take in manifest.listed:
        if name_key(take.id) in own_files:
            continue
        if found := readings[take.id]:
            best = _best(found)
            takes.append(
                replace(take, audio=manifest.sessions[best.session].audio, span=(best.start, best.end))
            )
            notes += [_choice_note(found, best, manifest)] if len(found) > 1 else []
        else:
            cause = (
                f"no audio for {take.id!r}: it was skipped in the long recording, or read with other words. "
                f"Record it as {take.id}.wav."
            )
            excluded.append(Exclusion(take.id, f"{take.origin}: {split.faults.get(take.id, cause)}"))
    whole = replace(manifest, takes=tuple(takes), excluded=tuple(excluded), notes=tuple(notes), sessions=())
    return settled(whole, settings)


def _best(found: Sequence[Found]) -> Found:
    costs = [each.cost + CLIPPING_COST * (each.clipped >= CLIPPED_SHARE) for each in found]
    return [each for each, cost in zip(found, costs, strict=True) if cost <= min(costs) + AS_GOOD][-1]


def _choice_note(found: Sequence[Found], best: Found, manifest: Manifest) -> str:
    def place(each: Found) -> str:
        return f"{each.start:.1f} to {each.end:.1f} s of {manifest.sessions[each.session].audio.name}"

    others = "; ".join(place(each) for each in found if each != best)
    which = f"take {found.index(best) + 1} of {len(found)}"
    return f"{best.id}: used {which}, at {place(best)}. Passed over: {others}."
