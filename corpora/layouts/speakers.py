"""Lists that name several speakers, of whom a voice has one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from ...configs.errors import VoicewrightError
from ..text.cleaning import name_key
from .folder import FileIndex
from .listing import Entry, Listing

_IN_PATH = re.compile(r"(?:^|/)(?:([ps]\d+)/\1_\d{3}|(\d+)/(\d+)/\2[_-]\3[_-]\d)[^/]*$")
"""VCTK has p225/p225_001, and LibriTTS and LibriSpeech have 19/198/19_198_000000."""
_NAMED = 5
_LONGEST_NAME, _SHORTEST_START = 24, 8
"""Characters. Common Voice's ids have 128, so the start of a long one will do."""


def of_one_speaker(listing: Listing, wanted: str) -> Listing:
    """Only the takes of the `wanted` speaker. If none is wanted all stay, with a note of who is there."""
    index = FileIndex(listing.audio)
    found = [index.find(entry.name) for entry in listing.entries]
    speakers = [
        _speaker(e, files[0].name if files else e.name)
        for e, files in zip(listing.entries, found, strict=True)
    ]
    takes = {
        (s, files[0], e.span) for s, files, e in zip(speakers, found, listing.entries, strict=True) if files
    }
    counts = Counter(dict.fromkeys(filter(None, speakers), 0))
    counts.update(speaker for speaker, _, _ in takes if speaker)
    if not wanted:
        return listing.with_notes(_several(listing.source, +counts)) if len(+counts) > 1 else listing
    chosen = _chosen(wanted, counts, listing.source)
    own = [number for number, speaker in enumerate(speakers) if speaker == chosen]
    others = {file for files in found for file in files} - {file for n in own for file in found[n]}
    entries, audio = [listing.entries[n] for n in own], [file for file in listing.audio if file not in others]
    return replace(listing, entries=entries, audio=audio)


def _speaker(entry: Entry, path: str) -> str:
    found = None if entry.speaker else _IN_PATH.search(path)
    return found[1] or found[2] if found else entry.speaker


def _several(source: str, counts: Counter[str]) -> str:
    most = _ranked(counts)[0]
    return (
        f"{source}: names {len(counts):,} speakers ({_listed(counts)}), and a voice has one. Choose one "
        f"under [corpus] in the config, such as the one with most takes ({counts[most]:,}): "
        f'listed_speaker = "{most[:_LONGEST_NAME]}"'
    )


def _chosen(wanted: str, counts: Counter[str], source: str) -> str:
    if not counts:
        raise VoicewrightError(f"{source}: names no speakers. Remove the setting corpus.listed_speaker.")
    fitting = [wanted] if wanted in counts else _fitting(name_key(wanted), counts)
    if len(fitting) != 1:
        raise VoicewrightError(
            f"{source}: {wanted!r} is not one of its speakers. Set corpus.listed_speaker to one of "
            f"{_listed(counts)}."
        )
    return fitting[0]


def _fitting(key: str, names: Collection[str]) -> list[str]:
    begun = [name for name in names if len(key) >= _SHORTEST_START and name_key(name).startswith(key)]
    return [name for name in names if name_key(name) == key] or begun


def _ranked(counts: Counter[str]) -> list[str]:
    return sorted(counts, key=lambda name: (-counts[name], name))


def _listed(counts: Counter[str]) -> str:
    named = ", ".join(name[:_LONGEST_NAME] for name in _ranked(counts)[:_NAMED])
    return named + (f" and {len(counts) - _NAMED:,} more" if len(counts) > _NAMED else "")
