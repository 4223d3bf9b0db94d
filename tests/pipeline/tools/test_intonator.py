from dataclasses import replace

import numpy as np
import pytest

from support.made_up import PHONE_SECONDS, take
from voicewright.pipeline.tools.intonator.contours import stylised, syllable_starts
from voicewright.runtime.quantities import FRAME_STEP


def test_a_nasal_as_loud_as_its_vowels_parts_their_syllables():
    analysis = take("amama").analysis
    phones = syllable_starts(analysis) * FRAME_STEP // PHONE_SECONDS
    assert phones.tolist() == [2, 4]


def test_a_rise_and_a_fall_in_one_voiced_stretch_get_a_line_each():
    analysis = take("ama").analysis
    (turn,), voiced = syllable_starts(analysis), analysis.f0 > 0
    hat = 200 * np.exp2(-np.abs(np.arange(len(voiced)) - turn) / 60) * voiced
    lines = stylised(replace(analysis, f0=hat))
    assert lines[voiced] == pytest.approx(hat[voiced])
