"""Steady vowels with more and more jitter (Chowdhury 2006, section 6.5)."""

from __future__ import annotations

import numpy as np
from scipy.signal import resample

from ....configs.errors import VoicewrightError
from ....runtime.engines.esnola import EsnolaEngine
from ....runtime.quantities import Floats, Ints
from ....runtime.signal.esnola import join_periods
from ....runtime.signal.pulses import Pulses
from ....runtime.voicefile.reader import VoiceFile
from .sounds import Item, Sound

LEVELS = tuple(half / 2 for half in range(9))
"""Per cent by which successive periods differ on average, as in the setting esnola.jitter."""
PERIODS = 60
OVERSAMPLING = 32
"""At 16 kHz, half a per cent of a period is less than a sample, and rounding would lose it."""


def jittered_vowels(voice: VoiceFile, count: int) -> list[Item]:
    engine = voice.engine("esnola")
    assert isinstance(engine, EsnolaEngine)
    if not (vowels := _unlike_vowels(engine, count)):
        raise VoicewrightError(f"{voice.path}: has no steady vowel of its own. Record more, and build again.")
    items = []
    for vowel in vowels:
        (period,) = engine.periods(engine.pieces.bounds[engine.pieces.core[[vowel]]])
        random, phone = np.random.default_rng(vowel), engine.phoneset.phones[vowel]
        sounds = {f"{level:g}%": sustained(period, voice.rate, level, random) for level in LEVELS}
        items.append(Item(phone.name, phone.ipa, sounds))
    return items


def sustained(period: Floats, rate: int, jitter: float, random: np.random.Generator) -> Sound:
    """One period said PERIODS times by ESNOLA. As in the engine, each epoch moves by itself.

    So few moves would miss the level by more than the step between levels, so they are scaled to meet it.
    """
    fine = resample(period, len(period) * OVERSAMPLING).astype(np.float32)
    moves = np.pad(random.standard_normal(PERIODS - 1), 1)
    moves *= jitter / 100 / np.abs(np.diff(moves, 2)).mean()
    at = np.rint((np.arange(PERIODS + 1) + moves) * len(fine)).astype(np.intp)
    pulses = Pulses(at, np.zeros_like(at))
    samples = join_periods(fine, np.array([0, len(fine)]), np.ones(2, bool), pulses, lead=0)
    return Sound(samples, rate * OVERSAMPLING).at_rate(rate)


def _unlike_vowels(engine: EsnolaEngine, count: int) -> list[int]:
    """Plain vowels that the speaker recorded: the long ones, then each as unlike the rest as can be."""
    phoneset, pieces = engine.phoneset, engine.pieces
    recorded = pieces.phone[pieces.core] == np.arange(len(phoneset))
    plain = phoneset.having("vowel") & ~phoneset.having("diphthong", "reduced", "nasalised", "rhotic")
    candidates: Ints = np.flatnonzero(plain & recorded & pieces.voiced[pieces.bounds[pieces.core]])
    long = candidates[phoneset.having("long")[candidates]]
    chosen = [int(vowel) for vowel in (long[:count] if len(long) else candidates[:1])]
    while len(chosen) < min(count, len(candidates)):
        chosen.append(int(candidates[phoneset.distances[candidates][:, chosen].min(axis=1).argmax()]))
    return sorted(chosen)
