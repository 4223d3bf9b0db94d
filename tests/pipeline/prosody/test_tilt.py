import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.prosody import PHONES, words
from voicewright.pipeline.prosody.examples import Example
from voicewright.pipeline.prosody.tilt import fit_events
from voicewright.runtime.linguistics.utterance import Utterance
from voicewright.runtime.prosody.intonation.tilt import render_events
from voicewright.runtime.prosody.sentence import Sentence
from voicewright.runtime.quantities import frame_times

SENTENCE = Sentence.of(Utterance.paused_at_punctuation(words("mama mama ma.")), PHONES)
EDGES = np.arange(13) * 0.2
EVENTS = st.tuples(
    st.floats(-9, 9), st.floats(0, 20), st.floats(0, 1), st.floats(-1, 1), st.floats(-0.5, 0.5)
)


@given(st.floats(-3, 3), st.floats(2, 10), st.floats(-0.5, 0.5))
def test_a_drawn_event_is_recovered_and_drawn_again(start, amplitude, tilt):
    vowel, times = EDGES[SENTENCE.nucleus[[2]]], frame_times(EDGES[-1])
    pitch = np.interp(times, *render_events(np.array([[start, amplitude, 0.26, tilt, -0.02]]), vowel))
    fitted = fit_events(Example("one", SENTENCE, EDGES, pitch, np.zeros(5), True), np.arange(5) == 2)
    assert fitted[0, [0, 1, 3]] == pytest.approx([start, amplitude, tilt], rel=0.08, abs=0.1)
    assert fitted[0, 4] == pytest.approx(-0.02, abs=0.015)
    assert np.abs(np.interp(times, *render_events(fitted, vowel)) - pitch).mean() < 0.03 * amplitude


@given(st.lists(EVENTS, min_size=1, max_size=6))
def test_events_that_overlap_still_give_targets_in_order(events):
    times, heights = render_events(np.array(events), np.arange(len(events)) * 0.1)
    assert np.all(np.diff(times) >= -1e-9)
    assert np.isfinite(heights).all()
