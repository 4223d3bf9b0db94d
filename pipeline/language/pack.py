"""A language pack: a folder of data, read and checked."""

from __future__ import annotations

import re
import warnings
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ... import configs
from ...configs.errors import VoicewrightWarning
from ...runtime.linguistics.phones import FEATURES, PhoneSet
from ...runtime.linguistics.utterance import WORD_CLASSES
from ...runtime.text.abbreviations import PLACES
from ...runtime.text.affixes import Affixes
from ...runtime.text.lexicon import Entry
from ...runtime.text.notation import Notation
from ...runtime.text.pronouncer import LETTER, NAME
from ...runtime.text.rules.program import Rules
from ...runtime.text.writing import Writing
from .allophones import read_allophones
from .description import Description, mistake, read_table, read_toml
from .homographs import read_cues, read_homographs
from .number_tables import read_formats, read_number_sets, read_phrases, read_terms
from .phone_list import read_phones
from .sheets import Row, read_rows, read_text

PACKS = Path(configs.__file__).parent / "languages"
RULE_FILES = ("rules", "syllables", "latin", "endings")
_TABLES = (
    *("phones", "allophones", "lexicon", "affixes", "homographs", "cues", "word_sets"),
    *("numbers", "formats", "terms", "phrases", "abbreviations", "letters", "spelling"),
)
FILES = ("pack.toml", "prosody.toml", *(f"{n}.txt" for n in RULE_FILES), *(f"{n}.tsv" for n in _TABLES))
_RANGE = re.compile("(.)-(.)")
NEIGHBOURS = frozenset(f"<{name}>" for name in (*WORD_CLASSES, "start", "end", "vowel", "consonant"))
"""What a context may name, besides words."""


@dataclass(frozen=True)
class Pack:
    meta: dict[str, Any]
    """What the runtime reads, as JSON values."""
    phoneset: PhoneSet
    entries: list[Entry]

    @property
    def notation(self) -> Notation:
        return Notation(self.phoneset, self.meta["aliases"])


def read_pack(folder: Path) -> Pack:
    """A mistake raises VoicewrightError with its file and line."""
    description = read_table(folder / "pack.toml", Description)
    phoneset, aliases = read_phones(folder / "phones.tsv")
    _check_description(folder / "pack.toml", description, phoneset)
    notation = Notation(phoneset, aliases)
    meta = describe(description, description.code or folder.resolve().name, phoneset)
    writing = Writing(meta["writing"])
    sets, terms = read_number_sets(folder / "numbers.tsv"), read_terms(folder / "terms.tsv", writing)
    letters = read_rows(folder / "letters.tsv", ("letter", "name"), required=2)
    meta |= read_cues(folder, writing, meta["contexts"])
    meta |= {
        "aliases": aliases,
        "allophones": read_allophones(folder / "allophones.tsv", notation),
        "rules": _read_rule_files(folder, phoneset),
        "prosody": _read_prosody(folder / "prosody.toml", phoneset),
        "number_sets": sets,
        "formats": read_formats(folder / "formats.tsv", sets, terms),
        "terms": terms,
        "phrases": read_phrases(folder / "phrases.tsv", writing),
        "abbreviations": _read_abbreviations(folder / "abbreviations.tsv", writing),
        "letters": {writing.lower(row.cells[0]): row.cells[1] for row in letters},
        "spelling": _read_spelling(folder / "spelling.tsv", phoneset),
        "affixes": _read_affixes(folder / "affixes.tsv", notation, phoneset, meta["contexts"]),
    }
    rows = read_rows(folder / "lexicon.tsv", ("word", "phones", "context"), required=2)
    entry = partial(_entry, contexts=meta["contexts"], writing=writing, notation=notation)
    homographs = read_homographs(folder / "homographs.tsv", entry, Affixes(meta["affixes"], phoneset))
    return Pack(meta, phoneset, [*map(entry, rows), *homographs])


def warn_of_misnamed_files(folder: Path) -> None:
    """Most of a pack's files are optional, so rule.txt or numbers.tsv.txt would be passed over unseen."""

    def stem(name: str) -> str:
        return name.lower().partition(".")[0].removesuffix("s")

    absent = {stem(name): name for name in FILES if not (folder / name).exists()}
    for path in sorted(folder.iterdir()):
        if meant := absent.get(stem(path.name)):
            message = f"{path}: is not read. Save it as {meant}, or give it another name."
            warnings.warn(message, VoicewrightWarning, stacklevel=2)


def describe(description: Description, code: str, phoneset: PhoneSet) -> dict[str, Any]:
    """The runtime's view of a language that has a description and phones, and no tables."""
    meta = description.model_dump(mode="json")
    for key in ("letters", "vowels"):
        meta["writing"][key] = _RANGE.sub(_characters_between, meta["writing"][key])
    writing = Writing(meta["writing"])
    return meta | {
        "code": code,
        "espeak": "",
        "reads_phones": False,
        "verb_endings": writing.clean(description.verb_endings).split(),
        "phones": [[phone.name, phone.ipa, sorted(phone.features)] for phone in phoneset.phones[1:]],
        "classes": {
            word: kind for kind, words in description.classes.items() for word in writing.clean(words).split()
        },
        "contexts": {
            name: {side: writing.clean(words).split() for side, words in sides.items()}
            for name, sides in meta["contexts"].items()
        },
        **{
            key: {}
            for key in ("aliases", "prosody", "rules", "number_sets", "abbreviations", "letters", "spelling")
        },
        **{key: [] for key in ("formats", "affixes", "allophones")},
    }


def read_symbols(row: Row, written: str, notation: Notation, *, ipa: bool = False) -> tuple[str, ...]:
    """Phones by name or in IPA. With `ipa`, that is tried first."""
    if ipa:
        with suppress(KeyError):
            return notation.read_ipa(written)
    try:
        return notation.read(written)
    except KeyError as error:
        raise row.error(
            f"{error.args[0]!r} is not a phone of this language. Use the names or the IPA of its phones.tsv, "
            "with spaces between them. For another notation, give a phone table."
        ) from None


def _read_rule_files(folder: Path, phoneset: PhoneSet) -> dict[str, str]:
    """Rules are stored as text, so they are parsed here only to find their mistakes."""
    texts = {}
    for name in RULE_FILES:
        if (path := folder / f"{name}.txt").exists():
            texts[name] = read_text(path)
            Rules.parse(texts[name], str(path), None if name in ("latin", "endings") else phoneset)
    return texts


def _read_prosody(path: Path, phoneset: PhoneSet) -> dict[str, Any]:
    """A user's is checked now, since the build reads it last. Ours are spared the slow import."""
    if not path.exists():
        return {}
    if PACKS not in path.parents:
        from ..prosody.pack import ProsodyPack

        for name in read_table(path, ProsodyPack).means:
            if name not in phoneset:
                raise mistake(path, ["means", name], f"{name!r} is not in phones.tsv. Add it there.")
    return read_toml(path)


def _characters_between(found: re.Match[str]) -> str:
    return "".join(map(chr, range(ord(found[1]), ord(found[2]) + 1)))


def _check_description(path: Path, description: Description, phoneset: PhoneSet) -> None:
    for key in ("letters", "vowels"):
        for found in _RANGE.finditer(getattr(description.writing, key)):
            if found[1] > found[2]:
                raise mistake(path, ["writing", key], f"the range {found[0]} runs backwards. Turn it round.")
    if description.writing.decimal == description.writing.group:
        cause = f"{description.writing.group!r} is both the decimal and the group sign"
        raise mistake(path, ["writing", "decimal"], f"{cause}. Set both, to different signs.")
    for key in ("onsets", "codas"):
        for name in " ".join(getattr(description.syllables, key)).split():
            if name not in phoneset:
                raise mistake(path, ["syllables", key, name], f"{name!r} is not in phones.tsv. Add it there.")
    for kind in description.classes:
        if kind not in WORD_CLASSES:
            cure = f"Use one of {', '.join(WORD_CLASSES)}."
            raise mistake(path, ["classes", kind], f"{kind!r} is not a word class. {cure}")
    for name, context in description.contexts.items():
        for word in f"{context.after} {context.before}".split():
            if word.startswith("<") and word not in NEIGHBOURS:
                cure = f"Use words, or any of {' '.join(sorted(NEIGHBOURS))}."
                raise mistake(path, ["contexts", name, word], f"{word} means nothing here. {cure}")


def _entry(row: Row, contexts: Collection[str], writing: Writing, notation: Notation) -> Entry:
    word, phones, context = row.cells
    _check_context(row, context, contexts)
    return Entry(writing.lower(writing.clean(word)), read_symbols(row, phones, notation), context)


def _check_context(row: Row, context: str, contexts: Collection[str]) -> None:
    if context not in ("", LETTER, NAME, *contexts):
        raise row.error(f"pack.toml has no [contexts.{context}], and no cue gives it. Add it, or correct it.")


def _read_abbreviations(path: Path, writing: Writing) -> dict[str, list[list[str]]]:
    abbreviations: dict[str, list[list[str]]] = {}
    for row in read_rows(path, ("written", "spoken", "place"), required=2):
        written, spoken, place = row.cells
        if place and place not in PLACES:
            raise row.error(f"{place!r} is not a place. Use one of {', '.join(PLACES)}, or none.")
        if " " in written:
            raise row.error(f"{written!r} holds a space. Give each of its parts a line.")
        abbreviations.setdefault(writing.clean(written), []).append([writing.clean(spoken), place])
    return abbreviations


def _read_affixes(
    path: Path, notation: Notation, phoneset: PhoneSet, contexts: Collection[str]
) -> list[list[Any]]:
    affixes = []
    for row in read_rows(path, ("affix", "phones", "after", "stem ends in", "context"), required=2):
        affix, phones, after, restored, context = row.cells
        _check_context(row, context, contexts)
        if affix.startswith("-") == affix.endswith("-"):
            raise row.error(f"{affix!r} is neither suffix nor prefix. Write it as -ing or as un-.")
        if unknown := [name for name in after.split() if name not in phoneset and name not in FEATURES]:
            raise row.error(f"{unknown[0]!r} is neither a phone nor a feature. See phones.tsv.")
        affixes.append([affix, restored, read_symbols(row, phones, notation), after.split(), context])
    return affixes


def _read_spelling(path: Path, phoneset: PhoneSet) -> dict[str, list[str]]:
    spelling = {}
    for row in read_rows(
        path, ("phone", "letters", "after a consonant", "with no vowel after it"), required=2
    ):
        if row.cells[0] not in phoneset:
            raise row.error(f"{row.cells[0]!r} is not in phones.tsv. Add it there, or remove this line.")
        spelling[row.cells[0]] = [(cell or row.cells[1]).replace("0", "") for cell in row.cells[1:]]
    return spelling
