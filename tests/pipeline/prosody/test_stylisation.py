import numpy as np
import pytest

from support import prosody as made_up
from voicewright.pipeline.prosody.examples import Example
from voicewright.pipeline.prosody.stylisation import count_patterns, stylise, syllable_table
from voicewright.runtime.linguistics.utterance import Utterance
from voicewright.runtime.prosody.sentence import Sentence
from voicewright.runtime.quantities import frame_times


def gliding(text, slopes):
    """Syllables of 0.2 s, for which the glissando threshold is 4 semitones a second."""
    sentence = Sentence.of(Utterance.paused_at_punctuation(made_up.words(text)), made_up.PHONES)
    edges = np.arange(len(sentence.phones) + 1) * 0.1
    times = frame_times(edges[-1])
    syllable = sentence.utterance.syllable_of_phone[np.searchsorted(edges[1:-1], times + 1e-6)]
    pitch = np.cumsum(np.array([*slopes, 0])[syllable]) * 0.005
    return Example("one", sentence, edges, np.where(syllable < 0, np.nan, pitch), np.zeros(len(slopes)), True)


def test_glides_are_measured_and_named_by_the_glissando_threshold():
    slopes = [20, -4.5, 3.5, -3.5, 4.5]
    lines = stylise(gliding("mama mamama.", slopes))
    assert lines.slopes == pytest.approx(slopes, abs=0.01)
    assert lines.letters == "RFNNR"


def test_patterns_are_counted_by_word_and_by_clause():
    example = gliding("mama ma, mama.", [9, -9, 0, 9, -9])
    assert count_patterns(syllable_table([example])) == {
        "words": {"N": 1, "RF": 2},
        "clauses": {"H": 1, "HN": 1},
    }


def test_clauses_stay_apart_after_the_pitch_has_stopped_resetting():
    example = gliding("ma, " * 9 + "ma.", [9] * 10)
    assert count_patterns(syllable_table([example] * 2))["clauses"] == {"R": 20}
