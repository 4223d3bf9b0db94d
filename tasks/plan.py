"""The whole graph, put together from its parts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ..configs.sections.corpus import CorpusSettings
from ..configs.sections.prosody import ProsodySettings
from ..configs.sections.text import TextSettings
from ..configs.settings import Settings, load_settings
from ..corpora import Manifest, read_corpus
from ..pipeline.quality.checks.review import check_stated_size
from .comparison import changed_takes, describe
from .graph import CorpusGraph
from .ledger import Ledger
from .order import Order
from .roster import Roster
from .survey import Survey, plan_language, split_sessions
from .voice_graph import VoiceGraph
from .work import Stage, Work

OWN, SECOND = "", "second-"
"""What the names of a corpus's stages start with: the voice's own, and the one that lends it prosody."""


@dataclass(frozen=True)
class Plan:
    corpora: Mapping[str, CorpusGraph]
    voice: VoiceGraph

    @property
    def corpus(self) -> CorpusGraph:
        return self.corpora[OWN]


def read_corpora(order: Order) -> dict[str, Manifest]:
    paths = {OWN: order.corpus, SECOND: order.settings[ProsodySettings].corpus}
    manifests = {
        role: read_corpus(path, _settings_for(role, order)[CorpusSettings], lang=order.lang)
        for role, path in paths.items()
        if path
    }
    for manifest in manifests.values():
        check_stated_size(manifest)
    return manifests


def plan(work: Work, order: Order, manifests: Mapping[str, Manifest], before: Ledger) -> Plan:
    """Start every stage up to the voice file. Both corpora are checked before either is analysed."""
    language = plan_language(work, order.lang, order.settings[TextSettings], list(manifests.values()))
    surveys = {
        role: _survey(work, order, role, manifest, language, before) for role, manifest in manifests.items()
    }
    if compiled := work.result(language):
        surveys[OWN].roster.notes += compiled["gist"].meta["notes"]
    corpora = {
        role: CorpusGraph(
            work.prefixed(role),
            _settings_for(role, order),
            survey,
            before.corpora.get(role, {}).get("calibration", {}),
            renew=order.recalibrate,
        )
        for role, survey in surveys.items()
    }
    return Plan(corpora, VoiceGraph(order, corpora[OWN], corpora.get(SECOND)))


def _survey(
    work: Work, order: Order, role: str, manifest: Manifest, language: Stage, before: Ledger
) -> Survey:
    work = work.prefixed(role)
    manifest = split_sessions(work, manifest, _settings_for(role, order)[CorpusSettings], language)
    roster = Roster(manifest, work.progress)
    if role == OWN and before.snapshot:
        for line in describe(changed_takes(before.snapshot["takes"], roster.fingerprints)):
            work.progress.say(line)
    return Survey(work, roster, language, before.corpora.get(role, {}).get("labelled", {}))


def _settings_for(role: str, order: Order) -> Settings:
    """A pitch range or an exclusion is about the voice's own speaker, so a second corpus has defaults."""
    if role == OWN:
        return order.settings
    return Settings({**load_settings().tables, "calibration": order.settings.tables["calibration"]})
