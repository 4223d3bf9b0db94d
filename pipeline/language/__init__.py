"""Compiling a language pack, with its lexicons and letter-to-sound model, into what a voice carries."""

from __future__ import annotations

import hashlib
import json
import re
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Protocol

from ...configs.errors import VoicewrightError, VoicewrightWarning
from ...configs.files import read_at_most
from ...configs.sections.text import TextSettings
from ...corpora.text.phonetic import ipa_of, ipa_words
from ...runtime.text import ipa
from ...runtime.text.espeak import LANGUAGE_CODE
from ...runtime.text.language import Language
from ...runtime.voicefile.archive import Section
from . import cmu, packless
from .approximation import approximated_in_corpus, warn_of_approximations
from .assembly import assemble
from .description import Description, read_table
from .pack import FILES, PACKS, Pack, read_pack, warn_of_misnamed_files
from .sheets import MAX_FILE_BYTES
from .user_lexicon import read_lexicon_rows


class LanguageCache(Protocol):
    """Keeps compiled languages under a digest of their sources."""

    def load(self, sources: str) -> Section | None: ...

    def store(self, sources: str, section: Section) -> None: ...


def compile_language(
    lang: str,
    settings: TextSettings,
    *,
    phones: Sequence[str] = (),
    texts: Sequence[str] = (),
    learn: bool = True,
    cache: LanguageCache | None = None,
) -> Language:
    """The language with this code, or whose pack is in this folder.

    A language with no pack has the `phones` given or, without any, those that `texts` need. Without `learn`
    no letter-to-sound model is trained, so it has one only if the cache does.
    """
    source = _source(lang, settings, phones, texts)
    if isinstance(source, Pack):
        packless.warn_of_letters(source)
    else:
        warn_of_misnamed_files(source)
    digest = _digest(source, settings)
    key = digest if learn else f"{digest}-untrained"
    section = (cache.load(digest) or cache.load(key)) if cache else None
    if section is None:
        pack = source if isinstance(source, Pack) else read_pack(source)
        plain = partial(compile_language, lang, TextSettings(), cache=cache)
        section = assemble(pack, settings, learn=learn, plain=plain)
        if cache:
            cache.store(key, section)
    in_corpus = approximated_in_corpus(source, phones) if isinstance(source, Path) else {}
    warn_of_approximations(settings.lexicon, section.meta["pack"]["approximated"], in_corpus)
    for line, remark in section.meta["pack"]["lexicon_remarks"]:
        warnings.warn(f"{settings.lexicon}:{line}: {remark}", VoicewrightWarning, stacklevel=2)
    return Language(section)


def language_digest(
    lang: str, settings: TextSettings, *, phones: Sequence[str] = (), texts: Sequence[str] = ()
) -> str:
    """A hash of everything that the compiled language and its warnings depend on."""
    source = _source(lang, settings, phones, texts)
    digest = _digest(source, settings)
    if isinstance(source, Path) and (lacking := approximated_in_corpus(source, phones)):
        return hashlib.sha256(json.dumps([digest, sorted(lacking)]).encode()).hexdigest()
    return digest


def pack_folder(lang: str) -> Path | None:
    """The built-in pack with this code, or the user's own in this folder. None if there is no pack."""
    code = lang.lower().replace("_", "-")
    built_in = [PACKS / code.partition("-")[0]] if re.fullmatch(LANGUAGE_CODE, code) else []
    return next((folder for folder in (*built_in, Path(lang)) if (folder / "pack.toml").is_file()), None)


def _source(lang: str, settings: TextSettings, phones: Sequence[str], texts: Sequence[str]) -> Path | Pack:
    """A pack's folder, or the pack that stands in where there is none."""
    if folder := pack_folder(lang):
        return folder
    code = lang.lower().replace("_", "-")
    if not re.fullmatch(LANGUAGE_CODE, code):
        known = ", ".join(sorted(path.parent.name for path in PACKS.glob("*/pack.toml")))
        raise VoicewrightError(
            f"{lang!r} is neither a language code nor a folder with a pack.toml. Give one of {known}, the "
            "code of another language (such as ru), or the folder of your own pack."
        )
    rows = read_lexicon_rows(settings.lexicon, settings.phone_table) if settings.lexicon else []
    written = {row.cells[1] for row in rows} | {word for text in texts for word, _ in ipa_words(ipa_of(text))}
    spelt = [text for text in texts if not ipa_of(text)]
    return packless.make_pack(
        code, phones, spelt, {phone for each in written for phone in _listed_phones(each)}
    )


def _listed_phones(written: str) -> list[str]:
    parts = re.sub("[ˈˌ.]", " ", written).split() if " " in written else ipa.segments(written)
    return [part for part in parts if ipa.features_of(part)]


def _digest(source: Path | Pack, settings: TextSettings) -> str:
    files = {key: path for key, path in settings if path}
    if isinstance(source, Path):
        files |= {name: source / name for name in FILES if (source / name).exists()}
        if read_table(source / "pack.toml", Description).dictionary:
            files["cmudict"] = cmu.dictionary_folder() / "cmudict.dict"
    hashes = {
        name: hashlib.sha256(read_at_most(path, MAX_FILE_BYTES)).hexdigest() for name, path in files.items()
    }
    identity = source.resolve().name if isinstance(source, Path) else source.meta
    return hashlib.sha256(json.dumps([identity, hashes], sort_keys=True).encode()).hexdigest()
