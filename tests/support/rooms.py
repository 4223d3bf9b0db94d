"""Simulated rooms, and real takes to put in them."""

from functools import cache

import numpy as np
import soundfile
import soxr

from support.data import real_data
from voicewright.corpora.audio import Recording
from voicewright.pipeline.restoration.stft import convolve
from voicewright.pipeline.restoration.survey import survey_take

RATE = 16000


def in_room(takes, *, seed=0, seconds=0.4, direct=None, snr=None, tilt=0.0, rate=RATE):
    """With echo `direct` dB down that dies in `seconds`, noise `snr` dB down, and `tilt` dB an octave."""
    random, times = np.random.default_rng(seed), np.arange(int(seconds * rate)) / rate
    response = random.normal(size=len(times)) * 10 ** (-3 * times / seconds) * (times > 0.005)
    response *= 0 if direct is None else 10 ** (-direct / 20) / np.linalg.norm(response)
    response[0] = 1
    heard = []
    for take in takes:
        sound = tilted(convolve(take, response), tilt, rate)
        noise = tilted(random.normal(size=len(take)), -3, rate)
        sound += 0 if snr is None else noise * sound.std() / noise.std() * 10 ** (-snr / 20)
        heard.append(sound * np.float32(0.5 / np.abs(sound).max()))
    return heard


def tilted(samples, tilt, rate=RATE):
    octaves = np.log2(np.fft.rfftfreq(1 << len(samples).bit_length(), 1 / rate).clip(200) / 1000)
    spectrum = np.fft.rfft(samples, 2 * len(octaves) - 2) * 10 ** (tilt * octaves / 20)
    return np.fft.irfft(spectrum)[: len(samples)].astype(np.float32)


@cache
def real_takes(name, count):
    paths = sorted((real_data(name) / "wav").iterdir())[:count]
    return [soxr.resample(*soundfile.read(path, dtype="float32"), RATE) for path in paths]


def studio(start, stop):
    return real_takes("arctic_slt", 48)[start:stop]


def surveys(takes, rate=RATE):
    return [survey_take(Recording(take, rate)) for take in takes]
