import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call

from support.glottis import DURATION, VOWELS, in_vowels, spoken
from voicewright.cli.main import main
from voicewright.corpora.audio import read_audio
from voicewright.runtime.formats.wav import write_wav


@pytest.fixture(autouse=True)
def take(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_wav(tmp_path / "take.wav", spoken().samples, 16000)


def run(line):
    return main(line.split())


def pitch_in_vowels(path):
    pitch = parselmouth.Sound(path).to_pitch()
    inside = in_vowels(pitch.xs())
    return pitch.xs()[inside], pitch.selected_array["frequency"][inside]


def save_tier(points, how="Save as text file"):
    tier = call("Create PitchTier", "tier", 0, DURATION)
    for point in points:
        call(tier, "Add point", *point)
    call(tier, how, "a.PitchTier")


def test_pitch_and_epochs_are_written_in_the_recordings_own_time():
    assert run("analyze pitch take.wav --out-dir pitch --method sift --range 80-200") == 0
    times, f0 = np.loadtxt("pitch/take.tsv").T
    np.testing.assert_allclose(f0[in_vowels(times)], spoken().f0(times[in_vowels(times)]), rtol=0.03)
    assert run("analyze epochs take.wav --out-dir epochs") == 0
    assert np.loadtxt("epochs/take.tsv")[[0, -1]] == pytest.approx(spoken().closures[[0, -1]], abs=0.02)


def test_silence_has_no_pitch_and_no_epochs(tmp_path):
    write_wav(tmp_path / "quiet.wav", np.zeros(16000), 16000)
    assert (
        run("analyze pitch quiet.wav --out-dir pitch")
        == run("analyze epochs quiet.wav --out-dir epochs")
        == 0
    )
    assert not np.loadtxt("pitch/quiet.tsv")[:, 1].any()
    assert (tmp_path / "epochs/quiet.tsv").read_bytes() == b""


def test_a_bad_file_is_named_and_the_others_are_done(tmp_path, capsys):
    (tmp_path / "bad.wav").write_bytes(b"not sound")
    assert run("analyze pitch bad.wav take.wav --out-dir out") == 1
    assert capsys.readouterr().err.count("bad.wav") == 1
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["take.tsv"]


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("analyze", 2, "MEASURE"),
        ("analyze pitch take.wav --out-dir out --range 500-60", 2, "lower first"),
        ("analyze pitch take.wav other/take.wav --out-dir out", 1, "would both be written"),
        ("intonate take.wav -o take.wav --flat", 1, "would replace it"),
        ("intonate take.wav -o out.wav --stylised --pitch 100", 2, "goes with --flat"),
        ("intonate take.wav -o out.wav --pitch-tier take.wav", 1, "not a PitchTier"),
        ("intonate take.wav -o out.wav --pitch-tier none", 1, "none: no such file"),
        ("codec decode take.wav -o out.wav", 1, "take.wav: not a file of period tokens"),
        ("codec encode take.wav -o out.vwp --ratio 0", 2, "above 0"),
    ],
)
def test_a_mistake_is_explained(line, status, message, capsys):
    assert run(line) == status
    assert message in capsys.readouterr().err


def test_the_intonator_makes_a_monotone_of_the_same_length():
    assert run("intonate take.wav -o out.wav --flat --pitch 150") == 0
    np.testing.assert_allclose(pitch_in_vowels("out.wav")[1], 150, rtol=0.02)
    assert parselmouth.Sound("out.wav").duration == pytest.approx(DURATION, abs=1e-3)


def test_the_stylised_contour_is_each_syllables_regression_line():
    assert run("intonate take.wav -o out.wav --stylised") == 0
    times, f0 = pitch_in_vowels("out.wav")
    for start, end in VOWELS:
        whole, inside = np.linspace(start, end), (times > start) & (times < end)
        line = np.polyfit(whole, np.log(spoken().f0(whole)), 1)
        np.testing.assert_allclose(f0[inside], np.exp(np.polyval(line, times[inside])), rtol=0.02)


@pytest.mark.parametrize("how", ["Save as text file", "Save as short text file", "Save as binary file"])
def test_the_intonator_follows_a_pitch_tier(how):
    save_tier([(0.7, 170), (1.6, 90)], how)
    assert run("intonate take.wav -o out.wav --pitch-tier a.PitchTier") == 0
    times, f0 = pitch_in_vowels("out.wav")
    np.testing.assert_allclose(f0, np.interp(times, [0.7, 1.6], [170, 90]), rtol=0.02)


@pytest.mark.parametrize(("points", "message"), [([], "no points"), ([(1, 5)], "outside 30 to 1000 Hz")])
def test_an_unusable_pitch_tier_is_refused(points, message, capsys):
    save_tier(points)
    assert run("intonate take.wav -o out.wav --pitch-tier a.PitchTier") == 1
    assert message in capsys.readouterr().err


def test_the_codec_warns_of_a_damaged_header_and_decodes_all_the_same(tmp_path, capsys):
    write_wav(tmp_path / "wide.wav", spoken(rate=44100).samples, 44100)
    assert run("codec encode wide.wav -o take.vwp") == 0
    data = bytearray((tmp_path / "take.vwp").read_bytes())
    data[7] ^= 1
    (tmp_path / "take.vwp").write_bytes(data)
    assert run("codec decode take.vwp -o out.wav") == 0
    assert "1 of its headers" in capsys.readouterr().err
    assert read_audio(tmp_path / "out.wav").duration == pytest.approx(DURATION, abs=0.01)
