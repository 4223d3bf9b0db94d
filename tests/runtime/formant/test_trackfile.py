import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.tracks import track, tracks
from voicewright.configs.errors import VoicewrightError
from voicewright.runtime.formant.parameters import PARAMETERS
from voicewright.runtime.formant.trackfile import format_track, parse_track, read_track


def test_a_file_holds_comments_other_spellings_and_continued_lines(tmp_path):
    path = tmp_path / "a.track"
    path.write_text("# Mine\r\nduration 300\r\nb1 80  # wide\r\nAV 100:0\r\n  200:60\r\n", encoding="utf-16")
    read = read_track(path)
    assert read.at("AV", [0, 150, 300]).tolist() == [0, 30, 60]
    assert (read.fixed("BW1"), read.fixed("F1"), read.rate) == (80, 450, 10_000)
    assert read.notes == ("Mine", "BW1: wide")


def test_there_are_the_39_parameters_and_the_fifth_zero():
    assert len(PARAMETERS.keys() - {"FZ5", "BZ5"}) == 39
    assert all(each.low <= each.default <= each.high for each in PARAMETERS.values())


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("F0 100; F1 950", r"test.track:3: F1 is 950, out of range. Keep it from 150 to 900 Hz at SR 10000"),
        ("AV 0:0; 100:60; 200:81", r":4: AV is 81, out of range"),
        ("F4 4200; SR 8000", r":2: F4 is 4200.*to 4000 Hz at SR 8000"),
        ("SR 44100", r":2: SR is 44100, out of range"),
        ("AV 0:0 600:60", r":2: a time of AV is 600.*0 to 500 ms"),
        ("AV 100:0 100:60", r":2: AV has 100 ms after 100 ms"),
        ("AV 0:0 60", r":2: AV has '60' for a breakpoint"),
        ("F0 nan", r":2: F0 is 'nan'. Write a number"),
        ("F0 0:1,5", r":2: F0 is '1,5'"),
        ("F0", r":2: F0 has no value"),
        ("NF 4.5", r":2: NF is 4.5. Give a whole number"),
        ("G0 0:40 100:50", r":2: G0 cannot change in time"),
        ("BWNZZ 90", r":2: there is no parameter 'BWNZZ'. Did you mean BWNZ"),
        ("F1 300; f1 400", r":3: F1 was already given at test.track:2"),
    ],
)
def test_a_fault_is_refused_by_name_and_line(lines, message):
    with pytest.raises(VoicewrightError, match=message):
        track(lines)


def test_what_is_no_track_is_refused(tmp_path):
    with pytest.raises(VoicewrightError, match="cannot be read"):
        read_track(tmp_path / "absent.track")
    for content, message in [(b"RIFF\x80\x81", "not a track file"), (b"", "no duration")]:
        (tmp_path / "odd").write_bytes(content)
        with pytest.raises(VoicewrightError, match=message):
            read_track(tmp_path / "odd")


def test_a_higher_rate_allows_higher_formants():
    assert track("F1 1400; SR 16000").fixed("F1") == 1400


@given(tracks())
def test_a_track_comes_back_from_its_text(any_track):
    read = parse_track(format_track(any_track), "text")
    assert read.duration == any_track.duration
    assert all(np.array_equal(read.points(name), any_track.points(name)) for name in PARAMETERS)


WORDS = st.sampled_from(
    ["duration", "F1", "SR", "NZ", "\n", "#", "0:300", "5:", ":", "500", "-1", "1e9", "٣٠٠"]
)


@given(st.lists(WORDS | st.text("0159:.-# \n\x00Fé", max_size=4)))
def test_any_text_is_a_track_or_is_refused_at_a_line_that_holds_it(words):
    lines = ["duration 50", "AV 0:10 50:60", *" ".join(["F2 1500", *words]).split("\n")]
    try:
        read = parse_track("\n".join(lines), "text")
    except VoicewrightError as error:
        assert "".join(words).partition("#")[0].strip() or len(lines) > 3, "a comment was refused"
        assert 3 <= int(re.match(r"text:(\d+): ", str(error))[1]) <= len(lines)
    else:
        assert (read.duration, read.at("AV", [25]).tolist(), read.fixed("F2")) == (50, [35], 1500)
