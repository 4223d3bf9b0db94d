import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.recordings import write_files
from voicewright.configs.errors import VoicewrightError
from voicewright.corpora import phone_names, read_corpus
from voicewright.corpora.labels import Labels, format_lab, format_textgrid, read_labels
from voicewright.corpora.labels.reading import parse_labels
from voicewright.runtime.speaking.timings import Interval

PHONES = (
    Interval(0, 0.2, "pau"),
    Interval(0.2, 0.3, "ʃ"),
    Interval(0.3, 0.55, "iː"),
    Interval(0.55, 1, "pau"),
)
LABELS = Labels(PHONES, (Interval(0.2, 0.55, 'say "she"'),))
LONG = format_textgrid(LABELS)
SHORT = """File type = "ooTextFile"
Object class = "TextGrid"

0 1 <exists> 2  ! 2 tiers
"TextTier" "tones" 0 1 1
0.4 "H*"
"IntervalTier" "phone" 0 1 4
0 0.2 ""
0.2 0.3 "ʃ"
0.3 0.55 "iː"
0.55 1 "sil"
"""
HTK = "0 2000000 sil\n2000000 3000000 ʃ -31.5 she\n3000000 5500000 iː\n"
HTK += "5500000 5500000 sp\n5500000 10000000 sil\n"
FORMS = {
    "long.TextGrid": LONG,
    "short.TextGrid": SHORT,
    "praat.TextGrid": b"\xfe\xff" + LONG.replace("\n", " \r\n").encode("utf-16-be"),
    "montreal.TextGrid": LONG.replace('"phones"', '"anna - phones"').replace('"pau"', '""'),
    "festival.lab": format_lab(LABELS),
    "hashes.lab": "#\n\t0.1 26 #\n\t0.2 26 #\n\t0.3 26 ʃ ; x 1\n\t0.55 26 iː\n\t1.0 26 #\n",
    "headless.lab": format_lab(LABELS).partition("#\n")[2],
    "htk.lab": HTK,
    "hts.lab": re.sub(r" (ʃ|iː|sil)", r" x^y-\1+z=w@1_2/A:0-0", HTK),
    "audacity.lab": "0\t0,2\tsil\n0,2\t0,3\tʃ\n0,3\t0,55\tiː\n0,55\t1\tsil\n",
    "all.mlf": f'#!MLF!#\n"*/other.lab"\n0 9000000 a\n.\n"*/A1.rec"\n{HTK}.\n',
}


@pytest.mark.parametrize("name", FORMS)
def test_each_format_gives_the_same_phones(tmp_path, name):
    ending = name.partition(".")[2]
    manifest = read_corpus(write_files(tmp_path, {"wav/a1.wav": None, f"lab/a1.{ending}": FORMS[name]}))
    assert read_labels(manifest.takes[0].labels, "a1").phones == PHONES
    assert phone_names(manifest) == ("iː", "ʃ")


def test_a_correction_comes_before_other_labels_and_a_lab_text_is_no_label(tmp_path):
    files = {
        "a1.wav": None,
        "a1.lab": "She",
        "a1.TextGrid": LONG,
        "labels/a1.lab": HTK,
        "a2.wav": None,
        "a2.lab": "10 20 men",
    }
    first, second = read_corpus(write_files(tmp_path, files)).takes
    assert (first.text, first.labels) == ("She", tmp_path / "labels/a1.lab")
    assert (second.text, second.labels) == ("10 20 men", None)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.TextGrid", LONG[:-60], r"a.TextGrid:\d+: the TextGrid stops too soon"),
        ("a.TextGrid", LONG.replace("xmax = 0.3\n", ""), r"a.TextGrid:\d+: a number was expected"),
        ("a.TextGrid", LONG.replace('"phones"', '"word 2"'), "Name that tier 'phones'"),
        ("a.lab", "#\n0.5 1 a\n0.4 1 b\n", "out of order"),
        ("a.lab", "#\n0.5 1 a\noops\n", "a.lab:3: not two numbers"),
        ("a.lab", "#\n0.5 1 pau\n", "no phones"),
    ],
    ids=["cut", "gap", "tier", "order", "row", "silent"],
)
def test_a_faulty_file_is_named_with_its_cause(name, text, cause):
    with pytest.raises(VoicewrightError, match=cause):
        parse_labels(text, name)


def test_a_binary_textgrid_is_named_as_one(tmp_path):
    write_files(tmp_path, {"a.TextGrid": b"ooBinaryFile\x08TextGrid" + bytes(40)})
    with pytest.raises(VoicewrightError, match=r"Praat's binary format.*Save as text file"):
        read_labels(tmp_path / "a.TextGrid")


@given(
    st.lists(
        st.tuples(st.integers(1, 900), st.text('ab"!=1[]ʃ', min_size=1, max_size=4)), min_size=1, max_size=8
    )
)
def test_what_is_written_is_read_back(rows):
    edges = [sum(length for length, _ in rows[:count]) / 1000 for count in range(len(rows) + 1)]
    phones = tuple(Interval(*edges[place : place + 2], name) for place, (_, name) in enumerate(rows))
    labels = Labels(phones, phones[:1], "stamp")
    assert parse_labels(format_textgrid(labels), "a.TextGrid") == labels
    assert parse_labels(format_lab(labels), "a.lab").phones == phones


@pytest.mark.parametrize("name", ["long.TextGrid", "short.TextGrid", "festival.lab", "htk.lab"])
@given(
    st.lists(
        st.tuples(st.integers(0, 900), st.sampled_from(['"', "\n", "-", "1e999", "9" * 400, " ", "#", ""])),
        max_size=4,
    )
)
def test_a_damaged_file_is_read_or_refused(name, edits):
    text = FORMS[name]
    for place, piece in edits:
        text = text[: place % len(text)] + piece + text[place % len(text) + 1 :]
    try:
        assert all(-1 < start <= end < float("inf") for start, end, _ in parse_labels(text, name).phones)
    except VoicewrightError as error:
        assert edits and str(error).startswith(name)
