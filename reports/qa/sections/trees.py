"""The voice's prosody trees, written out as questions and answers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ....runtime.linguistics.utterance import PUNCTUATION
from ....runtime.models.trees import Forest
from ....runtime.prosody.accents import ACCENT_CONTEXT
from ....runtime.prosody.duration import DURATION_CONTEXT, FACTORS
from ....runtime.prosody.intonation.points import PITCH_CONTEXT, POINT_CONTEXT
from ....runtime.prosody.microprosody import MICROPROSODY_CONTEXT
from ....runtime.prosody.phrasing import JUNCTURE_CONTEXT
from ..build import Build

TITLE = "Prosody trees"


@dataclass(frozen=True)
class Described:
    title: str
    place: tuple[str, ...]
    """The nested parts of the prosody section that hold it."""
    features: Sequence[str]
    leaf: str
    """The format of a leaf's value."""


TREES = (
    Described(
        "Phrasing: the chance of a pause after a word", ("trees", "phrase"), JUNCTURE_CONTEXT, "{:.0%}"
    ),
    Described("Accent: the chance that a syllable has one", ("trees", "accent"), ACCENT_CONTEXT, "{:.0%}"),
    Described("Duration: the first boosted tree", ("first_trees", "duration"), DURATION_CONTEXT, "{:.3f} s"),
    Described("Pitch: the first boosted tree", ("first_trees", "f0"), POINT_CONTEXT, "{:+.1f} semitones"),
    Described(
        "Microprosody: the offset in a quarter of a phone",
        ("trees", "microprosody"),
        MICROPROSODY_CONTEXT,
        "{:+.1f} semitones",
    ),
    Described(
        "Tilt: an event's first pitch", ("models", "tilt", "start"), PITCH_CONTEXT, "{:+.1f} semitones"
    ),
    Described(
        "Tilt: its rise plus its fall", ("models", "tilt", "amplitude"), PITCH_CONTEXT, "{:.1f} semitones"
    ),
    Described("Tilt: its duration", ("models", "tilt", "duration"), PITCH_CONTEXT, "{:.3f} s"),
    Described("Tilt: its tilt, from fall to rise", ("models", "tilt", "tilt"), PITCH_CONTEXT, "{:+.2f}"),
    Described(
        "Tilt: its peak, from the vowel's start", ("models", "tilt", "peak"), PITCH_CONTEXT, "{:+.3f} s"
    ),
)
STRESSES = ("none", "secondary", "primary")
SCALES = {
    **dict.fromkeys(("stress", "previous stress", "next stress"), STRESSES),
    **{
        f"punctuation after {unit}": tuple(f"'{mark}'" if mark else "none" for mark in PUNCTUATION)
        for unit in ("word", "phrase", "clause")
    },
}
"""Features whose numbers stand for names."""


def context(build: Build) -> dict[str, Any]:
    whole = build.voice.sections["prosody"]
    trees = []
    for described in TREES:
        section = whole
        try:
            for name in described.place:
                section = section.part(name)
        except KeyError:
            continue
        trees.append((described.title, "\n".join(write_tree(Forest.from_section(section), described))))
    return {
        "trees": trees,
        "factors": list(zip(FACTORS, whole.part("means").arrays["factors"], strict=False)),
    }


def write_tree(tree: Forest, described: Described, node: int = 0, indent: str = "") -> Iterator[str]:
    """The lines of a tree. A leaf stands on the line of the question that leads to it."""
    lower = int(tree.children[node])
    if lower == node:
        yield indent + _leaf(tree, described, node)
        return
    question = _question(described.features[tree.feature[node]], float(tree.threshold[node]))
    for child, opening in ((lower + 1, f"if {question}:"), (lower, "otherwise:")):
        if tree.children[child] == child:
            yield f"{indent}{opening} {_leaf(tree, described, child)}"
        else:
            yield indent + opening
            yield from write_tree(tree, described, child, indent + "│  ")


def _leaf(tree: Forest, described: Described, node: int) -> str:
    return described.leaf.format(tree.value[node])


def _question(feature: str, threshold: float) -> str:
    """What holds of a row that lies above the threshold."""
    if feature in SCALES:
        return f"{feature} is {' or '.join(SCALES[feature][math.floor(threshold) + 1 :])}"
    if " is " in feature or " ends in " in feature:
        return feature
    if any(word in feature for word in ("share", "chance", "seconds")):
        return f"{feature} > {threshold:.3g}"
    return f"{feature} ≥ {math.floor(threshold) + 1}"
