import numpy as np
import pytest

from voicewright.pipeline.tools.stimuli.presets import SOUNDS, TALKERS, filter_values

NAMES = [f"{kind}{number}" for kind in ("FZ", "BZ") for number in range(1, 6)]
TABLE_3_3 = {
    "f": (584, 1825, 3300, 3750, 4900, 184, 144, 250, 200, 1000),
    "v": (524, 1822, 3300, 3750, 4900, 66, 110, 250, 200, 1000),
    "T": (472, 1520, 2640, 3300, 3750, 202, 147, 257, 250, 200),
    "D": (431, 1520, 2640, 3300, 3750, 66, 135, 230, 250, 200),
    "s": (320, 1390, 2536, 3300, 3750, 200, 84, 203, 250, 200),
    "z": (260, 1400, 2536, 3300, 3750, 70, 64, 183, 250, 200),
    "S": (300, 1840, 3152, 3652, 4473, 200, 100, 260, 218, 927),
    "p": (622, 1870, 3300, 3700, 4900, 270, 205, 250, 200, 1000),
    "b": (518, 1864, 3300, 3750, 4900, 70, 122, 250, 200, 1000),
    "t": (400, 1600, 2540, 2627, 3363, 300, 120, 256, 266, 487),
    "d": (200, 1600, 2693, 3496, 4232, 60, 100, 185, 250, 754),
    "k": (300, 1990, 3179, 3671, 4482, 250, 160, 270, 209, 205),
    "g": (205, 1990, 3179, 3673, 4463, 66, 150, 260, 214, 927),
    "tS": (350, 1800, 2882, 3674, 4420, 200, 90, 295, 215, 895),
    "dZ": (260, 1800, 2882, 3672, 4420, 60, 80, 268, 215, 896),
}
"""Kulkarni 1992, as scanned."""
FAULTY = {"s": {"FZ1"}, "t": {"FZ3", "FZ4", "FZ5"}, "k": {"BZ4", "BZ5"}, "g": {"BZ1"}}
"""Each is shown to be so by a test below."""


def printed(sound):
    return dict(zip(NAMES, TABLE_3_3[sound], strict=True))


def derived(sound):
    return filter_values(sound, TALKERS["male1"])


@pytest.mark.parametrize("sound", TABLE_3_3)
def test_derived_zeros_are_within_3_percent_of_the_thesis(sound):
    off = {name for name, hertz in printed(sound).items() if abs(derived(sound)[name] / hertz - 1) > 0.03}
    assert off == FAULTY.get(sound, set())


def test_the_frequencies_of_t_slipped_by_a_column_and_its_bandwidths_did_not():
    ours, theirs = derived("t"), printed("t")
    assert [theirs["FZ4"], theirs["FZ5"]] == pytest.approx([ours["FZ3"], ours["FZ4"]], abs=1)
    assert [theirs[f"BZ{n}"] for n in (3, 4, 5)] == pytest.approx([ours[f"BZ{n}"] for n in (3, 4, 5)], abs=1)


def test_k_contradicts_g_which_has_the_same_amplitudes_and_upper_formants():
    assert SOUNDS["k"].row[6:] == SOUNDS["g"].row[6:]
    assert printed("g")["BZ5"] > 4 * printed("k")["BZ5"]
    for name in FAULTY["k"]:
        assert derived("k")[name] == pytest.approx(printed("g")[name], rel=0.02)


def test_the_first_zero_of_s_repeats_its_formant_though_the_rest_of_the_row_and_z_move():
    shifts = {s: np.subtract(TABLE_3_3[s][:3] + TABLE_3_3[s][5:8], SOUNDS[s].row[:6]) for s in "sz"}
    assert SOUNDS["s"].row[6:] == SOUNDS["z"].row[6:]
    assert shifts["s"][[2, 4, 5]].tolist() == shifts["z"][[2, 4, 5]].tolist() == [6, 4, 3]
    assert (shifts["s"][0], shifts["z"][0]) == (0, 20)


def test_the_66_of_g_is_a_60_as_in_the_other_voiced_plosives_with_no_first_branch():
    assert [SOUNDS[sound].row[3] for sound in ("g", "d", "dZ")] == [60, 60, 60]
    assert [printed("d")["BZ1"], printed("dZ")["BZ1"], derived("g")["BZ1"]] == [60, 60, 60]
