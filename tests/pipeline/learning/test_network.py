import numpy as np

from voicewright.pipeline.learning.network import cross_entropy, squared_error, train_network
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
