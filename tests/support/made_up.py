"""A small aligned corpus of made-up sounds, for testing inventories and engines without a build."""

from functools import cache

import numpy as np

from support.vowels import RATE, resonate, vowel
from voicewright.corpora.audio import Recording
from voicewright.pipeline.analysis.measures import measure
from voicewright.pipeline.analysis.mfcc import frame_spectra, mfcc
from voicewright.pipeline.records import AlignedCorpus, AlignedTake, Alignment, Analysis, Speaker
from voicewright.runtime.engines import load_engine
from voicewright.runtime.linguistics.phones import Phone, PhoneSet
from voicewright.runtime.linguistics.utterance import PRIMARY, Syllable, Utterance, Word
from voicewright.runtime.quantities import frame_times
from voicewright.runtime.speaking.plan import Plan

FEATURES = {
    "a": "vowel voiced low central",
    "i": "vowel voiced high front",
    "u": "vowel voiced high back rounded",
    "e": "vowel voiced mid front",
    "m": "voiced nasal labial",
    "s": "fricative sibilant alveolar",
    "x": "fricative sibilant postalveolar",
    "t": "stop alveolar",
}
PHONES = PhoneSet(Phone(name, name, frozenset(features.split())) for name, features in FEATURES.items())
FORMANTS = {"a": (700, 1200), "i": (330, 2100), "u": (380, 900), "m": (280, 1400)}
WORDS = ("sasa", "misi", "tuma", "ati", "ami", "sua", "asta", "imu", "usa", "ita")
"""None has `e` or `x`."""
PHONE_SECONDS = 0.12


def utterance(text):
    words = [Word(word, (Syllable(tuple(word), PRIMARY),)) for word in text.split()]
    return Utterance.paused_at_punctuation(words)


def sound(phone, f0, random):
    length = round(PHONE_SECONDS * RATE)
    if phone in FORMANTS:
        samples, marks = vowel(f0, (*FORMANTS[phone], 2700, 3500, 4500, 5800, 7200), PHONE_SECONDS)
        return samples + random.normal(0, 1e-4, length), marks, True
    noise = resonate(random.normal(size=length), [5000])
    level = {"s": 0.03, "t": np.where(np.arange(length) > 0.8 * length, 0.04, 1e-4), "pau": 1e-4}[phone]
    return noise / noise.std() * level, np.arange(0, length, 80), False


def take(text, *, name=None, f0=125, gain=1.0, usable=True, targets=()):
    spoken, random = utterance(text), np.random.default_rng(list(text.encode()))
    sounds, marks, flags = zip(*(sound(phone, f0, random) for phone in spoken.phones), strict=True)
    samples = (gain * np.concatenate(sounds)).astype(np.float32)
    voiced = np.repeat(flags, [len(m) for m in marks])
    marks = np.concatenate([m + i * len(sounds[0]) for i, m in enumerate(marks)])
    seconds = len(samples) / RATE
    phone = (frame_times(seconds) / PHONE_SECONDS).astype(int).clip(max=len(flags) - 1)
    cepstra = mfcc(frame_spectra(samples, RATE), RATE)
    analysis = Analysis(
        samples,
        RATE,
        1.0,
        seconds + 1,
        np.array(flags)[phone] * float(f0),
        cepstra,
        marks,
        voiced,
        measure(Recording(samples, RATE)),
    )
    alignment = Alignment(spoken, np.arange(len(flags) + 1) * PHONE_SECONDS, np.zeros(len(flags)))
    return AlignedTake(name or text, analysis, alignment, np.full(len(flags), usable), targets)


@cache
def usual_takes():
    return tuple(take(word) for word in WORDS)


def corpus(*takes):
    return AlignedCorpus(takes or usual_takes(), PHONES, Speaker(RATE, 60.0, 300.0, 125.0))


def engine(name, section):
    return load_engine(name, section, PHONES, RATE)


def plan(text, *, seconds=0.15, f0=125.0):
    spoken = utterance(text)
    durations = np.broadcast_to(seconds, len(spoken.phones)).astype(float)
    contour = np.full(len(frame_times(durations.sum())), float(f0))
    return Plan(spoken, durations, contour, exact_timing=True, exact_pitch=True)


def middle(rendering, phone):
    """The middle three fifths of the phone at this place in the utterance."""
    start, end = rendering.edges[phone : phone + 2] * RATE
    return rendering.samples[int(0.8 * start + 0.2 * end) : int(0.2 * start + 0.8 * end)]


def level(samples):
    return 10 * np.log10(np.mean(np.square(samples)) + 1e-12)
