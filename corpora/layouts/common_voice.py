"""Common Voice, whose other sheets repeat validated.tsv or list clips that listeners did not accept."""

from __future__ import annotations

import re
from dataclasses import replace

from ...configs.errors import VoicewrightError
from .folder import File, FileIndex, Folder
from .listing import Listing
from .sheets import read_sheets

_TITLE = re.compile(r"client.?id", re.IGNORECASE)
_SPLITS = r"(.*/)?(train|dev|test)\.tsv"
"""Parts of validated.tsv, which serve where that was not kept."""


def read_common_voice(folder: Folder) -> Listing | None:
    files = _own(folder, r"(.*/)?validated\.tsv")
    if len(files) > 1:
        raise VoicewrightError(
            f"{folder.root}: holds both {files[0].name} and {files[1].name}. Give the folder of one of them."
        )
    listing = read_sheets(folder, files) or read_sheets(folder, _own(folder, _SPLITS))
    if listing is None and files and folder.audio:
        raise VoicewrightError(
            f"{files[0].name}: names none of the clips. To use some that listeners have not accepted, set "
            "sheet under [corpus] to their list."
        )
    if listing is None:
        return None
    index = FileIndex(listing.audio)
    listed = {file for entry in listing.entries for file in index.find(entry.name)}
    accepted = replace(listing, layout="common voice", audio=[f for f in listing.audio if f in listed])
    if others := len(listing.audio) - len(listed):
        return accepted.with_notes(
            f"{listing.source}: lists only the clips that listeners accepted. Others, not used: {others:,}."
        )
    return accepted


def _own(folder: Folder, pattern: str) -> list[File]:
    return [file for file in folder.matching(pattern) if _TITLE.search(folder.text(file)[:1000])]
