import numpy as np
import pytest
import soxr

from support.rooms import RATE, in_room, studio
from voicewright.pipeline.restoration.room import ECHO_LIMITS, measure_room


def bursts(rate, seconds=4):
    """Noise that stops dead four times a second, so that whatever follows is the room's."""
    times = np.arange(seconds * rate) / rate
    return (np.random.default_rng(0).normal(0, 0.1, len(times)) * (times % 0.25 < 0.1)).astype(np.float32)


@pytest.mark.parametrize("rate", [8000, 16000, 44100, 48000])
@pytest.mark.parametrize("snr", [20, 40])
def test_steady_noise_is_measured_against_the_speech_at_any_rate(rate, snr):
    speech = np.pad(bursts(rate), rate // 2)
    noise = np.random.default_rng(1).normal(0, 0.1 * 10 ** (-snr / 20), len(speech))
    room = measure_room((speech + noise).astype(np.float32), rate)
    assert room.has_pause
    assert room.snr == pytest.approx(snr, abs=2)


def test_digital_silence_around_a_noisy_take_does_not_hide_its_noise():
    (take,) = in_room(studio(0, 1), snr=25)
    assert measure_room(np.pad(take, RATE), RATE).snr == pytest.approx(measure_room(take, RATE).snr, abs=1)


@pytest.mark.parametrize("rate", [16000, 48000])
def test_echo_is_graded_by_the_room_and_noise_is_not_taken_for_it(rate):
    def echo(**room):
        takes = in_room([soxr.resample(take, RATE, rate) for take in studio(0, 5)], rate=rate, **room)
        return np.median([measure_room(take, rate).echo for take in takes])

    good, poor = ECHO_LIMITS
    assert max(echo(), echo(snr=25)) < good - 6
    assert good < echo(direct=10, snr=35) < poor < echo(direct=3, seconds=0.6)


@pytest.mark.parametrize("samples", [np.zeros(0), np.zeros(RATE), np.ones(100), np.sin(np.arange(RATE) / 9)])
def test_a_sound_that_is_not_speech_shows_no_echo_and_no_pause(samples):
    room = measure_room(samples.astype(np.float32), RATE)
    assert (room.echo, room.has_pause) == (None, False)
    assert np.isfinite([room.level, room.snr]).all()
