import numpy as np
import parselmouth
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import find_peaks

from support.made_up import level
from support.vowels import praat_pitch
from voicewright.cli import tracks as arguments
from voicewright.pipeline.tools.stimuli.composing import compose
from voicewright.pipeline.tools.stimuli.presets import SOUNDS, TALKERS, sound_name
from voicewright.runtime.formant.filters import Cascade
from voicewright.runtime.formant.synthesis import safe_gain, synthesize
from voicewright.runtime.formant.trackfile import format_track, parse_track

VOWELS = [(name, vowel) for name, talker in TALKERS.items() for vowel in talker.vowels]


def between_vowels(consonant):
    """The sound in milliseconds: the consonant runs from 200 to 350."""
    return synthesize(compose(["a", consonant, "a"], [200, 150, 200], TALKERS["male1"])).reshape(-1, 10)


@pytest.mark.parametrize(("talker", "vowel"), VOWELS)
def test_praat_finds_each_vowels_formants_within_10_percent(talker, vowel):
    track = compose([vowel], [500], TALKERS[talker])
    sound = parselmouth.Sound(synthesize(track).astype(float), track.rate)
    formants = sound.to_formant_burg(None, 5, 5500 if talker.startswith("female") else 5000)
    found = [
        np.median([formants.get_value_at_time(n, t) for t in np.arange(0.15, 0.35, 0.01)]) for n in (1, 2)
    ]
    assert found == pytest.approx(TALKERS[talker].vowels[vowel][:2], rel=0.1)


@pytest.mark.parametrize(("talker", "vowel"), VOWELS)
def test_each_vowels_filter_peaks_within_2_percent(talker, vowel):
    track, hertz = compose([vowel], [500], TALKERS[talker]), np.arange(4000.0)
    peaks, _ = find_peaks(np.abs(Cascade(track.values([250]), hertz, track.rate).tract()[0]))
    assert hertz[peaks[:2]] == pytest.approx(TALKERS[talker].vowels[vowel][:2], rel=0.02)


def test_a_vowel_has_the_pitch_and_the_envelope_of_the_thesis():
    track = compose(["a"], [500], TALKERS["female1"])
    assert track.points("AV").tolist() == [[0, 0], [100, 60], [400, 60], [500, 0]]
    assert praat_pitch(synthesize(track), track.rate) == pytest.approx(200, rel=0.001)


def test_fricatives_differ_in_place_strength_and_voicing():
    middles = {name: between_vowels(name)[240:330].ravel() for name in "sSfz"}
    powers = {name: np.abs(np.fft.rfft(samples)) ** 2 for name, samples in middles.items()}
    centres = {name: np.average(np.linspace(0, 5000, len(p)), weights=p) for name, p in powers.items()}
    assert 2500 < centres["S"] < centres["s"] - 300
    assert level(middles["s"]) - level(middles["f"]) == pytest.approx(10, abs=2)
    assert powers["z"][:30].sum() > 100 * powers["s"][:30].sum()


def test_plosives_have_a_closure_a_burst_and_perhaps_voicing_or_breath():
    k, g, kh = (between_vowels(name) for name in ("k", "g", "kh"))
    assert level(k[270:335]) < -80 < level(g[270:335]) < level(g[100:150]) - 10
    assert level(k[340:345]) > -40
    assert level(kh[260:280]) < -80 < -45 < level(kh[300:345])
    assert level(kh[300:345]) > level(k[290:335]) + 30


def test_h_whispers_its_vowel_and_a_nasal_parts_the_nasal_pair():
    track = compose(["h", "i", "m", "a"], [100] * 4, TALKERS["male1"])
    assert [track.at(name, 50) for name in ("F2", "AV", "AH")] == [2286, 0, 48]
    assert (track.at("FNZ", [50, 250, 350]) - track.fixed("FNP")).tolist() == [0, 180, 0]


def test_sounds_go_by_sampa_or_ipa_and_the_command_knows_every_talker():
    assert sound_name("tʃʰ") == sound_name("tSh") == "tSh"
    assert tuple(TALKERS) == arguments.TALKERS


PHONES = st.lists(st.tuples(st.sampled_from(list(SOUNDS)), st.floats(10, 200)), min_size=1, max_size=5)


@given(PHONES, st.sampled_from(list(TALKERS.values())))
def test_any_phones_make_a_valid_track_that_does_not_clip(phones, talker):
    track = parse_track(format_track(compose(*zip(*phones, strict=True), talker)), "made")
    assert track.duration == pytest.approx(sum(duration for _, duration in phones), abs=0.01)
    assert safe_gain(synthesize(track)) == 1
