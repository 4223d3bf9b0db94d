"""Putting a pronunciation in the user's lexicon, in the form that the file already has."""

from __future__ import annotations

from pathlib import Path

from ...configs.errors import VoicewrightError
from ...configs.files import read_unicode
from ...configs.sections.text import TextSettings
from ...corpora import phone_names
from ...corpora.text.cleaning import content_lines
from ...pipeline.language.sheets import MAX_FILE_BYTES
from ...pipeline.language.user_lexicon import FESTIVAL_FILE, is_in_ipa, read_lexicon_rows
from ...runtime.linguistics.utterance import PRIMARY, Pronunciation
from ...runtime.text.language import Language
from ...tasks.cache.languages import compile_language
from .folder import StudioFolder
from .sounds import MAX_TYPED, written

HEADING = "# Your own pronunciations: a word, a tab, and its sounds.\n"


def correct_word(folder: StudioFolder, language: Language, word: str, syllables: Pronunciation) -> None:
    """Nothing is saved unless a build would then say the word so. `language` is the voice's."""
    if word.split() != [word] or not word.isprintable() or len(word) > MAX_TYPED:
        raise VoicewrightError("Only one word can be corrected at a time.")
    with folder.lock:
        settings = folder.settings()[TextSettings]
        path = settings.lexicon or folder.lexicon
        folder.check_writable(path)
        text = _with_entry(path, settings, language, word, syllables)
        trial = folder.cache / f"lexicon{path.suffix}"
        folder.write_text(trial, text)
        if not _says(folder, settings.model_copy(update={"lexicon": trial}), word, _ipa(language, syllables)):
            raise VoicewrightError(
                f"{path}: an entry for {word!r} would not be read as those sounds, so none was added. "
                "Try other sounds, or correct that file by hand."
            )
        folder.write_text(path, text)
        if not settings.lexicon:
            with folder.editing(folder.settings_file) as document:
                document.setdefault("text", {})["lexicon"] = path.name


def _with_entry(
    path: Path, settings: TextSettings, language: Language, word: str, syllables: Pronunciation
) -> str:
    """The new entry goes before the word's others, since the first is spoken. Those become comments."""
    text = read_unicode(path, MAX_FILE_BYTES) if path.exists() else HEADING
    lines = text.removesuffix("\n").split("\n")
    rows = read_lexicon_rows(path, settings.phone_table) if any(content_lines(text)) else []
    if FESTIVAL_FILE.search(text):  # An entry may run over several lines, so none is touched.
        parts = " ".join(f"(({' '.join(s.phones)}) {int(s.stress == PRIMARY)})" for s in syllables)
        entry = f'("{word}" nil ({parts}))'
        first = next(number for number, line in enumerate(lines) if line.lstrip().startswith(("(", "'(")))
        lines.insert(first, f"(lex.add.entry '{entry})" if "lex.add.entry" in text else entry)
        return "\n".join([*lines, ""])
    general = [row for row in rows if not row.cells[2] and row.cells[0].lower() == word.lower()]
    old = [row for row in general if row.cells[0] == word] or general
    for row in old:
        lines[row.line - 1] = f"# {lines[row.line - 1]}"
    in_ipa = is_in_ipa(rows, language.notation)
    sounds = written(syllables, (lambda name: language.phoneset[name].ipa) if in_ipa else str)
    separator = "," if path.suffix.lower() == ".csv" else "\t"
    lines.insert(old[0].line - 1 if old else len(lines), f"{word}{separator}{sounds}")
    return "\n".join([*lines, ""])


def _says(folder: StudioFolder, settings: TextSettings, word: str, wanted: str) -> bool:
    """The next build finds this language in the cache, so the check costs no time in all."""
    manifest = folder.manifest()
    texts = [take.text for take in manifest.listed]
    language = compile_language(folder.lang, settings, phones=phone_names(manifest), texts=texts)
    return "".join(_ipa(language, each.syllables) for each in language.words(word)) == wanted


def _ipa(language: Language, syllables: Pronunciation) -> str:
    return "".join(language.phoneset[name].ipa for syllable in syllables for name in syllable.phones)
