import numpy as np
import pytest
from scipy.signal import fftconvolve

from support.data import real_data
from voicewright.apps.recorder.room import SILENCE, check_room
from voicewright.configs.errors import VoicewrightError
from voicewright.corpora.audio import Recording, read_audio
from voicewright.pipeline.analysis.frames import resample

RATE = 48000


def hiss(samples, level):
    return samples + np.random.default_rng(0).normal(0, level, len(samples))


def echo(samples):
    """A bare room, which takes 0.6 s to fall silent."""
    times = np.arange(RATE // 2) / RATE
    tail = np.random.default_rng(0).normal(0, 1, len(times)) * 10 ** (-3 * times / 0.6)
    return (samples + fftconvolve(samples, tail / np.linalg.norm(tail))[: len(samples)]) / 1.5


FAULTS = {
    "Level": lambda samples: samples / 30,
    "Clipping": lambda samples: (samples * 5).clip(-1, 1),
    "Noise": lambda samples: hiss(samples, 0.008),
    "Hum": lambda samples: samples + 0.003 * np.sin(2 * np.pi * 50 * np.arange(len(samples)) / RATE),
    "Echo": echo,
}


@pytest.fixture(scope="module")
def quiet_test():
    """A studio's recording of one sentence, after the silence."""
    take = read_audio(next(real_data("arctic_slt").glob("wav/arctic_a0003.*")))
    samples = resample(take.samples, take.rate, RATE)
    return hiss(
        np.pad(samples / np.abs(samples).max() * 0.4, round((SILENCE + 0.3) * RATE))[: -3 * RATE], 2e-4
    )


@pytest.mark.parametrize("fault", [*FAULTS, None])
def test_each_fault_gets_its_advice_and_no_other_does(fault, quiet_test):
    findings = check_room(Recording(FAULTS.get(fault, np.copy)(quiet_test).astype(np.float32), RATE))
    assert [finding.name for finding in findings] == list(FAULTS)
    assert [finding.name for finding in findings if finding.advice] == [fault] * bool(fault)


@pytest.mark.parametrize(
    ("seconds", "level", "message"),
    [(3.5, 0.01, "too short"), (6, 0.01, "No sentence"), (6, 0, "No sentence")],
)
def test_a_test_with_no_sentence_says_what_to_do(seconds, level, message):
    with pytest.raises(VoicewrightError, match=message):
        check_room(Recording(hiss(np.zeros(round(seconds * RATE)), level).astype(np.float32), RATE))
