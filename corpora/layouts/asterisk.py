"""Asterisk's telephone prompts: core-sounds-LANG.txt, with lines such as `digits/1: one`."""

from __future__ import annotations

import re

from ..text.cleaning import clean_text, content_lines
from .folder import Folder
from .listing import Entry, Listing

_NOTE = re.compile(r"\[[^][]*\]|\([^()]*\)|<[^<>]*>")
_KEYS = {"en": {"*": "star", "#": "pound"}, "it": {"*": "asterisco", "#": "cancelletto"}}
"""What the speakers call the two keys that are not digits."""


def read_asterisk(folder: Folder) -> Listing | None:
    lists = folder.matching(r"(core|extra)-sounds-[\w-]+\.txt")
    if not lists:
        return None
    entries = [
        _entry(clean_text(line), f"{file.name}:{number}", _KEYS.get(file.key[-1].split("-")[2][:2], {}))
        for file in lists
        for number, line in content_lines(folder.text(file))
    ]
    # Beside G.722, a telephone system keeps the same prompts in narrower formats.
    wide = {file.key for file in folder.ending_in(".g722")}
    audio = [file for file in folder.audio if file.ending == ".g722" or file.key not in wide]
    return Listing("asterisk", lists[0].name, entries, audio, folders_in_ids=True)


def _entry(line: str, origin: str, keys: dict[str, str]) -> Entry:
    name, colon, written = line.partition(":")
    if not colon:
        return Entry(
            name, origin, fault="this line is not of the form `name: text`. Correct it, or remove it."
        )
    spoken = _NOTE.sub(" ", written)
    for key, word in keys.items():
        spoken = spoken.replace(key, f" {word} ")
    if written.strip() and not re.search(r"\w", spoken):
        return Entry(name, origin, fault=f"not speech: {written.strip()}. Nothing needs to be done.")
    return Entry(name, origin, clean_text(spoken).lstrip(". "))
