import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.books import silence
from support.builds import SENTENCES
from support.corpora import read, reasons_of
from voicewright.configs.errors import VoicewrightError
from voicewright.corpora.books.cues import READERS, read_cues

CUES = [((3 * n + 0.25, 3 * n + 3.0), text) for n, text in enumerate(SENTENCES[:4])]


def rows(form, cues=CUES):
    return "".join(
        form.format(n=n, start=start, end=end, text=text) for n, ((start, end), text) in enumerate(cues, 1)
    )


def textgrid(**tiers):
    intervals = '{start}\n{end}\n"{text}"\n'
    parts = (f'"IntervalTier"\n"{name}"\n0\n12\n{len(c)}\n{rows(intervals, c)}' for name, c in tiers.items())
    return f'"ooTextFile"\n"TextGrid"\n0\n12\n<exists>\n{len(tiers)}\n{"".join(parts)}'


def elan():
    """Its times are on a tier of references, on which the text and a translation depend."""
    milliseconds = [((int(1000 * start), int(1000 * end)), text) for (start, end), text in CUES]
    slot = '<TIME_SLOT TIME_SLOT_ID="s{n}" TIME_VALUE="{start}"/>'
    slot += '<TIME_SLOT TIME_SLOT_ID="e{n}" TIME_VALUE="{end}"/>'
    tiers = {
        "ref": ("ALIGNABLE", 'TIME_SLOT_REF1="s{n}" TIME_SLOT_REF2="e{n}"', "day.{n}"),
        "ft": ("REF", 'ANNOTATION_REF="tx{n}"', "That is to say: {text}"),
        "tx": ("REF", 'ANNOTATION_REF="ref{n}"', "{text}"),
    }
    body = f"<TIME_ORDER>{rows(slot, milliseconds)}</TIME_ORDER>"
    for name, (kind, link, value) in tiers.items():
        inner = f'ANNOTATION_ID="{name}{{n}}" {link}><ANNOTATION_VALUE>{value}</ANNOTATION_VALUE>'
        annotations = rows(f"<ANNOTATION><{kind}_ANNOTATION {inner}</{kind}_ANNOTATION></ANNOTATION>")
        body += f'<TIER TIER_ID="{name}">{annotations}</TIER>'
    return f'<?xml version="1.0" encoding="UTF-8"?><ANNOTATION_DOCUMENT>{body}</ANNOTATION_DOCUMENT>'


SRT = rows("{n}\n00:00:{start:06.3f} --> 00:00:{end:06.3f}\n<i>{text}</i>\n\n").replace(".250", ",250")
LABELS = rows("{start:f}\t{end:f}\t{text}\n")
FILES = {
    "day.srt": SRT,
    "day.en.srt": SRT.replace("\n", "\r\n").encode("utf-16"),
    "subtitles/DAY.SRT": SRT.replace("\n\n", "\n").replace(" his ", "\nhis "),
    "day.vtt": "WEBVTT\n\nNOTE x\n\n"
    + rows("c{n}\n00:{start:06.3f} --> 00:{end:06.3f} line:0\n<v Ada>{text}\n\n"),
    "day.txt": LABELS,
    "Labels 1.txt": LABELS.replace(".250", ",250").replace("\n", "\n\\\t100.0\t900.0\n"),
    "day.eaf": elan(),
    "day.TextGrid": textgrid(ada=[((0, 0.25), ""), *CUES]),
}


def cues_of(manifest):
    (book,) = manifest.books
    return [(cue.span, cue.text) for cue in book.passages]


@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize("name", FILES)
def test_each_cue_is_listed_as_a_take(tmp_path, name, named):
    manifest = read(tmp_path, {"day.flac": silence(12), name: FILES[name]}, sheet=name * named)
    assert (manifest.layout, cues_of(manifest), manifest.excluded) == ("timed text", CUES, ())
    assert len(manifest.listed) == len(CUES)


def test_the_likeliest_tier_is_named_and_a_setting_chooses_another(tmp_path):
    files = {"day.flac": silence(12), "day.TextGrid": textgrid(ben=CUES[:1], ada=CUES[1:])}
    manifest = read(tmp_path, files)
    assert cues_of(manifest) == CUES[1:] and "'ada' is used" in manifest.notes[0]
    assert cues_of(read(tmp_path, files, tier="Ben")) == CUES[:1]
    assert "no tier 'cy', only 'ben', 'ada'" in reasons_of(read(tmp_path, files, tier="cy"))["day"]


def test_a_textgrid_with_phones_is_still_labels(tmp_path):
    grid = textgrid(said=CUES[:1], phon=[((0, 1), "dh"), ((1, 2), "ax")])
    manifest = read(tmp_path, {"day.flac": silence(3), "day.TextGrid": grid})
    assert manifest.books == () and manifest.takes[0].labels.name == "day.TextGrid"


@pytest.mark.parametrize(
    ("shown", "said"),
    [
        ("{\\an8}- Salt &amp; vinegar\n- [door slams] please.", ["Salt & vinegar please."]),
        ("ADA: Ten<00:00:01.500><c> past</c> four.", ["Ten past four."]),
        ("(laughs)\n♪ ♪", []),
        ("1984", ["1984"]),
    ],
)
def test_only_a_captions_words_are_kept(shown, said):
    text = f"1\n0:01.0 --> 0:02.0\n{shown}\n\n2\n0:03.0 --> 0:04.0\nEnd.\n"
    assert [cue.text for cue in read_cues(text, "a.srt", ".srt")] == [*said, "End."]


def test_captions_that_roll_up_give_each_line_once():
    text = (
        "0:00.0 --> 0:02.0\n \none two\n\n0:02.0 --> 0:02.01\none two\n\n0:02.01 --> 0:04.0\none two\nthree\n"
    )
    assert [cue.text for cue in read_cues(text, "a.vtt", ".vtt")] == ["one two", "three"]


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("day.srt", SRT.replace("00:00:06.000", "six"), "day.srt:6: the times cannot be read"),
        ("day.vtt", "WEBVTT\n", "day.vtt: holds no cue"),
        ("day.eaf", elan()[:-9], "day.eaf: not an ELAN file"),
        ("day.eaf", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "day.eaf: not an ELAN file"),
    ],
    ids=["times", "empty", "cut off", "entities"],
)
def test_a_damaged_file_costs_only_its_recording(tmp_path, name, text, reason):
    manifest = read(tmp_path, {"day.flac": silence(12), name: text, "eve.flac": silence(12), "eve.srt": SRT})
    assert cues_of(manifest) == CUES and reasons_of(manifest)["day"].startswith(reason)


@pytest.mark.parametrize("name", ["day.srt", "day.vtt", "day.txt", "day.eaf", "day.TextGrid"])
@given(place=st.integers(0, 400), length=st.integers(0, 9), noise=st.text('019e:.,-<>"\t\n', max_size=4))
def test_any_slip_gives_cues_in_order_or_a_message(name, place, length, noise):
    text, ending = FILES[name][:place] + noise + FILES[name][place + length :], name[3:].lower()
    assert ending in READERS
    try:
        starts = [cue.span[0] for cue in read_cues(text, name, ending)]
    except VoicewrightError as error:
        assert str(error).startswith(name)
    else:
        assert starts == sorted(starts)
