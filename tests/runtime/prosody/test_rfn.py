from collections import Counter
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.prosody import PHONES, prosody, words
from voicewright.runtime.linguistics.utterance import Utterance
from voicewright.runtime.prosody.intonation.rfn import (
    PatternIntonation,
    Slopes,
    spell,
    whole_clause,
    word_by_word,
)
from voicewright.runtime.prosody.pattern_tables import PatternTables
from voicewright.runtime.prosody.patterns import MOVEMENTS, word_class
from voicewright.runtime.prosody.sentence import Sentence

TABLES = PatternTables({"RN": 5, "NR": 2, "RFN": 1, "RNF": 1, "RRF": 2}, {"RF": 3, "HN": 1, "FYX": 1})
METHODS = [word_by_word, whole_clause]


@pytest.mark.parametrize("method", METHODS)
def test_clauses_are_drawn_as_often_as_they_were_counted(method):
    random = Random(0)
    drawn = Counter(method(TABLES, [2, 2], random) for _ in range(800))
    assert drawn == pytest.approx({"RF": 600, "HN": 200}, abs=40)


def test_an_unseen_length_is_put_together_from_whole_clauses():
    assert whole_clause(TABLES, [4, 4, 4, 1, 1], Random(0)) == "FYXRF"


@given(
    st.lists(st.integers(1, 9), min_size=1, max_size=20),
    st.sampled_from(METHODS),
    st.booleans(),
    st.integers(),
)
def test_any_clause_gets_classes_that_its_words_have_room_for(sizes, method, empty, seed):
    tables, random = PatternTables({}, {}) if empty else TABLES, Random(seed)
    for kind, size in zip(method(tables, sizes, random), sizes, strict=True):
        letters = spell(tables, kind, size, random)
        assert (len(letters), word_class(letters)) == (size, kind)
        assert len(MOVEMENTS[kind]) <= size


def test_between_two_syllable_patterns_the_likelier_is_taken():
    assert {spell(TABLES, "R", 2, Random(seed)) for seed in range(20)} == {"RN"}


def test_a_long_word_is_made_of_units_of_three_syllables():
    letters = spell(TABLES, "H", 7, Random(0))
    assert {letters[:3], letters[3:6]} <= set(TABLES.words)
    assert letters[6] == "N"


def test_syllables_glide_about_a_declination_line_that_resets_at_a_pause():
    sentence = Sentence.of(Utterance.paused_at_punctuation(words("mama, mama.")), PHONES)
    model = PatternIntonation(TABLES, Slopes(rise=10, fall=-5, declination=-2, start=3, reset=-1))
    times, heights = (track.reshape(4, 2) for track in model.lay_out("RFNR", sentence, np.arange(12) * 0.1))
    assert (np.diff(heights) / np.diff(times)).ravel() == pytest.approx([10, -5, 0, 10])
    assert heights.mean(axis=1) == pytest.approx([2.8, 2.4, 1.8, 1.4])


def test_the_seed_alone_decides_the_tune():
    sentence = words("mama timasa sami mama tamima.")
    tunes = [prosody().plan(sentence, intonation="rfn", seed=seed).f0.tobytes() for seed in (1, 1, 2, 3, 4)]
    assert tunes[0] == tunes[1]
    assert len(set(tunes)) > 2
