import numpy as np
import pytest

from support.prosody import pitch_of, prosody, words
from voicewright.configs.sections.text import TextSettings
from voicewright.runtime.prosody import INTONATION_MODELS
from voicewright.runtime.prosody.tunes import list_items, question_word
from voicewright.tasks.cache.languages import compile_language


@pytest.fixture(scope="module")
def english():
    return compile_language("en", TextSettings())


def end_of(text, word, model):
    """Semitones above the speaker's median, near the end of a word."""
    return 12 * np.log2(pitch_of(prosody().plan(words(text), intonation=model), word)[-5] / 200)


@pytest.mark.parametrize("model", INTONATION_MODELS)
@pytest.mark.parametrize("text", ["ma", "mama ta sami", "sami timasa tamima ma"])
def test_a_yes_no_question_ends_above_its_statement(text, model):
    assert end_of(f"{text}?", -1, model) > max(5, end_of(f"{text}.", -1, model) + 2)


@pytest.mark.parametrize("model", INTONATION_MODELS)
def test_another_question_peaks_on_its_question_word_and_ends_low(model):
    asked, told = (prosody().plan(words(f"mi mama sami{mark}"), intonation=model) for mark in "?.")
    assert end_of("mi mama sami?", -1, model) < -1
    assert pitch_of(asked, 0).mean() > 1.05 * pitch_of(told, 0).mean()


@pytest.mark.parametrize("model", INTONATION_MODELS)
def test_a_lists_items_end_high_and_a_continuation_does_not_fall(model):
    assert min(end_of("sami tamima mama, sami si mama.", word, model) for word in (2, 3)) > 1.7
    assert end_of("sami tamima tamima tamima mama, sami ta mama.", 4, model) > -0.7


def test_an_exclamation_has_a_wider_range():
    exclaimed, told = (
        np.log(prosody().plan(words(f"mama sami{mark}"), intonation="rule").f0) for mark in "!."
    )
    assert exclaimed.std() > 1.2 * told.std()


def test_every_engine_must_follow_the_rises_of_a_yes_no_question_or_a_list():
    plans = [prosody().plan(words(text)) for text in ("ma mama?", "mi mama?", "ma mama.", "ma, ma si ma.")]
    assert [plan.exact_pitch for plan in plans] == [True, False, False, True]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Where is it?", "where"),
        ("And in which room, John?", "which"),
        ("John, why not?", "why"),
        ("Do you know what he said?", None),
        ("When he comes, will you go?", None),
        ("You saw it?", None),
    ],
)
def test_an_english_question_word_asks_only_where_it_opens_its_clause(english, text, expected):
    said = english.words(text)
    place = question_word(said, fronted=english.prosody["tunes"]["fronted"])
    assert (None if place is None else said[place].text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Buy eggs, brown bread and milk.", {"eggs", "bread"}),
        ("Buy eggs, bread, and milk.", {"eggs", "bread"}),
        ("One, two, three, four.", {"one", "two", "three"}),
        ("It rained, and we left.", set()),
        ("If it rains, we stay in the house and read.", set()),
        ("Well, I think that it works.", set()),
        ("Yes, please.", set()),
        ("Red, green, blue.", {"red", "green"}),
        ("My friend, the baker, sells the best bread.", set()),
        ("Go, he said, and shut the door.", set()),
    ],
)
def test_lists_are_told_from_other_commas(english, text, expected):
    said = english.words(text)
    assert {said[place].text for place in list_items(said, english.prosody["tunes"]["joiners"])} == expected
