"""The voice's prosody trees, written out as questions and answers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ....pipeline.prosody.joining import WITHOUT_ACCENTS
from ....runtime.linguistics.utterance import PUNCTUATION
from ....runtime.models.trees import Forest
from ....runtime.prosody.accents import ACCENT_CONTEXT
from ....runtime.prosody.duration import DURATION_CONTEXT, FACTORS
from ....runtime.prosody.intonation import INTONATION_MODELS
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
    models: tuple[str, ...] = INTONATION_MODELS
    """The intonation models with which it is used."""


def _without(*models: str) -> tuple[str, ...]:
    return tuple(name for name in INTONATION_MODELS if name not in models)


TREES = (
    Described(
        "Phrasing: the chance of a pause after a word", ("trees", "phrase"), JUNCTURE_CONTEXT, "{:.0%}"
    ),
    Described(
        "Accent: the chance that a syllable has one",
        ("trees", "accent"),
        ACCENT_CONTEXT,
        "{:.0%}",
        _without(*WITHOUT_ACCENTS),
    ),
    Described("Duration: the first boosted tree", ("first_trees", "duration"), DURATION_CONTEXT, "{:.3f} s"),
    Described(
        "Pitch: the first boosted tree", ("first_trees", "f0"), POINT_CONTEXT, "{:+.1f} semitones", ("cart",)
    ),
    Described(
        "Microprosody: the offset in a quarter of a phone",
        ("trees", "microprosody"),
        MICROPROSODY_CONTEXT,
        "{:+.1f} semitones",
        _without("rfn"),
    ),
    *(
        Described(f"Tilt: {title}", ("models", "tilt", name), PITCH_CONTEXT, leaf, ("tilt",))
        for name, title, leaf in (
            ("start", "an event's first pitch", "{:+.1f} semitones"),
            ("amplitude", "its rise plus its fall", "{:.1f} semitones"),
            ("duration", "its duration", "{:.3f} s"),
            ("tilt", "its tilt, from fall to rise", "{:+.2f}"),
            ("peak", "its peak, from the vowel's start", "{:+.3f} s"),
        )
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
        trees.append(
            (
                _title(described, build.voice.prosody.intonation),
                "\n".join(write_tree(Forest.from_section(section), described)),
            )
        )
    return {
        "trees": trees,
        "factors": list(zip(FACTORS, whole.part("means").arrays["factors"], strict=False)),
    }


def _title(described: Described, intonation: str) -> str:
    if intonation in described.models:
        return described.title
    return f"{described.title} (unused, unless --intonation is {' or '.join(described.models)})"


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
