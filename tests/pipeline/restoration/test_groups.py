import numpy as np
import parselmouth
import pytest

from support.rooms import RATE, in_room, real_takes, studio, surveys
from voicewright.pipeline.restoration.calibration import find_sittings
from voicewright.pipeline.restoration.sittings import treatments
from voicewright.pipeline.restoration.speakers import find_speakers


def three_rooms():
    return [
        *in_room(studio(0, 12), seed=1, direct=12, snr=38, tilt=2),
        *in_room(studio(12, 24), seed=2, direct=5, snr=22, seconds=0.55),
        *in_room(studio(24, 36), seed=3, snr=30, tilt=-3),
    ]


def changed(takes, *, formants, pitch):
    arguments = "Change gender", 100, 400, formants, pitch, 1, 1
    sounds = (parselmouth.praat.call(parselmouth.Sound(take, RATE), *arguments) for take in takes)
    return [sound.values[0].astype(np.float32) for sound in sounds]


def test_sittings_are_found_in_any_order_and_are_one_speaker():
    order = np.random.default_rng(0).permutation(36)
    heard = surveys(three_rooms())
    heard = [heard[place] for place in order]
    found = [each.sitting for each in treatments(heard, find_sittings(heard))]
    assert len(set(found)) == len(set(zip(found, order // 12, strict=True))) == 3
    assert len(find_speakers(heard)) == 1


def test_studio_takes_are_one_sitting_that_is_left_alone_but_a_new_room_is_not():
    heard = surveys(studio(0, 40))
    sittings = find_sittings(heard)
    assert len(sittings) == 1
    assert not any(each.restored or each.stray for each in treatments(heard, sittings))
    (new,) = treatments(surveys(in_room(studio(40, 41), direct=5, snr=25, tilt=3)), sittings)
    assert (new.restored, new.stray) == (True, True)


def test_carrier_words_are_not_sorted_by_their_sounds():
    heard = surveys(real_takes("kal_diphone", 150))
    (sitting,) = find_sittings(heard)
    assert (sitting.clean, sitting.change.any()) == (True, False)


def test_words_cut_close_are_not_taken_for_noise():
    heard = surveys([take[RATE : RATE + 4000] for take in studio(0, 20)])
    assert not any(each.restored for each in treatments(heard, find_sittings(heard)))


@pytest.mark.parametrize(("first", "second"), [(15, 15), (40, 8)])
def test_two_women_are_told_apart(first, second):
    heard = surveys([*studio(0, first), *real_takes("home_en", 15)[:second]])
    assert find_speakers(heard) == [list(range(first)), list(range(first, first + second))]


def test_a_man_and_a_woman_who_take_turns_are_told_apart():
    turns = zip(studio(0, 8), changed(studio(8, 16), formants=0.85, pitch=105), strict=True)
    heard = surveys([take for turn in turns for take in turn])
    assert find_speakers(heard) == [list(range(0, 16, 2)), list(range(1, 16, 2))]


def test_a_livelier_mood_in_another_room_is_the_same_speaker():
    heard = surveys([*studio(0, 12), *in_room(changed(studio(12, 24), formants=1, pitch=235), snr=28)])
    assert (len(find_sittings(heard)), len(find_speakers(heard))) == (2, 1)
