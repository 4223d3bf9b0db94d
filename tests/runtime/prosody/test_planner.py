from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.prosody import PHONES, changed, language, length_of, pitch_of, prosody, trained_section, words
from voicewright.configs.errors import VoicewrightError
from voicewright.runtime.linguistics.utterance import PUNCTUATION, Style
from voicewright.runtime.prosody import INTONATION_MODELS, Prosody
from voicewright.runtime.prosody.control import phone_of_frame
from voicewright.runtime.prosody.phrasing import BREATH_SYLLABLES
from voicewright.runtime.quantities import frame_times

SENTENCE = words("ta mama sami timasa mama.")
TOKENS = st.tuples(
    st.sampled_from(["a", "t", "st", "ta", "si", "mi", "ti", "mama", "timasa", "ma" * 9]),
    st.sampled_from(PUNCTUATION),
).map("".join)


def voiced_semitones(plan):
    voiced = PHONES.having("voiced")[PHONES.numbers(plan.utterance.phones)]
    return 12 * np.log2(plan.f0[voiced[phone_of_frame(plan.edges)]])


@given(
    st.lists(TOKENS, min_size=1, max_size=12),
    st.sampled_from(INTONATION_MODELS),
    st.floats(0.3, 4),
    st.booleans(),
)
def test_any_words_give_a_plan_that_an_engine_can_speak(tokens, model, rate, pitched):
    plan = prosody().plan(
        words(" ".join(tokens)), intonation=model, rate=rate, pitch=200 if pitched else None
    )
    assert len(plan.durations) == len(plan.utterance.phones)
    assert plan.durations.min() > 0
    assert len(plan.f0) == len(frame_times(plan.durations.sum()))
    assert 50 < plan.f0.min() <= plan.f0.max() < 800


def test_an_engine_is_bound_only_by_what_the_user_asked_for():
    asked = [{}, {"rate": 2}, {"pitch": 90}, {"pitch_range": 2}, {"intonation": "rule"}]
    plans = [prosody().plan(SENTENCE, **wishes) for wishes in asked]
    assert [plan.exact_timing for plan in plans] == [False, True, False, False, False]
    assert [plan.exact_pitch for plan in plans] == [False, False, True, True, True]


@pytest.mark.parametrize("model", INTONATION_MODELS)
def test_rate_scales_time_and_leaves_the_tune(model):
    usual, slow = (prosody().plan(SENTENCE, intonation=model, rate=rate) for rate in (1, 0.5))
    assert slow.durations == pytest.approx(2 * usual.durations)
    assert slow.f0[::2][: len(usual.f0)] == pytest.approx(usual.f0, rel=0.1)


@pytest.mark.parametrize("model", INTONATION_MODELS)
def test_pitch_sets_the_median_and_range_the_spread(model):
    usual = voiced_semitones(prosody().plan(SENTENCE, intonation=model))
    asked = voiced_semitones(prosody().plan(SENTENCE, intonation=model, pitch=150, pitch_range=0.5))
    assert 2 ** (np.median(asked) / 12) == pytest.approx(150, rel=0.005)
    assert asked.std() == pytest.approx(usual.std() / 2)


def test_a_words_style_changes_that_word_alone():
    usual = prosody().plan(SENTENCE)
    styled = prosody().plan(changed(SENTENCE, 3, style=Style(rate=0.5, pitch=1.3)))
    assert [length_of(styled, i) / length_of(usual, i) for i in (1, 3)] == pytest.approx([1, 2])
    rises = [np.median(pitch_of(styled, i)) / np.median(pitch_of(usual, i)) for i in (1, 3)]
    assert rises == pytest.approx([1, 1.3], rel=0.03)


def test_a_range_of_zero_is_a_monotone():
    assert np.ptp(prosody().plan([replace(word, style=Style(range=0)) for word in SENTENCE]).f0) < 1e-6


@pytest.mark.parametrize("model", INTONATION_MODELS)
def test_emphasis_makes_a_word_higher_and_longer_by_degrees(model):
    plans = [
        prosody().plan(changed(SENTENCE, 2, style=Style(emphasis=e)), intonation=model) for e in (-0.5, 0, 1)
    ]
    assert np.all(np.diff([length_of(plan, 2) for plan in plans]) > 0.03)
    assert np.all(np.diff([pitch_of(plan, 2).mean() for plan in plans]) > 10)


def test_a_pause_that_is_asked_for_has_its_length_at_any_rate():
    plan = prosody().plan(changed(changed(SENTENCE, 1, pause=0.7), -1, pause=1.5), rate=2)
    assert plan.durations[plan.utterance.word_of_phone < 0][1:].tolist() == [0.7, 1.5]


def test_punctuation_pauses_unless_that_is_forbidden():
    sentence = words("mama, sami, mama.")
    assert prosody().plan(changed(sentence, 0, pause=0)).utterance.breaks == (False, True, True)


def test_a_long_run_of_words_breathes_before_function_words():
    utterance = prosody(0).plan(words("mama timasa ta sami " * 12)).utterance
    ends = np.cumsum([len(word.syllables) for word in utterance.words])[list(utterance.breaks)]
    assert 8 <= np.diff(ends, prepend=0).min() <= np.diff(ends, prepend=0).max() <= BREATH_SYLLABLES
    assert {
        word.text for word, pause in zip(utterance.words[1:], utterance.breaks, strict=False) if pause
    } == {"ta"}


@pytest.mark.parametrize(("name", "cause"), [("cart", "too few sentences"), ("tobi", "there is none")])
def test_a_model_that_the_voice_lacks_is_refused_with_the_choices(name, cause):
    with pytest.raises(VoicewrightError, match=f"{name}.*{cause}.*rule"):
        prosody(0).plan(SENTENCE, intonation=name)


def test_a_damaged_voice_cannot_ask_for_an_endless_pause():
    section = trained_section(0)
    damaged = Prosody.from_section(replace(section, meta=section.meta | {"pauses": {",": 1e6}}), language())
    assert damaged.plan(words("mama, mama.")).durations.sum() < 10
