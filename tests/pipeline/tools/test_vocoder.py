import numpy as np
import pytest
import soundfile

from support.made_up import level, take
from support.vowels import RATE, praat_formants, praat_pitch
from voicewright.cli.main import main
from voicewright.pipeline.tools.vocoder import measure_voicing, resynthesise, tabulate
from voicewright.runtime.signal.excitation import NOISE, PULSE, excite

SOUND = take("saaa").analysis
VOWEL, FRICATIVE = slice(4500, 9000), slice(2300, 3400)


@pytest.mark.parametrize("excitation", ["mixed", "pulse"])
def test_resynthesis_keeps_pitch_formants_and_level(excitation):
    again = resynthesise(tabulate(SOUND, step=0.02, excitation=excitation))
    assert len(again) == len(SOUND.samples)
    assert praat_pitch(again[VOWEL]) == pytest.approx(125, rel=0.02)
    assert praat_formants(again[VOWEL]) == pytest.approx([700, 1200], rel=0.1)
    for part in (VOWEL, FRICATIVE):
        assert level(again[part]) == pytest.approx(level(SOUND.samples[part]), abs=2.5)


def test_noise_alone_whispers():
    whisper = resynthesise(tabulate(SOUND, step=0.02, excitation="noise"))[VOWEL]
    assert praat_pitch(whisper) != pytest.approx(125, rel=0.1)
    assert level(whisper) == pytest.approx(level(SOUND.samples[VOWEL]), abs=3)


def test_a_breathy_frame_gets_more_noise_than_a_clear_one():
    clear = SOUND.samples[4500:4900]
    breathy = clear + np.random.default_rng(0).normal(0, 0.03, 400)
    voicing = measure_voicing(np.stack([clear, breathy, clear]), np.array([128, 128, 0]), RATE, "mixed")
    assert voicing[0] > voicing[1] > voicing[2] == NOISE


def test_every_mixture_has_unit_power():
    rows = excite(np.arange(PULSE + 1).repeat(200), 101, seed=0)
    np.testing.assert_allclose(np.square(rows).reshape(PULSE + 1, -1).mean(axis=1), 1, atol=0.08)


def test_the_command_prints_the_table_and_resynthesises(tmp_path):
    soundfile.write(tmp_path / "sa.wav", SOUND.samples, RATE)
    command = ["analyze", "lpc", str(tmp_path / "sa.wav"), "--out-dir"]
    assert main([*command, str(tmp_path)]) == 0
    header, *rows = (line.split("\t") for line in (tmp_path / "sa.tsv").read_text("utf-8").splitlines())
    assert header[:5] == ["seconds", "hertz", "gain", "source", "k1"]
    assert (rows[9][1], rows[9][3]) == ("0.00", "noise")
    assert (float(rows[21][1]), rows[21][3]) == (pytest.approx(125, rel=0.02), "mixed")
    assert all(abs(float(k)) < 1 for row in rows for k in row[4:])
    assert main([*command, str(tmp_path), "--resynthesise"]) == 1, "it would replace the recording"
    assert main([*command, str(tmp_path / "out"), "--resynthesise"]) == 0
    assert praat_pitch(soundfile.read(tmp_path / "out/sa.wav")[0][VOWEL]) == pytest.approx(125, rel=0.02)
