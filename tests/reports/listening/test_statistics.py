import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicewright.reports.listening.results.scores import Score, score_table
from voicewright.reports.listening.results.statistics import (
    chance_of_guessing,
    estimate_difference,
    estimate_mean,
    estimate_share,
    holm,
)
from voicewright.reports.listening.results.word_errors import word_errors

LISTENERS, SENTENCES, RUNS = 12, 10, 400


def crossed(random, shared=0.0):
    """Ratings with a true mean of zero, on which each listener and each sentence has its own pull."""
    pulls = random.normal(0, 0.5, (LISTENERS, 1)) + random.normal(0, 0.5, SENTENCES)
    return shared + pulls + random.normal(0, 0.7, (LISTENERS, SENTENCES))


def scores(values, heard=lambda listener, sentence: True):
    return score_table(Score(*cell, "", value) for cell, value in np.ndenumerate(values) if heard(*cell))


def test_intervals_cover_the_truth_where_independent_ones_would_not():
    random = np.random.default_rng(0)
    panels = [crossed(random) for _ in range(RUNS)]
    estimates = [estimate_mean(scores(panel)) for panel in panels]
    assert 0.93 <= np.mean([e.low < 0 < e.high for e in estimates]) <= 0.99
    assert np.mean([abs(p.mean()) < 2 * p.std() / np.sqrt(p.size) for p in panels]) < 0.7


@pytest.mark.parametrize("latin", [False, True])
def test_equal_systems_seldom_differ_and_unequal_ones_do(latin):
    random = np.random.default_rng(1)

    def significant(gap):
        shared = crossed(random)
        first = scores(crossed(random, shared) + gap, lambda *cell: not latin or sum(cell) % 2)
        second = scores(crossed(random, shared), lambda *cell: not latin or not sum(cell) % 2)
        return estimate_difference(first, second).p < 0.05

    assert np.mean([significant(0) for _ in range(RUNS)]) <= 0.06
    assert np.mean([significant(1.5) for _ in range(50)]) >= 0.9


def test_listeners_with_their_own_tastes_show_no_common_preference():
    random = np.random.default_rng(2)
    shares = [estimate_share(scores(1.0 * (crossed(random) > 0))) for _ in range(RUNS)]
    assert np.mean([share.p < 0.05 for share in shares]) <= 0.06
    assert all((share.p < 0.05) == (not share.low <= 0.5 <= share.high) for share in shares)


def test_agreement_is_not_certainty():
    assert 0.5 < estimate_share(scores(np.ones((4, 10)))).low < 0.9
    assert estimate_mean(scores(np.full((4, 10), 3.0))).low < 3
    assert estimate_share(scores(np.ones((1, 10)))).p is None


def test_known_values():
    assert holm([0.01, None, 0.04, 0.03]) == pytest.approx([0.03, None, 0.06, 0.06])
    assert chance_of_guessing(9, 10) == pytest.approx(11 / 1024)
    assert chance_of_guessing(0, 10) == 1


@pytest.mark.parametrize(
    ("said", "typed", "errors"),
    [
        ("Don't stop, now!", "dont  STOP now", (0, 3)),
        ("one two three four", "one too four five", (3, 4)),
        ("আমি ভাত খাই।", "আমি ভাত খায়", (1, 3)),
        ("İyi günler", "iyi günler", (0, 2)),
        ("我很好", "我不好", (1, 3)),
        ("a b c", "", (3, 3)),
    ],
)
def test_word_errors_in_any_script(said, typed, errors):
    assert word_errors(said, typed, str) == errors


@given(st.text(), st.text())
def test_word_errors_are_none_for_the_text_itself_and_bounded_for_any(said, typed):
    assert word_errors(said, said, str)[0] == 0
    assert word_errors(said, typed, str)[0] <= word_errors(said, "", str)[0] + word_errors(typed, "", str)[0]
