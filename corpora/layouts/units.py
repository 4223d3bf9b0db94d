"""One recording for each unit, named after what it says: units/k-aa.wav, digits/7.wav, titles/Mr.wav."""

from __future__ import annotations

from ...runtime.linguistics.phones import PAUSE
from ..text.cleaning import clean_text
from .folder import File, Folder
from .listing import Entry, Listing

_WHOLE_WORDS = ("titles", "initials", "digits", "words")


def read_units(folder: Folder) -> Listing | None:
    kinds = {file: file.key[0] for file in folder.audio if len(file.key) == 2}
    if "units" not in kinds.values():
        return None
    entries = [_entry(file) for file, kind in kinds.items() if kind in ("units", *_WHOLE_WORDS)]
    return Listing("units", "units/ or words/", entries, folder.audio, folders_in_ids=True)


def _entry(file: File) -> Entry:
    """A unit's name counts as phones if the language has them, and otherwise as text."""
    said = clean_text(file.stem)
    phones = (PAUSE, *filter(None, said.split("-")), PAUSE) if file.key[0] == "units" else ()
    return Entry(file.name, file.name, said, phones)
