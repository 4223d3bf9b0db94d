from dataclasses import replace

import numpy as np
import pytest

from support.made_up import PHONES, corpus, engine, middle, plan, take
from support.vowels import praat_formants, praat_pitch
from voicewright.configs.sections.syllable import SyllableSettings
from voicewright.pipeline.inventories import syllable
from voicewright.runtime.engines import Request, load_engine
from voicewright.runtime.linguistics.utterance import Utterance
from voicewright.runtime.voicefile.archive import Section

FOLDER = [f"units_{name}" for name in ("s", "m", "t", "a", "i", "sa", "mi", "ta")] + [
    "digits_tum",
    "titles_imist",
]


def built(*takes, **settings):
    return engine("syllable", syllable.build(corpus(*takes), SyllableSettings(**settings), Section()))


def from_folder(**settings):
    return built(*(take(name.split("_")[1], name=name) for name in FOLDER), **settings)


def takes_of(voice, wanted):
    return [source.take for source in voice.render(wanted, Request(explain=True)).sources]


def test_sentences_are_cut_into_c_v_and_cv_units():
    names = {unit.name for unit in built(take("asta mi")).units()}
    assert names == {"a", "i", "m", "s", "t", "t-a", "m-i"}


def test_a_word_is_made_of_cv_units_where_they_exist_and_of_lone_ones_elsewhere():
    units = [source.unit for source in from_folder().render(plan("samiti"), Request(explain=True)).sources]
    assert units == ["s-a", "m-i", "t", "i"]


def test_a_whole_recording_speaks_its_word_and_splits_no_unit_beside_it():
    assert takes_of(from_folder(), plan("tum i"))[0] == "digits_tum"
    units = [source.unit for source in from_folder().render(plan("m imist a"), Request(explain=True)).sources]
    assert units == ["m", "i-m-i-s-t", "a"]


def test_a_word_that_only_sounds_the_same_is_not_given_the_recording():
    wanted = plan("tum")
    other = Utterance.paused_at_punctuation([replace(wanted.utterance.words[0], text="tomb")])
    voice = from_folder()
    assert "t-u-m" not in [
        s.unit for s in voice.render(replace(wanted, utterance=other), Request(explain=True)).sources
    ]


@pytest.mark.parametrize(("most", "kept"), [(0, []), (1, ["tum"]), (100, ["imist", "tum"])])
def test_the_shortest_words_are_kept_up_to_the_limit(most, kept):
    assert sorted(key.split()[0] for key in from_folder(whole_words=most).words) == kept


def test_a_vowel_ends_as_it_did_before_that_consonant():
    # The speaker's /a/ sounds like /u/ before /m/, as the label is made to say.
    coloured = take("um", name="coloured")
    coloured = replace(coloured, alignment=replace(coloured.alignment, utterance=plan("am").utterance))
    voice = built(take("sat"), take("sat", name="again"), coloured, tone_matching=0, whole_words=0)
    ends = {}
    for text in ("sat", "sam"):
        rendering = voice.render(plan(text, seconds=0.3), Request())
        assert praat_formants(middle(rendering, 2)[:1600])[0] == pytest.approx(700, rel=0.1)
        spectrum = np.abs(np.fft.rfft(rendering.samples[13900:14300] * np.hanning(400)))
        ends[text] = spectrum.argmax() * 40
    assert ends["sam"] < 500 < ends["sat"]


def test_a_unit_comes_from_its_own_recording_where_it_has_one():
    voice = built(
        take("sa", name="units_sa", f0=170), take("a", name="units_a", f0=170), take("asa", name="words_asa")
    )
    assert takes_of(voice, plan("saa")) == ["units_sa", "units_a"]


@pytest.mark.parametrize(("pruned", "kept"), [(1, True), (3, False)])
def test_a_word_is_kept_whole_unless_most_of_it_was_pruned(pruned, kept):
    word = take("tuma")
    word.usable[1 : 1 + pruned] = False
    assert bool(built(word, take("sa mi")).words) == kept


def test_a_voice_at_8_khz_speaks_at_the_planned_pitch():
    wide = take("sa mi")
    halved = replace(
        wide.analysis, samples=wide.analysis.samples[::2], marks=wide.analysis.marks // 2, rate=8000
    )
    narrow = corpus(replace(wide, analysis=halved))
    narrow = replace(narrow, speaker=replace(narrow.speaker, rate=8000))
    voice = load_engine("syllable", syllable.build(narrow, SyllableSettings(), Section()), PHONES, 8000)
    samples = voice.render(plan("mia", seconds=0.2, f0=150), Request()).samples
    assert len(samples) == 8000
    assert praat_pitch(samples, 8000) == pytest.approx(150, rel=0.02)
