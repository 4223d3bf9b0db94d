"""Putting the separately trained models together as the voice's prosody section."""

from __future__ import annotations

from typing import Any

from ...runtime.voicefile.archive import Section
from ..records import Speaker

BORROWED_PITCH = "borrowed_pitch"
"""The key of the lender's median pitch, which only a borrowed section has."""
WITHOUT_ACCENTS = ("rule", "rfn")
"""The intonation models that never ask which syllables are accented. Nothing else asks either."""


def join_prosody(*parts: Section) -> Section:
    """Where several parts have scores or trees, the whole has them all."""
    meta: dict[str, Any] = {}
    for part in parts:
        for name, value in part.meta.items():
            known = meta.get(name)
            meta[name] = (
                value if known is None else known | value if isinstance(value, dict) else known + value
            )
    if meta["intonation"] in WITHOUT_ACCENTS:
        unused = {
            "used": False,
            "note": f"The voice's intonation model, {meta['intonation']}, uses no accents.",
        }
        meta["scores"] = [row | unused if row["model"] == "accent" else row for row in meta["scores"]]
    return Section(meta, {name: array for part in parts for name, array in part.arrays.items()})


def borrow_prosody(section: Section, speaker: Speaker) -> Section:
    """Give one speaker's prosody to another. The models speak in semitones, so only the median changes."""
    changes = {"pitch": float(speaker.pitch_median), BORROWED_PITCH: section.meta["pitch"]}
    return Section(section.meta | changes, section.arrays)
