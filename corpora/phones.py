"""The phones that a corpus names itself, from which a language with no pack is made."""

from __future__ import annotations

from contextlib import suppress

from ..configs.errors import VoicewrightError
from ..runtime.linguistics.phones import PAUSE
from .labels import read_labels
from .labels.names import UNKNOWN_SPEECH
from .manifest import Manifest, Take


def phone_names(manifest: Manifest) -> tuple[str, ...]:
    """Every name in the prompts, index and labels, in order and without the pause.

    A few corrected labels in a corpus of text name no phones of their own, so they give nothing.
    """
    takes = manifest.listed
    named = [take for take in takes if take.phones or take.diphones or take.labels]
    if 2 * len(named) < len(takes) and all(take.labels for take in named):
        return ()
    return tuple(sorted({name for take in named for name in _names(take)} - {PAUSE, *UNKNOWN_SPEECH}))


def _names(take: Take) -> set[str]:
    names = {*take.phones, *(name for diphone in take.diphones for name in (diphone.left, diphone.right))}
    if take.labels:
        with suppress(VoicewrightError):  # The take's own checks report it.
            names |= {phone.name for phone in read_labels(take.labels, take.audio.stem).phones}
    return names
