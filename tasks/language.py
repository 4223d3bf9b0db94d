"""The first link: the language, through which all text is read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..configs.digests import InputChanged, digest
from ..configs.sections.text import TextSettings
from ..pipeline.language import language_digest
from ..runtime.text.language import Language
from .cache.languages import compile_language
from .cache.results import Phones, sections
from .cache.store import Key, Result, Store
from .execution.jobs import Job, noting
from .execution.tasks import URGENT, CorpusTask


@dataclass(frozen=True)
class Remarks:
    """A digest of what a job made, and its warnings, which every later build repeats."""

    digest: str
    notes: Sequence[str]


def language_of(store: Store, key: Key) -> Language:
    return Language.from_section(store.read(key)["language"])


class CompileLanguage(CorpusTask):
    """The pack, its lexicon and its letter-to-sound model. Both corpora share it."""

    stage, priority, second = "language", URGENT, False

    def plan(self) -> Job:
        sources = self.build.sources
        arguments = self.lang, self.settings[TextSettings], sources.phones, sources.texts, sources.language
        return self.job({"pack or lexicon": sources.language}, *arguments)

    @staticmethod
    def make(
        store: Store, lang: str, settings: TextSettings, phones: list[str], texts: list[str], sources: str
    ) -> Result:
        with noting() as notes:
            language = compile_language(lang, settings, phones=phones, texts=texts)
        if language_digest(lang, settings, phones=phones, texts=texts) != sources:
            raise InputChanged("the lexicon or the language pack changed during the build. Run it again.")
        phoneset = Phones.of(language.phoneset)
        return {
            "language": language.to_section(),
            **sections(phoneset, Remarks(digest(phoneset.rows), notes)),
        }
