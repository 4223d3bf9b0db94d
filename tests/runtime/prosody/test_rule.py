import numpy as np
import pytest

from support.prosody import PHONES, changed, words
from voicewright.runtime.linguistics.utterance import Utterance
from voicewright.runtime.prosody.intonation.rule import MEDIAN, RuleIntonation, accent_levels, focused_word
from voicewright.runtime.prosody.microprosody import Microprosody
from voicewright.runtime.prosody.semitones import to_hertz
from voicewright.runtime.prosody.sentence import Sentence


def laid_out(text):
    return Sentence.of(Utterance.paused_at_punctuation(words(text)), PHONES)


def test_lexical_words_take_a_secondary_accent_and_the_focus_the_primary():
    assert accent_levels(laid_out("mama ta sami ma ta."), "last").tolist() == [1, 0, 0, 1, 0, 2, 0]


def test_targets_are_those_of_vurals_section_4_7():
    times, heights = RuleIntonation("first").targets(laid_out("ma mama."), np.arange(9) / 10, None, 0)
    line = [130, 130 - 20 / 3, 130 - 40 / 3]
    primary = [line[0] - 10, line[0] + 40, line[0] + 38, line[1] - 10]
    secondary = [line[1], line[1] + 10, line[1] + 8, line[2]]
    assert times == pytest.approx([0.1, 0.11, 0.29, 0.3, 0.3, 0.31, 0.49, 0.5, 0.7])
    assert to_hertz(heights, MEDIAN) == pytest.approx([*primary, *secondary, 110])


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        (words("mama sami timasa mama."), 2),
        (changed(words("mama ta sami timasa."), 2, word_class="verb"), 0),
        (words("mama ti sami timasa?"), 0),
        (words("mama mi sami timasa?"), 1),
        (words("mama."), 0),
        (words("ta."), 0),
    ],
)
def test_a_preverbal_focus_falls_before_the_verb_or_on_what_is_asked(sentence, expected):
    assert focused_word(sentence, "preverbal") == expected


def test_an_accent_on_the_last_syllable_falls_through_it():
    targets = RuleIntonation("last").targets(laid_out("mama ma."), np.arange(9) / 10, None, 0)
    early, middle, late = np.interp([0.61, 0.65, 0.69], *targets)
    assert early > middle + 1 > late + 2


def test_with_no_sentences_a_vowel_still_starts_high_after_a_voiceless_consonant():
    times, edges = np.array([0.21, 0.27]), np.arange(5) / 10
    after_t, after_m = (Microprosody().at(times, laid_out(text), edges) for text in ("ta.", "ma."))
    assert after_t - after_m == pytest.approx([1.5, 0.2], abs=0.15)
