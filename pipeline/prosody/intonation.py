"""Training every intonation model, scoring them alike, and choosing the default."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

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
from .accents import fit_accents, label_accents
from .adaptation import fit_with_prior
from .examples import Example, Split, too_few_sentences
from .microprosody import learn_microprosody, without_microprosody
from .pack import ProsodyPack
from .points import Points, fit_point_lines
from .rfn import learn_patterns, pattern_section
from .scores import Score, correlation, prefer, trust_note
from .summary import ShownSentence
from .tilt import learn_tilt
from .tones import fit_tones, without_tones

RANGE_SAMPLE = 100
"""Sentences that suffice to measure a speaker's range."""
RULE_SCALES = (0.5, 2.0)
SHOWN_SENTENCES = 3
SHOWN_SECONDS = 3.0
"""The report shows the held-out sentences nearest this length, which fills a plot without crowding it."""

Contours = Mapping[str, Sequence[Floats]]
"""For each model, what it predicts at each scored sentence's frames."""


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
    prior: Forest | None = None,
) -> LearntIntonation:
    """Every model of pitch, in semitones from the speaker's median. With no sentences, the pack's."""
    melody = Melody(accents, Tunes(**pack.tunes.model_dump()), tones=tones)
    if not split.training:
        return _from_pack(pack, melody, settings)
    folds = [_Fold(split, melody), *(_Fold.retrained(other, melody) for other in split.folds[1:])]
    training = [fold.points.cases() for fold in folds]
    unseen = [fold.points_of(fold.split.held_out).cases() for fold in folds[1:]]
    boosted, trust = fit_with_prior(training, unseen, prior, trees=settings.trees)
    fitted = [fold.fit(trees.forest, pack, settings) for fold, trees in zip(folds, boosted, strict=True)]
    contours: dict[str, list[Floats]] = defaultdict(list)
    for fold, (models, melody) in zip(folds, fitted, strict=True):
        for name, part in models.items():
            contours[name] += _predict(load_intonation(name, part), melody, fold.split.held_out)
    scores = prefer(_score(contours, split, trust), settings.intonation)
    default, (models, melody) = next(score.method for score in scores if score.used), fitted[0]
    shown = _shown(contours, split.held_out)
    return LearntIntonation(models, default, melody, scores, boosted[0].first, shown)


@dataclass(frozen=True)
class _Fold:
    """One split, with accents and tones that were learnt from its training sentences alone."""

    split: Split
    melody: Melody

    @classmethod
    def retrained(cls, split: Split, melody: Melody) -> _Fold:
        accents = fit_accents(split.training) if melody.accents.tree else melody.accents
        return cls(split, replace(melody, accents=accents, tones=melody.tones and fit_tones(split.training)))

    @cached_property
    def points(self) -> Points:
        return self.points_of(self.split.training)

    def points_of(self, examples: Sequence[Example]) -> Points:
        return Points.of(self._toneless(examples), self.melody.accents)

    def fit(
        self, trees: Forest, pack: ProsodyPack, settings: ProsodySettings
    ) -> tuple[dict[str, Section], Melody]:
        """Each model by its name, and the melody with its microprosody."""
        examples, melody = self._toneless(self.split.training), self.melody
        ripple = learn_microprosody(self.split.training, partial(_contour, TreeIntonation(trees), melody))
        models = {
            "cart": trees.to_section(),
            "regression": Section({}, {"weights": fit_point_lines(self.points)}),
            "tilt": learn_tilt(
                [without_microprosody(e, ripple) for e in examples],
                label_accents(examples, len(examples)),
                self.points.rows,
            ),
            "rule": _fit_rule(examples[:RANGE_SAMPLE], melody, pack.focus),
            "rfn": pattern_section(learn_patterns(examples, pack.rfn), settings.rfn_method),
        }
        return models, replace(melody, ripple=ripple if settings.microprosody else None)

    def _toneless(self, examples: Sequence[Example]) -> Sequence[Example]:
        tones = self.melody.tones
        return [without_tones(example, tones) for example in examples] if tones else examples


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


def _score(contours: Contours, split: Split, trust: float) -> list[Score]:
    """Correlate in hertz, over the voiced frames of all scored sentences together."""
    voiced = np.concatenate([example.voiced for example in split.scored])
    natural = to_hertz(np.concatenate([example.pitch for example in split.scored])[voiced], 1)

    def measure(predicted: Sequence[Floats]) -> float:
        return correlation(to_hertz(np.concatenate(predicted)[voiced], 1), natural)

    line = _declination(split.training)
    baseline = measure([np.polyval(line, _progress(e)) for e in split.scored]), "one straight line a sentence"
    return [
        Score("f0", name, "r", measure(predicted), *baseline, note=trust_note(trust * (name == "cart")))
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
