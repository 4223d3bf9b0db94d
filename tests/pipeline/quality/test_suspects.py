from dataclasses import replace

import numpy as np
import pytest

from voicewright.pipeline.quality.suspects import rank_suspects
from voicewright.pipeline.records import AlignedCorpus, AlignedTake, Alignment, Analysis, Measures, Speaker
from voicewright.runtime.linguistics.phones import Phone, PhoneSet
from voicewright.runtime.linguistics.utterance import Syllable, Utterance, Word
from voicewright.runtime.quantities import FRAME_STEP

PHONESET = PhoneSet(Phone(name, name, frozenset({"vowel"} if name in "aiu" else ())) for name in "aiuptksx")
SOUNDS = np.random.default_rng(0).normal(0, 5, (len(PHONESET), 13))
SOUNDS[:, 0] = [-70, *[-22] * (len(PHONESET) - 1)]
MEASURES = Measures(
    1.0, level=-20, noise=-65, peak=-6, first_level=-45, last_level=-45, flat_tops=0, clipped=0
)
THIRD_WORD = slice(5, 7)


def made_take(seed, *, colour=0.0, frames=None, misfit=None, consonants="ptks", pitch=200.0, **measures):
    """Six words of two phones, whose cepstra are their phones' own with noise."""
    rng = np.random.default_rng(seed)
    said = [(rng.choice(list(consonants)), rng.choice(list("aiu"))) for _ in range(6)]
    utterance = Utterance.paused_at_punctuation(
        [Word(f"w{n}", (Syllable(way),)) for n, way in enumerate(said)]
    )
    lengths, misfits = rng.integers(14, 22, 14), rng.uniform(0, 1, 14)
    if frames:
        lengths[THIRD_WORD], misfits[THIRD_WORD] = frames, misfit
    cepstra = np.repeat(SOUNDS[PHONESET.numbers(utterance.phones)], lengths, axis=0)
    cepstra += rng.normal(0, 1, cepstra.shape) + colour
    none = np.zeros(0)
    analysis = Analysis(
        none, 16000, 0.0, 1.0, np.array([pitch]), cepstra, none, none, replace(MEASURES, **measures)
    )
    alignment = Alignment(utterance, np.cumsum([0, *lengths]) * FRAME_STEP, misfits)
    return AlignedTake(f"t{seed}", analysis, alignment, np.ones(14, bool))


def suspects_with(*odd, **options):
    takes = [*odd, *map(made_take, range(100, 160))]
    return rank_suspects(AlignedCorpus(takes, PHONESET, Speaker(16000, 100, 400, 200)), **options)


def test_an_even_corpus_has_no_suspects():
    assert suspects_with() == []


@pytest.mark.parametrize(
    ("fault", "cause", "spoilt"),
    [
        ({"flat_tops": 0.02}, "clipping in 2.0%", 14),
        ({"noise": -35}, "noise: 30 dB more", 14),
        ({"level": -35, "noise": -80}, "level is 15 dB below", 0),
        ({"pitch": 100}, "pitch is 12 semitones below", 14),
        ({"colour": 2.0}, "tone differs", 14),
        ({"frames": 3, "misfit": 6}, "the word 'w2' seems not to be said", 8),
    ],
)
def test_a_fault_is_named_and_spoils_only_what_it_touches(fault, cause, spoilt):
    (suspect,) = suspects_with(made_take(1, **fault))
    assert (suspect.id, len(suspect.spoilt)) == ("t1", spoilt) and cause in suspect.reason


def test_the_worst_comes_first():
    found = suspects_with(made_take(1, noise=-50), made_take(2, noise=-30))
    assert [suspect.id for suspect in found] == ["t2", "t1"]


def test_a_phone_that_only_a_bad_take_has_is_kept():
    (suspect,) = suspects_with(made_take(1, consonants="x", flat_tops=0.02))
    assert suspect.spoilt == (0, 2, 4, 6, 8, 10, 12, 13)


def test_given_labels_are_doubted_but_not_spoilt():
    take = made_take(1, frames=3, misfit=6)
    (suspect,) = suspects_with(replace(take, alignment=replace(take.alignment, from_labels=True)))
    assert suspect.spoilt == ()


def test_a_classifiers_doubts_count_against_the_corpuss_own_rate():
    doubts = {f"t{n}": (np.arange(n % 2), 12) for n in range(100, 160)} | {"t1": (np.arange(1, 10), 12)}
    (suspect,) = suspects_with(made_take(1), disagreements=doubts)
    assert "9 of 12 phones" in suspect.reason and suspect.spoilt == tuple(range(1, 10))
