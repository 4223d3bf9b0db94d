import numpy as np
import pytest

from support.made_up import corpus, engine, level, middle, plan, take, usual_takes
from voicewright.configs.errors import VoicewrightError
from voicewright.configs.sections.diphone import DiphoneSettings
from voicewright.pipeline.inventories import diphone
from voicewright.runtime.engines import Request
from voicewright.runtime.voicefile.archive import Section


def say(text, *takes):
    section = diphone.build(corpus(*takes), DiphoneSettings(), Section())
    return engine("diphone", section).render(plan(text), Request(explain=True))


def take_of(unit, rendering):
    return next(source.take for source in rendering.sources if source.unit == unit)


def test_the_instance_nearest_the_usual_pitch_is_chosen():
    takes = [take("sa", name=str(f0), f0=f0) for f0 in (90, 125, 180)]
    assert take_of("s-a", say("sa", *takes)) == "125"


def test_a_pruned_instance_is_never_chosen():
    takes = take("sa", name="pruned", usable=False), take("sa", name="high", f0=180)
    assert {source.take for source in say("sa", *takes).sources} == {"high"}


def test_a_carrier_word_supplies_the_diphone_that_it_was_recorded_for():
    takes = take("sa", name="other"), take("sa", name="carrier", f0=150, targets=(("s", "a"),))
    assert take_of("s-a", say("sa", *takes)) == "carrier"


def test_a_quiet_instance_is_brought_towards_the_usual_level():
    quiet = take("mam", gain=0.4)
    rendering = say("am", quiet, *(take("sat", name=str(n)) for n in range(3)), take("tas"))
    assert take_of("a-m", rendering) == "mam"
    assert level(middle(rendering, 1)) > level(quiet.analysis.samples[4200:5400]) + 3


def test_sources_give_the_time_in_the_original_recording():
    source = say("sa", take("sa")).sources[1]
    assert (source.unit, source.start, source.end) == ("s-a", pytest.approx(1.18), pytest.approx(1.30))
    assert source.at == pytest.approx(0.225, abs=0.02)


def test_a_missing_diphone_is_made_from_halves_of_the_same_phones():
    units = [source.unit for source in say("ui", *usual_takes()).sources]
    assert "u-i" not in units
    assert units[-3].startswith("u-") and units[-2].endswith("-i")


def test_a_corpus_with_nothing_fit_to_cut_is_refused():
    with pytest.raises(VoicewrightError, match="fit to cut"):
        say("sa", take("sa", usable=False))


def test_work_shared_with_other_builds_leaves_no_trace():
    shared, fresh = corpus(), corpus()
    diphone.build(shared, DiphoneSettings(tone_matching=1), Section())
    one, other = (diphone.build(each, DiphoneSettings(), Section()) for each in (shared, fresh))
    assert all(np.array_equal(array, other.arrays[name]) for name, array in one.arrays.items())
