"""Everything that a build reads, named by its content."""

from __future__ import annotations

from contextlib import suppress
from functools import cache, cached_property

from ...configs.digests import Input, digest
from ...configs.sections.corpus import CorpusSettings
from ...configs.sections.text import TextSettings
from ...configs.sections.voice import VoiceSettings
from ...configs.versions import version_of_builder
from ...corpora import phone_names, read_corpus
from ...pipeline.language import language_digest
from ...pipeline.quality.checks.review import check_stated_size
from .order import OWN, Order
from .priors import find_priors


class Sources:
    """The corpora's lists are read at once. Their files are read when first asked for, and only once."""

    def __init__(self, order: Order) -> None:
        self.order, self.file = order, cache(Input.of)
        self.priors = find_priors(order.settings[VoiceSettings].prior)
        self.manifests = {
            role: read_corpus(path, order.settings_for(role)[CorpusSettings], lang=order.lang)
            for role, path in order.corpora.items()
        }
        for manifest in self.manifests.values():
            check_stated_size(manifest)
        # A language with no pack takes its phones from the corpora.
        self.phones = phone_names(self.manifests[OWN])
        self.texts = [take.text for manifest in self.manifests.values() for take in manifest.listed]

    @cached_property
    def language(self) -> str:
        """A digest of the pack and the lexicon."""
        settings = self.order.settings[TextSettings]
        return language_digest(self.order.lang, settings, phones=self.phones, texts=self.texts)

    @cached_property
    def digest(self) -> str:
        """Of all that the voice depends on. Where the corpus lies is no part of that."""
        order, files = self.order, []
        for manifest in self.manifests.values():
            paths = [path for take in manifest.listed for path in (take.audio, take.labels) if path]
            for path in dict.fromkeys([*paths, *manifest.long_recordings, *manifest.corrections]):
                with suppress(OSError):
                    files.append((manifest.place(path), self.file(path).digest))
        asked = order.engines, sorted(order.required_engines), dict(order.settings.tables)
        priors = {name: file.digest for name, file in self.priors.items()}
        return digest(self.manifests, files, self.language, asked, priors, version_of_builder())
