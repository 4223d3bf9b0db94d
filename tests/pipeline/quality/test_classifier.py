from dataclasses import replace

import numpy as np
import pytest

from support import made_up
from voicewright.pipeline.quality.classifier import Classifier, disagreement, fit_classifier
from voicewright.pipeline.quality.classifier.parameters import parameters
from voicewright.pipeline.quality.classifier.segments import (
    LOW_VOWEL,
    NO_CLASS,
    NOISY,
    SILENT,
    VOCALIC,
    segments_of,
)


@pytest.fixture(scope="module")
def classifier():
    return Classifier.from_section(fit_classifier(made_up.corpus()))


def test_an_unseen_word_gets_its_four_classes(classifier):
    take = made_up.take("masi")
    segments = segments_of(take.analysis, take.alignment, made_up.PHONES, classifier.speaker)
    expected = [SILENT, VOCALIC, LOW_VOWEL, NOISY, VOCALIC, SILENT]
    assert list(classifier.classify(segments.windows, guarded=False)) == expected == list(segments.classes)


def test_the_guard_zone_rejects_a_sound_like_none_of_the_corpus(classifier):
    whistle = (0.1 * np.sin(np.arange(4000) * 1.3)).astype(np.float32)
    windows = parameters(whistle, 16000, np.array([0.1]), classifier.speaker)
    assert (
        classifier.classify_windows(windows)
        == NO_CLASS
        != classifier.classify_windows(windows, guarded=False)
    )


def test_disagreement_points_at_the_mislabelled_phone(classifier):
    take = made_up.take("sasa")
    assert not len(disagreement(classifier, take.analysis, take.alignment, made_up.PHONES)[0])
    misread = replace(take.alignment, utterance=made_up.utterance("sama"))
    places, judged = disagreement(classifier, take.analysis, misread, made_up.PHONES)
    assert list(places) == [3] and judged >= 4


@pytest.mark.parametrize("seconds", [0.12, 0.01])
def test_a_corpus_with_nothing_to_learn_from_accuses_nothing(seconds):
    take = made_up.take("t")
    take = replace(take, alignment=replace(take.alignment, edges=np.arange(4) * seconds))
    classifier = Classifier.from_section(fit_classifier(made_up.corpus(take)))
    other = made_up.take("sasa")
    assert disagreement(classifier, other.analysis, other.alignment, made_up.PHONES)[1] == 0
