"""Training each part of the voice file's prosody section.

The models that speak are never trained on the held-out sentences, so the report can show them on those. Where
those are too few to choose by, the training sentences are cross-validated too.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

from ...configs.sections.prosody import ProsodySettings
from ...runtime.models.trees import Forest
from ...runtime.prosody.accents import AccentModel
from ...runtime.text.language import Language
from ...runtime.voicefile.archive import Section
from ..records import AlignedCorpus
from .accents import learn_accents
from .duration import default_means, learn_durations, learn_pauses
from .examples import Split, split_corpus
from .intonation import learn_intonation
from .joining import join_prosody
from .pack import ProsodyPack, read_pack
from .phrasing import learn_phrasing
from .prior import ProsodyPrior
from .scores import Score
from .tones import learn_tones


@dataclass(frozen=True)
class Material:
    """What every model is learnt from. What the corpus cannot teach comes from the language's pack."""

    corpus: AlignedCorpus
    split: Split
    pack: ProsodyPack
    settings: ProsodySettings
    prior: ProsodyPrior

    @classmethod
    def of(
        cls, corpus: AlignedCorpus, language: Language, settings: ProsodySettings, prior: ProsodyPrior | None
    ) -> Material:
        split = split_corpus(corpus, settings.max_sentences)
        return cls(corpus, split, read_pack(language), settings, prior or ProsodyPrior())


def train_prosody(
    corpus: AlignedCorpus, language: Language, settings: ProsodySettings, prior: ProsodyPrior | None = None
) -> Section:
    """All the models in one go."""
    material = Material.of(corpus, language, settings, prior)
    durations, accents = train_durations(material), train_accents(material)
    return join_prosody(durations, accents, train_intonation(material, accents))


def train_durations(material: Material) -> Section:
    """Each phone's and pause's length in seconds, from its context (Vural 2003, section 3.9.7)."""
    split, settings = material.split, material.settings
    defaults = default_means(material.corpus.phoneset, material.pack)
    durations = learn_durations(
        split, defaults, trees=settings.trees, choice=settings.duration, prior=material.prior.duration
    )
    forest, first = (durations.trees.forest, durations.trees.first) if durations.trees else (None, None)
    meta = {
        "pauses": learn_pauses(split.training),
        "sentences": {
            "trained": len(split.training),
            "held_out": len(split.held_out),
            "scored": len(split.scored),
        },
    }
    trees = {"trees": _forests(duration=forest), "first_trees": _forests(duration=first)}
    return _part(meta, durations.scores, means=durations.means.to_section(), **trees)


def train_accents(material: Material) -> Section:
    """Each syllable's chance of an accent, and each word's of a break (Vural 2003, 3.9.1 and 3.9.2)."""
    accents = learn_accents(material.split)
    phrasing = learn_phrasing(material.split, material.pack.tunes.joiners)
    trees = _forests(phrase=phrasing.tree, accent=accents.model.tree)
    return _part(
        {"accent_threshold": accents.model.threshold}, (*accents.scores, *phrasing.scores), trees=trees
    )


def train_intonation(material: Material, accents: Section) -> Section:
    """Every model of pitch, in semitones from the speaker's median. `accents` is from `train_accents`."""
    trees, settings = accents.part("trees"), material.settings
    tree = Forest.from_section(trees.part("accent")) if "accent" in trees.meta else None
    model = AccentModel(tree, accents.meta["accent_threshold"])
    tones = learn_tones(material.corpus, material.split)
    intonation = learn_intonation(material.split, model, material.pack, settings, tones, material.prior.f0)
    melody = intonation.melody
    meta = {
        "pitch": float(material.corpus.speaker.pitch_median),
        "intonation": intonation.default,
        "insistent": settings.intonation != "auto",
        "microprosody": settings.microprosody,
        "tunes": asdict(melody.tunes),
    }
    return _part(
        meta,
        intonation.scores,
        trees=_forests(microprosody=melody.ripple.tree if melody.ripple else None),
        first_trees=_forests(f0=intonation.first_tree),
        models=Section.of_parts(intonation.models),
        shown=intonation.shown,
        **({"tones": Section({}, {"weights": tones.weights})} if tones else {}),
    )


def _part(meta: Mapping[str, object], scores: Sequence[Score], **parts: Section) -> Section:
    nested = Section.of_parts(parts)
    return Section({**nested.meta, **meta, "scores": list(map(asdict, scores))}, nested.arrays)


def _forests(**forests: Forest | None) -> Section:
    return Section.of_parts({name: forest.to_section() for name, forest in forests.items() if forest})
