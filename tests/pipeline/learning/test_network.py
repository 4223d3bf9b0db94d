import numpy as np

from voicewright.pipeline.learning.network import cross_entropy, squared_error, train_network, tune_network
from voicewright.runtime.models.network import Network

ROWS = np.random.default_rng(0).uniform(-1, 1, (2000, 2)).astype(np.float32)


def test_a_curved_function_is_learnt_and_survives_storage():
    answers = np.abs(ROWS[:, :1]) - ROWS[:, 1:]
    network = train_network(
        10 * ROWS + 5, answers, squared_error, widths=(32, 32, 1), passes=60, dropout=0.05
    )
    stored = Network.from_section(network.to_section())
    assert np.abs(stored.predict(10 * ROWS + 5) - answers).mean() < 0.05


def test_classes_that_no_line_parts_are_learnt():
    answers = (ROWS[:, 0] * ROWS[:, 1] > 0).astype(int)
    network = train_network(ROWS, answers, cross_entropy, widths=(32, 2), passes=60, dropout=0.05)
    assert (network.predict(ROWS).argmax(axis=1) == answers).mean() > 0.95


def test_tuning_learns_what_is_new_and_keeps_what_the_few_new_rows_do_not_show():
    rows, curve = 10 * ROWS + 5, np.abs(ROWS[:, :1]) - ROWS[:, 1:]
    start = train_network(rows, curve, squared_error, widths=(32, 32, 1), passes=60, dropout=0.05)
    tuned = tune_network(start, rows[:12], curve[:12] + 0.5, squared_error, passes=2000, dropout=0, rate=4e-3)
    assert np.abs(tuned.predict(rows) - curve - 0.5).mean() < 0.1
