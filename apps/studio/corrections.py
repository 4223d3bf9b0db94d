"""The Mend step's changes to the settings file: texts, takes that are left out, and banned units."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import tomlkit
from tomlkit.items import AoT

from ...configs.errors import VoicewrightError
from ...configs.sections.corpus import CorpusSettings
from ...configs.sections.voice import Stretch, VoiceSettings
from ...corpora import Take
from ...corpora.limits import MAX_TRANSCRIPT
from ...corpora.text.cleaning import clean_text, name_key
from .folder import StudioFolder


def correct_text(folder: StudioFolder, id: str, text: str) -> None:
    text = clean_text(text)
    if not 0 < len(text) <= MAX_TRANSCRIPT:
        raise VoicewrightError(f"Write what the take says, in at most {MAX_TRANSCRIPT:,} characters.")
    if (take := listed_take(folder, id)) and (take.phones or take.labels):
        raise VoicewrightError(
            f"{id}: its sounds are given by labels or phones, so a new text would not help."
        )
    with folder.editing(folder.settings_file) as document:
        # Where [corpus] is written as dotted keys, tomlkit would misplace a table's heading.
        is_dotted = "corpus" in document and "[corpus" not in document.as_string()
        texts = document.setdefault("corpus", {}).setdefault(
            "texts", tomlkit.inline_table() if is_dotted else {}
        )
        texts[next((key for key in texts if name_key(key) == name_key(id)), id)] = text


def restore_text(folder: StudioFolder, id: str) -> None:
    with folder.editing(folder.settings_file) as document:
        document.get("corpus", {}).get("texts", {}).pop(id, None)


def leave_out(folder: StudioFolder, id: str) -> None:
    if id not in folder.settings()[CorpusSettings].exclude:
        with folder.editing(folder.settings_file) as document:
            document.setdefault("corpus", {}).setdefault("exclude", []).append(id)


def bring_back(folder: StudioFolder, id: str) -> None:
    _remove(folder, "corpus", "exclude", lambda listed: name_key(listed) == name_key(id))


def ban_units(folder: StudioFolder, stretches: Sequence[Stretch]) -> None:
    banned = folder.settings()[VoiceSettings].exclude_units
    with folder.editing(folder.settings_file) as document:
        listed = document.setdefault("voice", {}).setdefault("exclude_units", tomlkit.array().multiline(True))
        for stretch in dict.fromkeys(stretch for stretch in stretches if stretch not in banned):
            entry = tomlkit.table() if isinstance(listed, AoT) else tomlkit.inline_table()
            entry.update(stretch.model_dump())
            listed.append(entry)


def allow_units(folder: StudioFolder, id: str) -> None:
    """All of one take's."""
    _remove(folder, "voice", "exclude_units", lambda stretch: bool(stretch["take"] == id))


def listed_take(folder: StudioFolder, id: str) -> Take | None:
    """Whether or not the settings leave it out. None for one that only a build finds, in a long recording."""
    return next((take for take in folder.manifest(whole=True).takes if take.id == id), None)


def _remove(folder: StudioFolder, table: str, key: str, unwanted: Callable[[Any], bool]) -> None:
    folder.settings()  # It says what is wrong with a file whose values have other types.
    with folder.editing(folder.settings_file) as document:
        listed = document.get(table, {}).get(key, [])
        for place in reversed(range(len(listed))):
            if unwanted(listed[place]):
                del listed[place]
