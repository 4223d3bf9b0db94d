"""The language of the studio's folder."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...configs.sections.text import TextSettings
from ...corpora.prompts.script import SHEET
from ...corpora.recording.retakes import set_aside
from ...pipeline.language import pack_folder
from ...pipeline.language.description import Description, read_table
from ...pipeline.language.pack import PACKS
from ...runtime.text import espeak
from ...runtime.text.language import Language
from ...tasks.cache.languages import compile_language
from .folder import StudioFolder


def built_in_languages() -> dict[str, str]:
    """Each one's name, by its code, in order of name."""
    names = {path.parent.name: read_table(path, Description).name for path in PACKS.glob("*/pack.toml")}
    return dict(sorted(names.items(), key=lambda pair: pair[1]))


def as_code(lang: str) -> str:
    """Empty for the folder of a pack."""
    code = lang.strip().lower().replace("_", "-")
    return code if re.fullmatch(espeak.LANGUAGE_CODE, code) else ""


def lasting_name(lang: str) -> str:
    """A code, or the folder of a pack, so that it means the same from wherever the studio is next run."""
    pack = pack_folder(lang)
    if not (name := str(pack.resolve()) if pack and pack.parent != PACKS else as_code(lang)):
        raise VoicewrightError(
            f"{lang[:80]!r} is neither a language's code, such as en or pt-br, nor a folder with a pack.toml."
        )
    return name


def choose_language(folder: StudioFolder, lang: str) -> None:
    """Sentences that were listed for another language are put away, unless some are recorded."""
    with folder.lock:
        if folder.lang not in ("", lang) and not folder.has_audio():
            folder.check_writable(folder.recordings)
            set_aside(folder.recordings, SHEET)
        folder.note("lang", lang)


def drawback(lang: str) -> str:
    """What will be poor about a voice in this language, if anything."""
    if not lang or pack_folder(lang) or not (fault := espeak.fault(lang)):
        return ""
    return (
        f"Voicewright does not know how this language is pronounced, since eSpeak NG {fault.cause}. Each "
        f"letter will be taken for one sound, which suits only regular spelling. {fault.cure}."
    )


def reading_language(lang: str, texts: Sequence[str]) -> Language:
    """Enough of it to find the sounds of these texts, from which a language with no pack takes its phones."""
    pack = pack_folder(lang)
    return _of_pack(pack) if pack else compile_language(lang, TextSettings(), texts=texts, learn=False)


@lru_cache(1)
def _of_pack(pack: Path) -> Language:
    return compile_language(str(pack), TextSettings(), learn=False)
