"""A track from preset sounds and their durations, by the strategies of Kulkarni 1992, section 6.3."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....runtime.formant.parameters import ZEROS
from ....runtime.formant.track import Milliseconds, Track, steady
from ....runtime.formant.trackfile import DECIMALS
from ....runtime.quantities import Decibels, Floats
from .presets import SOUNDS, Sound, Talker, filter_values

Knot = tuple[Milliseconds, Mapping[str, float]]

VOICED_FORMANTS = 5
SILENT: dict[str, float] = dict.fromkeys(("AV", "AS", "AH", "AF"), 0)
TRANSITIONS: dict[str, Milliseconds] = {"glide": 70, "liquid": 30, "nasal": 30, "vowel": 40, "pause": 0}
USUAL_TRANSITION: Milliseconds = 45
"""How far into a vowel its formants are still on their way from a neighbour of each manner."""
LONGEST_TRANSITION = 0.4
"""As a share of the vowel."""
FADE: Milliseconds = 100
LONGEST_FADE = 0.2
"""Voicing rises from silence, and falls to it, as in figure 6.2."""
EDGE: Milliseconds = 1
"""Sources change over twice this, which is within one update."""
NOISE_RISE: Milliseconds = 25
NOISE_ONSET: Decibels = 10
"""How far under its full level a fricative starts and ends."""
FRICATION: dict[str, Milliseconds] = {"stop": 10, "affricate": 55}
ASPIRATION: Milliseconds = 60
LONGEST_PHASE = 0.4
"""The share of a plosive that its frication may take, as may its aspiration. The rest is closure."""
BREATH: Decibels = 48
SIBILANT_RISE = (130 / 140, 160 / 140)
"""The pitch at the start and the end of a voiced sibilant, as multiples of the talker's (section 6.3.3)."""


@dataclass(frozen=True)
class _Segment:
    name: str
    start: Milliseconds
    end: Milliseconds
    before: Sound
    after: Sound

    @property
    def sound(self) -> Sound:
        return SOUNDS[self.name]

    def at_most(self, time: Milliseconds, share: float) -> Milliseconds:
        return min(time, share * (self.end - self.start))

    @property
    def aspiration_start(self) -> Milliseconds:
        return self.end - self.sound.aspirated * self.at_most(ASPIRATION, LONGEST_PHASE)


def compose(names: Sequence[str], durations: Sequence[Milliseconds], talker: Talker) -> Track:
    """A formant track of these sounds, each lasting its milliseconds (Kulkarni 1992, section 6.3)."""
    edges = np.append(0, np.cumsum(durations)).round(DECIMALS).tolist()
    around = [SOUNDS[name] for name in ("pau", *names, "pau")]
    segments = [
        _Segment(name, edges[n], edges[n + 1], around[n], around[n + 2]) for n, name in enumerate(names)
    ]
    knots: list[Knot] = [(0, SILENT), (edges[-1], SILENT)]
    for segment, shaper in zip(segments, _shapers(names), strict=True):
        knots += [(time, filter_values(shaper, talker)) for time in _held(segment)]
        knots += [(time, SILENT | levels) for time, levels in _levels(segment)]
        knots += [(time, {"F0": round(talker.pitch * factor)}) for time, factor in _pitch(segment)]
    curves = {"SR": steady(talker.rate), "NF": steady(VOICED_FORMANTS), "F0": steady(talker.pitch)}
    if any(sound.frication for sound in around):
        curves["NZ"] = steady(len(ZEROS))
    return Track(edges[-1], curves | _curves(knots))


def _shapers(names: Sequence[str]) -> list[str]:
    """Whose filters each sound has: /h/ is a whisper of the vowel that follows, or else of the last one."""
    vowels = [place for place, name in enumerate(names) if SOUNDS[name].manner == "vowel"]
    return [
        next((names[v] for v in vowels if v > place or v == vowels[-1]), "V") if name == "h" else name
        for place, name in enumerate(names)
    ]


def _held(segment: _Segment) -> tuple[Milliseconds, Milliseconds]:
    """When the filters reach a sound's values, and when they leave them."""
    if segment.sound.manner == "vowel":
        into, out_of = (
            segment.at_most(TRANSITIONS.get(neighbour.manner, USUAL_TRANSITION), LONGEST_TRANSITION)
            for neighbour in (segment.before, segment.after)
        )
        return segment.start + max(into, EDGE), segment.end - max(out_of, EDGE)
    margin = (segment.end - segment.start) / 4 if segment.sound.manner in {"glide", "liquid"} else EDGE
    return segment.start + margin, segment.aspiration_start - margin


def _levels(segment: _Segment) -> Iterator[tuple[Milliseconds, dict[str, float]]]:
    sound, start, end = segment.sound, segment.start, segment.end
    if sound.manner in FRICATION:
        yield from _plosive_levels(segment)
        return
    levels: dict[str, float] = {"AV": sound.voicing, "AF": sound.frication}
    rise = fall = EDGE
    if sound.manner == "whisper":
        levels["AH"] = BREATH
    elif sound.manner == "fricative":
        levels["AS"] = sound.voicing
        rise = fall = segment.at_most(NOISE_RISE, LONGEST_FADE)
        # A rise from silence would leave a gap, which is heard as an affricate's closure.
        yield from (
            (time, levels | {"AF": sound.frication - NOISE_ONSET}) for time in (start + EDGE, end - EDGE)
        )
    elif sound.manner != "pause":
        fade = segment.at_most(FADE, LONGEST_FADE)
        rise, fall = (fade if other.manner == "pause" else EDGE for other in (segment.before, segment.after))
    yield start + rise, levels
    yield end - fall, levels


def _plosive_levels(segment: _Segment) -> Iterator[tuple[Milliseconds, dict[str, float]]]:
    """A closure, with a voice bar if it is voiced; a burst; and aspiration, which is breathy if voiced."""
    sound, breath = segment.sound, segment.aspiration_start
    release = breath - segment.at_most(FRICATION[sound.manner], LONGEST_PHASE)
    phases: list[tuple[Milliseconds, Milliseconds, dict[str, float]]] = [
        (segment.start, release, {"AS": sound.voicing}),
        (release, breath, {"AS": sound.voicing, "AF": sound.frication}),
        (breath, segment.end, {"AV": sound.voicing, "AH": BREATH}),
    ]
    for start, end, levels in phases:
        if edge := min(EDGE, (end - start) / 4):
            yield start + edge, levels
            yield end - edge, levels


def _pitch(segment: _Segment) -> list[tuple[Milliseconds, float]]:
    if segment.name in {"z", "Z"}:
        return [(segment.start + EDGE, SIBILANT_RISE[0]), (segment.end - EDGE, SIBILANT_RISE[1])]
    return [((segment.start + segment.end) / 2, 1)]


def _curves(knots: list[Knot]) -> dict[str, Floats]:
    """Points are kept even where a curve runs straight, so that those of like tracks pair off."""
    points: dict[str, dict[float, float]] = defaultdict(dict)
    for time, values in knots:
        for name, value in values.items():
            points[name][round(time, DECIMALS)] = value
    curves = {name: np.array(sorted(own.items()), dtype=np.float64) for name, own in points.items()}
    return {name: each if np.ptp(each[:, 1]) else steady(each[0, 1]) for name, each in curves.items()}
