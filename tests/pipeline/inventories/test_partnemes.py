from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from support.made_up import PHONES, corpus, engine, middle, plan, take, usual_takes
from support.vowels import RATE, praat_formants
from voicewright.configs.sections.esnola import EsnolaSettings
from voicewright.pipeline.inventories import esnola
from voicewright.pipeline.prosody.perturbation import cycle_changes, cycle_peaks
from voicewright.runtime.engines import Request
from voicewright.runtime.linguistics.utterance import Syllable, Utterance, Word
from voicewright.runtime.voicefile.archive import Section

STILL = {"jitter": 0, "shimmer": 0, "complexity": 0}


def built(*takes, **settings):
    return engine("esnola", esnola.build(corpus(*takes), EsnolaSettings(**STILL | settings), Section()))


usual = cache(built)


def sources(wanted):
    return usual().render(wanted, Request(explain=True)).sources


def test_tokens_follow_the_rules_of_the_thesis():
    units = [source.unit for source in sources(plan("asta"))]
    assert units == ["pau-a", "a", "a-s", "s", "t", "t-a", "a", "a-pau"]


def test_a_vowel_is_one_period():
    unit = next(unit for unit in usual().units() if unit.name == "a")
    assert len(unit.samples) == RATE / 125


def test_a_longer_vowel_keeps_its_transitions():
    def transition(seconds):
        wanted = plan("sas", seconds=[0.1, 0.1, seconds, 0.1, 0.1])
        return next(source.at for source in sources(wanted) if source.unit == "a") - 0.2

    assert transition(0.6) == pytest.approx(transition(0.2), rel=0.05)


def test_stress_shortens_the_transition_by_a_period():
    stressed = plan("sa", seconds=0.3)
    plain = replace(
        stressed, utterance=Utterance.paused_at_punctuation([Word("sa", (Syllable(("s", "a")),))])
    )
    steady = [next(s.at for s in sources(wanted) if s.unit == "a") for wanted in (plain, stressed)]
    assert steady[0] - steady[1] == pytest.approx(1 / 125, rel=0.1)


def test_a_missing_transition_is_regenerated_between_its_end_periods():
    assert not any("ai" in take.id for take in usual_takes())
    a, i = PHONES.numbers("ai")
    assert usual().pieces.names[usual().pieces.unit[usual().pieces.closing[a, i]]] == "a-i"
    periods = np.split(usual().pair("a", "i").samples, 10)
    target = next(unit.samples for unit in usual().units() if unit.name == "i")
    distances = [np.abs(period - target).mean() for period in periods]
    assert distances == sorted(distances, reverse=True)
    assert distances[-1] < distances[0] / 4


@pytest.mark.parametrize("f0", [120, 95, 160])
def test_units_are_brought_to_one_pitch_with_their_formants_kept(f0):
    unit = next(unit for unit in built(take("saa", f0=f0)).units() if unit.name == "a-a")
    likeness = np.correlate(unit.samples, unit.samples, "full")[len(unit.samples) - 1 :]
    assert 60 + likeness[60:].argmax() == RATE / 125
    assert praat_formants(unit.samples) == pytest.approx([700, 1200], rel=0.1)


@pytest.mark.parametrize(("column", "name"), list(enumerate(STILL)))
def test_each_perturbation_is_about_as_large_as_asked(column, name):
    def measured(voice):
        held = middle(voice.render(plan("u", seconds=3), Request()), 1)
        cycles = cycle_peaks(held, RATE, 125) if name == "jitter" else np.arange(0, len(held), RATE / 125)
        return 100 * cycle_changes(held, cycles).mean(axis=0)[column]

    assert measured(usual()) < 0.3
    assert measured(built(**{name: 3})) == pytest.approx(3, rel=0.4)


def test_jitter_and_shimmer_are_the_speakers_own_in_steady_vowels_unless_they_are_set():
    def part(size, tokens):
        return {"jitter": size, "shimmer": 2 * size, "complexity": 9, "tokens": tokens}

    def stored(vowels, **settings):
        meta = esnola.build(corpus(take("saa")), EsnolaSettings(**settings), Section({"vowels": vowels})).meta
        return meta["jitter"], meta["shimmer"]

    vowels = {"a": {"steady": part(1, 3), "cv": part(8, 3)}, "u": {"steady": part(3, 1)}}
    assert (stored(vowels), stored(vowels, jitter=0), stored({})) == ((1.5, 3), (0, 3), (1, 2))


def test_smoothing_dulls_a_fricative():
    plain, smoothed = (middle(v.render(plan("s"), Request()), 1) for v in (usual(), built(smoothing=True)))
    assert smoothed.std() < plain.std() / 3
