from dataclasses import replace

import numpy as np
import pytest

from support import prosody as made_up
from support.prosody import SPEAKER, corpus, language, trained_section
from voicewright.configs.sections.prosody import ProsodySettings
from voicewright.pipeline.prosody import train_prosody
from voicewright.runtime.linguistics.utterance import PRIMARY, Syllable, Utterance, Word
from voicewright.runtime.prosody import INTONATION_MODELS, Prosody
from voicewright.runtime.prosody.semitones import to_semitones
from voicewright.runtime.quantities import FRAME_STEP

SHAPES = {"1": [3, 3, 3], "2": [-1, 1, 4], "3": [-1, -5, 0], "4": [4, 0, -4]}
"""Semitones at the start, the middle and the end of the vowel."""
PLACES = np.array([0.15, 0.5, 0.85])


def words(tones, end="."):
    *others, last = (Word("ma", (Syllable(("m", "a"), PRIMARY, tone),)) for tone in tones)
    return (*others, replace(last, punctuation=end))


def tonal_take(name, random):
    tones = random.choice(list(SHAPES), 8).tolist()
    utterance = Utterance.paused_at_punctuation(words(tones))
    durations = np.array([0.2, *[0.06, 0.2] * len(tones), 0.2])
    knots = np.ravel(0.26 + 0.26 * np.arange(len(tones))[:, None] + np.array([0, 0.1, 0.2]))

    def semitones(times, _):
        slips = 12 * (random.random(len(times)) < 0.01)
        return np.interp(times, knots, np.ravel([SHAPES[tone] for tone in tones])) + slips

    return made_up.take(name, utterance, durations, semitones)


def trained(size, **facts):
    settings = ProsodySettings(trees=5, microprosody=False)
    return Prosody.from_section(
        train_prosody(corpus(size, tonal_take, **facts), language(), settings), language()
    )


@pytest.fixture(scope="module")
def prosody():
    return trained(40)


def miss(plan, tone, vowel):
    """The most semitones by which the planned contour leaves the tone's shape, at whatever level."""
    times = plan.edges[vowel] + PLACES * plan.durations[vowel]
    planned = to_semitones(plan.f0[np.rint(times / FRAME_STEP).astype(int)], SPEAKER.pitch_median)
    misses = planned - np.interp(PLACES, (0, 0.5, 1), SHAPES[tone])
    return np.abs(misses - misses.mean()).max()


@pytest.mark.parametrize("model", INTONATION_MODELS)
@pytest.mark.parametrize("end", ".?")
def test_every_model_and_tune_keeps_each_tones_shape(prosody, model, end):
    for tone in SHAPES:
        assert miss(prosody.plan(words(["1", "2", tone], end), intonation=model), tone, 6) < 1


def test_tones_keep_their_levels_and_bind_every_engine(prosody):
    plan = prosody.plan(words("313"))
    low, high = (np.median(made_up.pitch_of(plan, word)) for word in (0, 1))
    assert plan.exact_pitch and 12 * np.log2(high / low) > 4


def test_carrier_words_teach_tones_too():
    carriers = trained(6, carriers=True)
    assert all(miss(carriers.plan(words(["1", tone, "1"])), tone, 4) < 1 for tone in SHAPES)


def test_a_voice_without_tones_stores_none():
    assert "tones" not in trained_section().meta
