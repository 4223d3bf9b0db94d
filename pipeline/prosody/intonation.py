"""Training every intonation model, scoring them alike, and choosing the default."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ...configs.sections.prosody import ProsodySettings
from ...runtime.models.trees import Forest
from ...runtime.prosody.accents import AccentModel
from ...runtime.prosody.intonation import Intonation, load_intonation
from ...runtime.prosody.intonation.cart import TreeIntonation
from ...runtime.prosody.intonation.rule import RuleIntonation
from ...runtime.prosody.melody import Melody
from ...runtime.prosody.microprosody import Microprosody
from ...runtime.prosody.semitones import to_hertz
from ...runtime.prosody.tones import ToneShapes
from ...runtime.prosody.tunes import Tunes
from ...runtime.quantities import FRAME_STEP, Floats
from ...runtime.voicefile.archive import Section
from .accents import label_accents
from .examples import Example, Split, too_few_sentences
from .microprosody import learn_microprosody, without_microprosody
from .pack import ProsodyPack
from .points import Points, fit_point_lines, fit_point_trees
from .rfn import learn_patterns, pattern_section
from .scores import Score, correlation, prefer
from .summary import ShownSentence
from .tilt import learn_tilt
from .tones import without_tones

RANGE_SAMPLE = 100
"""Sentences that suffice to measure a speaker's range."""
RULE_SCALES = (0.5, 2.0)
SHOWN_SENTENCES = 3
SHOWN_SECONDS = 3.0
"""The report shows the held-out sentences nearest this length, which fills a plot without crowding it."""

Contours = Mapping[str, Sequence[Floats]]
"""For each model, what it predicts at each held-out sentence's frames."""


@dataclass(frozen=True)
class LearntIntonation:
    models: dict[str, Section]
    default: str
    melody: Melody
    scores: tuple[Score, ...] = ()
    first_tree: Forest | None = None
    shown: Section = field(default_factory=Section)
    """A few held-out contours, natural and predicted, for the report."""


def learn_intonation(
    split: Split,
    accents: AccentModel,
    pack: ProsodyPack,
    settings: ProsodySettings,
    tones: ToneShapes | None = None,
) -> LearntIntonation:
    """Every model of pitch, in semitones from the speaker's median. With no sentences, the pack's."""
    melody = Melody(accents, Tunes(**pack.tunes.model_dump()), tones=tones)
    if not split.training:
        return _from_pack(pack, melody, settings)
    examples = [without_tones(example, tones) for example in split.training] if tones else split.training
    points = Points.of(examples, [accents.predict(example.sentence) for example in examples])
    boosted = fit_point_trees(points, settings.trees)
    ripple = learn_microprosody(split.training, partial(_contour, TreeIntonation(boosted.forest), melody))
    melody = replace(melody, ripple=ripple if settings.microprosody else None)
    models = {
        "cart": boosted.forest.to_section(),
        "regression": Section({}, {"weights": fit_point_lines(points)}),
        "tilt": learn_tilt(
            [without_microprosody(e, ripple) for e in examples],
            label_accents(examples, len(examples)),
            points.rows,
        ),
        "rule": _fit_rule(examples[:RANGE_SAMPLE], melody, pack.focus),
        "rfn": pattern_section(learn_patterns(examples, pack.rfn), settings.rfn_method),
    }
    contours = {
        name: _predict(load_intonation(name, part), melody, split.held_out) for name, part in models.items()
    }
    scores = prefer(_score(contours, split), settings.intonation)
    default = next((score.method for score in scores if score.used), pack.intonation)
    return LearntIntonation(models, default, melody, scores, boosted.first, _shown(contours, split.held_out))


def _from_pack(pack: ProsodyPack, melody: Melody, settings: ProsodySettings) -> LearntIntonation:
    models = {
        "rule": Section({"focus": pack.focus, "scale": pack.scale}),
        "rfn": pattern_section(pack.rfn, settings.rfn_method),
    }
    default = pack.intonation if settings.intonation == "auto" else settings.intonation
    if default not in models:
        raise too_few_sentences("intonation", default)
    return LearntIntonation(
        models, default, replace(melody, ripple=Microprosody() if settings.microprosody else None)
    )


def _contour(model: Intonation, melody: Melody, example: Example) -> Floats:
    """A model's semitones at a take's frames, given the take's own phones, pauses and durations."""
    return melody.contour(model, example.sentence, example.edges).take(
        np.arange(len(example.pitch)), mode="clip"
    )


def _predict(model: Intonation, melody: Melody, examples: Sequence[Example]) -> list[Floats]:
    return [_contour(model, melody, example) for example in examples]


def _fit_rule(examples: Sequence[Example], melody: Melody, focus: str) -> Section:
    """Scale the rules until they move within a sentence as far as the speaker does."""
    contours = _predict(RuleIntonation(focus), replace(melody, ripple=None, tones=None), examples)
    own = np.median([contour[e.voiced].std() for contour, e in zip(contours, examples, strict=True)])
    natural = np.median([example.contour[example.voiced].std() for example in examples])
    return Section(
        {"focus": focus, "scale": round(float(np.clip(natural / max(own, 1e-3), *RULE_SCALES)), 3)}
    )


def _score(contours: Contours, split: Split) -> list[Score]:
    """Correlate in hertz, over the voiced frames of all held-out sentences together."""
    voiced = np.concatenate([example.voiced for example in split.held_out])
    natural = to_hertz(np.concatenate([example.pitch for example in split.held_out])[voiced], 1)

    def measure(predicted: Sequence[Floats]) -> float:
        return correlation(to_hertz(np.concatenate(predicted)[voiced], 1), natural)

    line = _declination(split.training)
    baseline = measure([np.polyval(line, _progress(example)) for example in split.held_out])
    return [
        Score("f0", name, "r", measure(predicted), baseline, "one straight line a sentence")
        for name, predicted in contours.items()
    ]


def _declination(examples: Sequence[Example]) -> Floats:
    progress = np.concatenate([_progress(example)[example.voiced] for example in examples])
    heights = np.concatenate([example.pitch[example.voiced] for example in examples])
    return np.asarray(np.linalg.lstsq(np.vander(progress, 2), heights)[0])


def _progress(example: Example) -> Floats:
    """The share of the sentence that has been spoken at each frame."""
    return np.asarray(np.interp(example.times, example.edges[[1, -2]], (0.0, 1.0)))


def _shown(contours: Contours, examples: Sequence[Example]) -> Section:
    """Chosen by length alone, so that they flatter no model."""
    order = sorted(
        range(len(examples)), key=lambda i: abs(len(examples[i].pitch) * FRAME_STEP - SHOWN_SECONDS)
    )
    parts = {}
    for number, i in enumerate(order[:SHOWN_SENTENCES]):
        utterance, edges = examples[i].sentence.utterance, examples[i].edges
        spans = ((utterance.word_of_phone == w).nonzero()[0] for w in range(len(utterance.words)))
        words = [
            (word.text + word.punctuation, round(edges[phones[0]], 3), round(edges[phones[-1] + 1], 3))
            for word, phones in zip(utterance.words, spans, strict=True)
        ]
        tracks = {"natural": examples[i].pitch} | {name: predicted[i] for name, predicted in contours.items()}
        arrays = {name: track.astype(np.float16) for name, track in tracks.items()}
        parts[str(number)] = ShownSentence(examples[i].id, words, arrays).to_section()
    return Section.of_parts(parts)
