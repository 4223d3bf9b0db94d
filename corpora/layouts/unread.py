"""Naming the files that would have made a corpus, had they been in another format or had another name."""

from __future__ import annotations

from collections.abc import Sequence

from ..text.formats import unread_ending
from .folder import File, FileIndex, Folder

_NAMED = 3
_SAMPLED = 50


class UnreadFiles:
    def __init__(self, folder: Folder) -> None:
        self._files = [f for f in folder.files if unread_ending(f.ending) and not f.is_about_corpus]
        self._files += [file for file in folder.ending_in(".json", ".jsonl") if not file.is_about_corpus]
        self._index = FileIndex(self._files)

    def namesake(self, name: str) -> str:
        """What is wrong with the file that bears the name of a take, if there is one."""
        stem, _, ending = name.rpartition(".")
        found = self._index.find(stem if unread_ending(f".{ending.lower()}") else name) if self._files else []
        return _described(found[0]) if found else ""

    def examples(self) -> list[str]:
        """What is wrong with one file of each format, the commonest first."""
        by_ending: dict[str, list[File]] = {}
        for file in self._files:
            by_ending.setdefault(file.ending, []).append(file)
        return [_described(files[0]) for files in sorted(by_ending.values(), key=len)[::-1][:_NAMED]]


def _described(file: File) -> str:
    if file.ending.startswith(".json"):
        return f"{file.name} is JSON that is no list of these recordings. List each one's file_name and text."
    return f"{file.name} is {unread_ending(file.ending)}"


def near_namesakes(texts: Sequence[File], audio: Sequence[File]) -> str:
    """Says so if texts and recordings would pair but for a suffix."""
    for text in texts[:_SAMPLED]:
        for recording in audio[:_SAMPLED]:
            short, long = sorted((text.key[-1], recording.key[-1]), key=len)
            if long.startswith(short) and long[len(short) : len(short) + 1] in ("_", "-", ".", " "):
                return (
                    f"The names {text.name} and {recording.name} differ by the suffix "
                    f"{long[len(short) :]!r}. Give each text its recording's name."
                )
    return ""
