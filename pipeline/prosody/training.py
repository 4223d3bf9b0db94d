"""Gather every prosody model into the voice file's section."""

from __future__ import annotations

from dataclasses import asdict

from ...configs.sections.prosody import ProsodySettings
from ...runtime.models.trees import Forest
from ...runtime.text.language import Language
from ...runtime.voicefile.archive import Section
from ..records import AlignedCorpus, Speaker
from .accents import learn_accents
from .duration import default_means, learn_durations, learn_pauses
from .examples import split_corpus
from .intonation import learn_intonation
from .pack import read_pack
from .phrasing import learn_phrasing


def train_prosody(corpus: AlignedCorpus, language: Language, settings: ProsodySettings) -> Section:
    """Learn what the corpus can teach, and take the rest from the language's pack.

    The models that are scored are the ones that speak: none is trained again on the held-out sentences.
    """
    pack = read_pack(language)
    split = split_corpus(corpus, settings.max_sentences)
    defaults = default_means(corpus.phoneset, pack)
    durations = learn_durations(split, defaults, trees=settings.trees, choice=settings.duration)
    accents, phrasing = learn_accents(split), learn_phrasing(split, pack.tunes.joiners)
    intonation = learn_intonation(split, accents, pack, settings)
    forest, first = (durations.trees.forest, durations.trees.first) if durations.trees else (None, None)
    melody = intonation.melody
    ripple = melody.ripple.tree if melody.ripple else None
    parts = Section.of_parts({
        "means": durations.means.to_section(),
        "trees": _forests(
            phrase=phrasing.tree, accent=accents.model.tree, duration=forest, microprosody=ripple
        ),
        "models": Section.of_parts(intonation.models),
        "first_trees": _forests(duration=first, f0=intonation.first_tree),
        "shown": intonation.shown,
    })  # fmt: skip
    meta = {
        "pitch": float(corpus.speaker.pitch_median),
        "intonation": intonation.default,
        "insistent": settings.intonation != "auto",
        "microprosody": settings.microprosody,
        "accent_threshold": accents.model.threshold,
        "pauses": learn_pauses(split.training),
        "tunes": asdict(melody.tunes),
        "sentences": {"trained": len(split.training), "held_out": len(split.held_out)},
        "scores": [
            asdict(score) for part in (durations, accents, phrasing, intonation) for score in part.scores
        ],
    }
    return Section(parts.meta | meta, parts.arrays)


def borrow_prosody(section: Section, speaker: Speaker) -> Section:
    """Give one speaker's prosody to another. The models speak in semitones, so only the median changes."""
    changes = {"pitch": float(speaker.pitch_median), "borrowed_pitch": section.meta["pitch"]}
    return Section(section.meta | changes, section.arrays)


def _forests(**forests: Forest | None) -> Section:
    return Section.of_parts({name: forest.to_section() for name, forest in forests.items() if forest})
