from hypothesis import given
from hypothesis import strategies as st

from voicewright.pipeline.quality.checks.folding import exclusion_lines, folded


def test_each_kind_is_a_few_examples_and_a_count():
    words = [f"my list.csv:{n}: unknown word 'w{'x' * n}' ({n} times), guessed as k." for n in range(40)]
    loud = [f"wavs/{name}.wav: clipping in {n}.5% of its samples." for n, name in enumerate("abcdefg")]
    assert folded([*words, "a.wav: noise.", *loud], "see all") == [
        *words[:3],
        "... and 37 more like that (see all).",
        "a.wav: noise.",
        *loud[:3],
        "... and 4 more like that (see all).",
    ]


def test_lines_not_yet_recorded_are_one_note_that_hides_no_other_reason():
    reasons = [
        (f"t{n}", f"a.csv:{n}: no audio for 't{n}'. Looked in wavs/. Record it.") for n in range(1, 2001)
    ]
    assert exclusion_lines([*reasons, ("b", "b.wav: no text for this recording.")]) == [
        "2,000 lines are not recorded yet: no audio for 't1' (a.csv:1), 't2' (a.csv:2), 't3' (a.csv:3) "
        "and 1,997 more (build.json lists them all).",
        "excluded b: b.wav: no text for this recording.",
    ]


@given(st.lists(st.text("ab c:'1.", max_size=12), max_size=80), st.integers(2, 20))
def test_no_list_is_longer_than_its_limit_and_the_first_is_always_shown(messages, most):
    lines = folded(messages, "see all", most_lines=most)
    assert len(lines) <= min(most, len(messages))
    assert not messages or lines[0].startswith(messages[0])
