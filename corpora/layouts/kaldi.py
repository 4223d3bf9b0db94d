"""A Kaldi data folder: `text` and `wav.scp`, with or without `segments` and `utt2spk`."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from ...configs.errors import VoicewrightError
from ..text.cleaning import clean_text, content_lines
from .folder import File, FileIndex, Folder, split_ending
from .listing import Entry, Listing

_DECODERS = ("cat", "ffmpeg", "flac", "lame", "mpg123", "oggdec", "opusdec", "sox", "sph2pipe")
_ALTERATION = re.compile(
    r"\s(trim|speed|tempo|pitch|pad|silence|reverse|remix\s+[^1\s]|-(ss|to|af|filter\S*|map\S*)"
    r"|-[st]\s+[\d.:]+|--(skip|until)\S*)\s|sph2pipe.*\s-c\s*2\s"
)
"""Options of those programs after which the sound is no longer the file's."""
_UNKNOWN_WORD = re.compile(r"[<\[](unk|oov|spoken_noise|unintelligible)[>\]]", re.IGNORECASE)
_NOISE = re.compile(r"<[^<>\s]+>|\[[^][\s]+\]|\{[^{}\s]+\}|!SIL\b")
_TO_THE_END = -1
"""As a segment's end."""

Table = dict[str, tuple[str, str]]
"""By a line's first word, its origin and the rest of it."""


def read_kaldi(folder: Folder) -> Listing | None:
    """Every such folder, as when a corpus is split into data/train and data/test."""
    files = {file.name.lower(): file for file in folder.matching(r"(.*/)?(wav\.scp|text|segments|utt2spk)")}
    places = [name.removesuffix("wav.scp") for name in files if name.endswith("wav.scp")]
    wanted = folder.settings.sheet.replace("\\", "/").lower()
    places = [p for p in places if f"{p}text" in files and wanted in ("", f"{p}text", f"{p}wav.scp")]
    if not places:
        return None
    entries = [entry for place in places for entry in _entries(folder, files, place)]
    index = FileIndex(folder.audio)
    if (sound := [e for e in entries if not e.fault]) and not any(index.find(e.name) for e in sound):
        raise VoicewrightError(
            f"{folder.root}: holds none of the recordings that {places[0]}wav.scp lists, such as "
            f"{sound[0].name[:200]}. Put them, or a link to their folder, in this one."
        )
    return Listing("kaldi", files[f"{places[0]}text"].name, entries, folder.audio)


def _entries(folder: Folder, files: dict[str, File], place: str) -> Iterator[Entry]:
    recordings, segments, speakers = (
        _table(folder, files.get(place + name)) for name in ("wav.scp", "segments", "utt2spk")
    )
    if all(id == speaker for id, (_, speaker) in speakers.items()):
        speakers = {}  # Kaldi's way to say that they are not known.
    for id, origin, text in _lines(folder, files[f"{place}text"]):
        entry = _spoken(Entry(id, origin, id=id, speaker=speakers.get(id, ("", ""))[1]), text)
        if f"{place}segments" in files:
            entry = _in_segment(entry, segments)
        if entry.name in recordings:
            yield _in_file(entry, *recordings[entry.name])
        else:
            fault = f"{place}wav.scp has no line for {entry.name!r}. Add one, or remove this line."
            yield replace(entry, fault=entry.fault or fault)


def _lines(folder: Folder, file: File) -> Iterator[tuple[str, str, str]]:
    for number, line in content_lines(folder.text(file)):
        id, _, rest = clean_text(line).partition(" ")
        yield id, f"{file.name}:{number}", rest


def _table(folder: Folder, file: File | None) -> Table:
    """An id that is given two meanings has none."""
    table: Table = {}
    for id, origin, rest in _lines(folder, file) if file else ():
        if table.setdefault(id, (origin, rest))[1] != rest:
            table[id] = origin, ""
    return table


def _spoken(entry: Entry, text: str) -> Entry:
    if unknown := _UNKNOWN_WORD.search(text):
        return replace(entry, fault=f"{unknown[0]} stands for speech that is not written down. Write it.")
    return replace(entry, text=clean_text(_NOISE.sub(" ", text)))


def _in_segment(entry: Entry, segments: Table) -> Entry:
    if entry.id not in segments:
        return replace(entry, fault=f"segments has no line for {entry.id!r}. Add one, or remove this line.")
    origin, line = segments[entry.id]
    try:
        recording, *times = line.split()
        start, end = map(float, times[:2])
    except ValueError:
        fault = "a segment needs one line of the form `id recording start end`. Correct it."
        return replace(entry, origin=origin, fault=fault)
    return replace(entry, name=recording, span=(start, math.inf if end == _TO_THE_END else end))


def _in_file(entry: Entry, origin: str, source: str) -> Entry:
    """A command is never run. If all that it does is decode one file, that file is read."""
    if not source:
        return replace(entry, origin=origin, fault=f"{entry.name!r} needs one file. Give it just one.")
    if not source.endswith("|"):
        return replace(entry, name=source.strip("\"'"))
    words = [word.strip("\"'") for word in re.findall(r"\"[^\"]*\"|'[^']*'|[^\s|]+", source)]
    named = [word for word in words if split_ending(word)[1]]
    programs = [(step.split() or [""])[0].rpartition("/")[2] for step in source[:-1].split("|")]
    only_decodes = set(programs) <= set(_DECODERS) and not _ALTERATION.search(source.replace("|", " | "))
    if len(named) == 1 and only_decodes:
        return replace(entry, name=named[0])
    fault = "this sound is made by a command, and commands are never run. Save it as a file, and list that."
    return replace(entry, origin=origin, fault=fault)
