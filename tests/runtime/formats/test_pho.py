import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from support.speaking import pitches
from voicewright.cli.main import main
from voicewright.runtime import Voice, VoicewrightError
from voicewright.runtime.formats.pho.parsing import parse_pho
from voicewright.runtime.formats.pho.reading import read_pho
from voicewright.runtime.quantities import FRAME_STEP
from voicewright.runtime.speaking.options import Options
from voicewright.runtime.voicefile.reader import VoiceFile

RISE = "; a comment\n_ 500\nm 100 0 90\naa 400 (0,90) (100,140) ; rising\nn 100\n_ 100\n_ 900\n#\niy 200\n"


@pytest.fixture(scope="module")
def voice(voice_path):
    return Voice(voice_path)


def spoken(speech):
    return [phone for phone in speech.phones if phone.name != "pau"]


def test_every_engine_keeps_a_files_times_and_pitch(voice):
    for engine in voice.engines:
        speech = voice.say(RISE, pho=True, engine=engine)
        assert [phone.name for phone in spoken(speech)] == ["m", "aa", "n", "iy"]
        assert [phone.start for phone in spoken(speech)] == pytest.approx([0.5, 0.6, 1.0, 2.1], abs=0.015)
        heard = [np.median(pitches(speech, time - 0.04, time + 0.04)) for time in (0.7, 0.9)]
        assert heard == pytest.approx([102.5, 127.5], rel=0.03), engine


def test_what_is_written_reads_back_as_the_same_words_at_the_same_times(voice):
    speech = voice.say("Good morning, everyone. Is it 12 yet?")
    again = voice.say(speech.pho, pho=True)
    assert [word.name for word in again.words] == [word.name for word in speech.words]
    assert [p.end for p in spoken(again)] == pytest.approx([p.end for p in spoken(speech)], abs=0.015)


@pytest.mark.parametrize("names", ["sh ae dh iy", "SH AE1 DH IY0", "ʃ æ ð i", "S { D i:"])
def test_phones_may_be_the_voices_own_or_ipa_or_sampa(voice, names):
    speech = voice.say("".join(f"{name} 120\n" for name in names.split()), pho=True)
    assert [phone.name for phone in spoken(speech)] == ["sh", "ae", "dh", "iy"]
    assert 70 < np.median(pitches(speech)) < 150


def test_the_phones_of_one_symbol_share_its_time(voice):
    phones = spoken(voice.say("_ 100\nh 100\nI@ 300\n# 500\nl= 200\n_ 100", pho=True))
    assert [phone.name for phone in phones] == ["hh", "ih", "ax", "ax", "l"]
    assert [phone.end for phone in phones] == pytest.approx([0.2, 0.35, 0.5, 0.6, 0.7], abs=0.015)


@pytest.mark.parametrize(
    ("text", "hertz"),
    [
        ("aa 400 0 100 200 180\naa 400", 120),
        ("aa 400\naa 400 -100 100 100 180", 120),
        ("aa 400 0 100 900 140\naa 400 0 90", 120),
    ],
)
def test_a_target_outside_its_phone_keeps_its_time_and_passes_no_other(voice_path, text, hertz):
    [plan] = read_pho(text, VoiceFile(voice_path), Options(pho=True))
    assert plan.f0[round(0.2 / FRAME_STEP)] == pytest.approx(hertz, abs=1.5)


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8", "utf-8-sig", "utf-16"])
def test_a_phone_file_may_have_nuls_and_be_in_latin_1(voice_path, tmp_path, encoding):
    source, out = tmp_path / "old.txt", tmp_path / "out.pho"
    source.write_bytes("; Hélène\x85 à Liège\r\r\nð 80\r\r\næ 200\r\n\r\0".encode(encoding))
    assert main(["say", str(voice_path), "--pho", str(source), "--pho-out", str(out)]) == 0
    assert [row.name for row in parse_pho(out.read_text("utf-8")) if row.name != "_"] == ["dh", "ae"]


def test_ratios_and_controls_scale_a_file(voice):
    speech = voice.say(";; T=2\n;; F = 1.5\naa 400 50 80", pho=True, rate=2, engine="diphone")
    assert speech.duration == pytest.approx(0.4, abs=0.02)
    assert np.median(pitches(speech)) == pytest.approx(120, rel=0.03)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("qq 90", "no phone 'qq'"),
        ("aa", "its milliseconds"),
        ("aa 90 50", "pairs of percent and hertz"),
        ("aa -5", "not a number of 0 or more"),
        ("aa nan", "not a number"),
        ("aa 1e12", "at most 60 s"),
        ("aa 90 50 1e999", "not a number"),
        ("sh@ 90", "no phone"),
    ],
)
def test_a_bad_line_is_named(voice, line, message):
    with pytest.raises(VoicewrightError, match=f"text:2: .*{message}"):
        voice.say(f"_ 50\n{line}\n", pho=True)


ROWS = st.tuples(
    st.sampled_from(["_", "aa", "t", "s", "; word a\nax"]),
    st.sampled_from([0, 1, 80, 400]),
    st.sampled_from(["", "0 20", "100 2000", "50 0", "-300 90", "1e300 90"]),
)


@given(st.lists(ROWS, max_size=6), st.data())
def test_any_sound_file_lasts_as_long_as_it_says(voice, rows, data):
    text = "".join(f"{name} {length} {target}\n" for name, length, target in rows)
    speech = voice.say(text, pho=True, engine=data.draw(st.sampled_from(voice.engines)))
    assert speech.duration == pytest.approx(sum(row[1] for row in rows) / 1000, abs=0.045)


@pytest.mark.filterwarnings("ignore::voicewright.configs.errors.VoicewrightWarning")
@example("_ 90")
@given(st.text("a_ 019.-;#(),=TF\n\r\0", max_size=30))
def test_anything_else_is_refused_by_line(voice, text):
    try:
        voice.say(text, pho=True, engine="diphone")
    except VoicewrightError as error:
        assert text != "_ 90" and str(error).startswith("text:")
