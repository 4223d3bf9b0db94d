"""Jitter, shimmer and complexity perturbation of each vowel (Chowdhury 2006, section 6.2)."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....pipeline.prosody.perturbation import MEASURES, PARTS, perturbation_by_vowel
from ..build import Build

TITLE = "Jitter and shimmer"


def context(build: Build) -> dict[str, Any]:
    section = build.voice.sections.get("perturbation")
    vowels = perturbation_by_vowel(section) if section else {}
    rows = [
        (phone, [vowels[phone.name].get(part) for part in PARTS])
        for phone in build.corpus.phoneset.phones
        if vowels.get(phone.name)
    ]
    overall = [_mean([parts[part] for parts in vowels.values() if part in parts]) for part in PARTS]
    return {"measures": MEASURES, "rows": rows, "overall": overall}


def _mean(cells: list[dict[str, float]]) -> dict[str, float] | None:
    tokens = [cell["tokens"] for cell in cells]
    if not cells:
        return None
    means = {name: float(np.average([cell[name] for cell in cells], weights=tokens)) for name in MEASURES}
    return {**means, "tokens": sum(tokens)}
