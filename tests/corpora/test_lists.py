"""Lists that other programs write, and the slips that would be read without a word."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.corpora import AUDIO, TEXTS, lines, read, reasons_of, texts_of
from support.recordings import wav_file
from voicewright.configs.errors import VoicewrightError

LONG = {"day.wav": wav_file(np.zeros(80000), 8000)}
PLAIN = {"a01": "The kettle is on.", "a02": "Well, we paid, I think.", "a03": "Rain fell all day."}


def json_lines(records):
    return "".join(f"{json.dumps(record)}\n" for record in records)


@pytest.mark.parametrize("delimiter", ",;")
@pytest.mark.parametrize(
    "sheet",
    [
        "id,text,notes\na01,{a01}, retake zorbly\na02,{a02},\na03,{a03},ok\n",
        "id,text,notes\na01,{a01}, again, too fast\na02,{a02}, ada\na03,{a03}, ada\n",
        "id,text,notes\na01,{a01}, retake\na02,{a02}\na03,{a03}\n",
        'id,text,notes\na01,"{a01}", ada\na02,"{a02}",\na03,"{a03}",\n',
        'id,text\na01,"{a01}", ada\na02,"{a02}"\na03,"{a03}"\n',
        "id, text, notes\na01, {a01}, again, too fast\na02, {a02}, ok\na03, {a03}, ok\n",
        "id,speaker,text\na01,ada, {a01}\na02,ada, {a02}\na03,ada,{a03}\n",
        "a01,{a01}, ok\na02,{a02},\na03,{a03},ok\n",
    ],
)
def test_a_cell_with_a_leading_space_does_not_join_the_text(tmp_path, sheet, delimiter):
    manifest = read(tmp_path, AUDIO | {"metadata.csv": sheet.replace(",", delimiter).format(**PLAIN)})
    assert (texts_of(manifest), manifest.excluded, manifest.notes) == (PLAIN, (), ())


def test_a_row_that_could_be_read_either_way_has_a_note(tmp_path):
    sheet = "id,text,notes\na01,Well, we paid.\na02,Two.,\na03,Three.,ok\n"
    (note,) = read(tmp_path, AUDIO | {"metadata.csv": sheet}).notes
    assert note.startswith("metadata.csv:2: it is unclear where the text ends, so it was read as 'Well'")


@pytest.mark.parametrize(
    "script",
    [
        ["Yes, the kettle is on.", "Well, I know.", "We can walk now.", "Zorbly, it was good.", "Oh, no."],
        ["Warning: the door is open.", "Note: It is late.", "Error: try again."],
        ["Yes; it is.", "No; it is not.", "Well; perhaps."],
        ["1 minute is left.", "2 minutes are left.", "10 minutes are left."],
        ["1984 was a year.", "3rd time is lucky.", "7:30 is too early."],
        ["okay, it is on.", "sorry, it is off.", "thanks, that is all."],
    ],
)
@pytest.mark.parametrize("name", ["script.txt", "metadata.csv"])
def test_the_first_word_of_a_prompt_is_not_its_id(tmp_path, script, name):
    manifest = read(tmp_path, LONG | {name: "\n".join(script)})
    assert ([take.text for take in manifest.listed], manifest.excluded) == (script, ())


@pytest.mark.parametrize(
    "form", ["{id}|{text}", "{id}\t{text}", "{id},{text}", "{id}: {text}", "{id}, {text}"]
)
def test_ids_without_digits_are_still_known(tmp_path, form):
    texts = dict(zip(["hello", "bye", "wait"], TEXTS.values(), strict=True))
    manifest = read(tmp_path, LONG | {"script.txt": lines(form, texts)})
    assert {take.id: take.text for take in manifest.listed} == texts


RECORDS = [{"file_name": f"wavs/{id}.wav", "transcription": text} for id, text in TEXTS.items()]
NEMO = [
    {
        "audio_filepath": f"/data/{id}.wav",
        "duration": 0.1,
        "text": "1 2",
        "normalized_text": text,
        "speaker": 3,
    }
    for id, text in TEXTS.items()
]
JSON = {
    "hugging face": ("metadata.jsonl", json_lines(RECORDS)),
    "nemo": ("train_manifest.json", json_lines(NEMO)),
    "named as a sheet": ("metadata.csv", json_lines(RECORDS)),
    "named as text": ("list.txt", "# March\n\n" + json_lines(RECORDS)),
    "one list": ("list.json", json.dumps(RECORDS, indent=1)),
    "one list, not indented": ("list.json", json.dumps(RECORDS, indent=0)),
    "indented records": ("list.json", "\n".join(json.dumps(record, indent=2) for record in RECORDS)),
    "wrapped": ("list.json", json.dumps({"version": 1, "data": RECORDS}, indent=1)),
    "by id": ("list.json", json.dumps(TEXTS)),
    "records by id": ("list.json", json.dumps({id: {"text": text} for id, text in TEXTS.items()})),
    "pairs": ("list.json", json.dumps(list(TEXTS.items()))),
    "nested": ("x.jsonl", json_lines({"audio": {"path": id}, "sentence": t} for id, t in TEXTS.items())),
    "unknown keys": ("x.jsonl", json_lines({"satz": text, "datei": id} for id, text in TEXTS.items())),
}


@pytest.mark.parametrize("kind", JSON)
@pytest.mark.parametrize("named", [False, True])
def test_json_gives_its_values_and_never_its_keys(tmp_path, kind, named):
    name, text = JSON[kind]
    manifest = read(tmp_path, AUDIO | {name: text, "config.json": '{"rate": 16000}'}, sheet=name * named)
    assert (texts_of(manifest), manifest.excluded, manifest.notes) == (TEXTS, (), ())
    assert not any(take.span for take in manifest.takes)


def test_a_broken_line_of_json_costs_only_its_take(tmp_path):
    manifest = read(tmp_path, AUDIO | {"metadata.jsonl": json_lines(RECORDS).replace('think."}', "think.")})
    assert list(texts_of(manifest)) == ["a02", "a03"]
    assert reasons_of(manifest)["line 1"].startswith("metadata.jsonl:1: this line is not valid JSON")


def test_pythons_own_form_of_a_record_is_refused(tmp_path):
    with pytest.raises(VoicewrightError, match=r"metadata\.csv:1: not valid JSON"):
        read(tmp_path, AUDIO | {"metadata.csv": "\n".join(map(str, RECORDS))})


def test_json_in_a_takes_own_text_is_not_spoken(tmp_path):
    manifest = read(tmp_path, {"a.wav": None, "a.txt": '{"text": "One."}', "b.wav": None, "b.txt": "Two."})
    assert texts_of(manifest) == {"b": "Two."} and "is JSON" in reasons_of(manifest)["a"]


@given(
    st.lists(st.text("ab é😀\"\\,|{}[]:'", max_size=12), min_size=3, max_size=3), st.sampled_from([None, 1])
)
def test_what_the_json_module_writes_is_read_back(tmp_path_factory, middles, indent):
    texts = {id: f"x{' '.join(middle.split())}y" for id, middle in zip(TEXTS, middles, strict=True)}
    written = "\n".join(json.dumps({"path": id, "text": text}, indent=indent) for id, text in texts.items())
    root = tmp_path_factory.getbasetemp() / "json-round-trip"
    assert texts_of(read(root, AUDIO | {"metadata.jsonl": written})) == texts


@given(st.lists(st.sampled_from([*'{}[],:"\n\\', '"a01"', '"text"', '"offset"', "1", "null"]), max_size=30))
def test_any_json_gives_takes_or_a_message(tmp_path_factory, pieces):
    root = tmp_path_factory.getbasetemp() / "json-noise"
    try:
        manifest = read(root, AUDIO | {"metadata.jsonl": json_lines(RECORDS[:1]) + "".join(pieces)})
    except VoicewrightError as error:
        assert "metadata.jsonl" in str(error)
    else:
        assert TEXTS.keys() <= texts_of(manifest).keys() | reasons_of(manifest).keys()


def test_each_split_of_a_hugging_face_folder_names_its_own_files(tmp_path):
    files = {}
    for split in ("train", "test"):
        files |= {
            f"{split}/1.wav": None,
            f"{split}/metadata.jsonl": json_lines([{"file_name": "1.wav", "text": split}]),
        }
    assert texts_of(read(tmp_path, files)) == {"test_1": "test", "train_1": "train"}


@pytest.mark.parametrize(
    ("name", "listed"),
    [
        (
            "manifest.json",
            '{"audio_filepath": "day.wav", "duration": 2, "text": "One."}\n'
            '{"audio_filepath": "day.wav", "offset": 3.5, "duration": 1.5, "text": "Two."}\n',
        ),
        ("metadata.csv", "file,start,end,text\nday.wav,0,2,One.\nday.wav,0:03.5,0:05,Two.\n"),
    ],
)
def test_offsets_place_takes_within_a_recording(tmp_path, name, listed):
    manifest = read(tmp_path, LONG | {name: listed})
    assert [(take.id, take.text, take.span) for take in manifest.takes] == [
        ("day_0000000", "One.", (0, 2)),
        ("day_0000350", "Two.", (3.5, 5)),
    ]


def test_times_of_takes_that_are_already_cut_are_not_applied_again(tmp_path):
    manifest = read(tmp_path, AUDIO | {"metadata.csv": "file|start|end|text\n" + lines("{id}|60|63|{text}")})
    assert texts_of(manifest) == TEXTS and not any(take.span for take in manifest.takes)


def common_voice(*ids):
    rows = (f"{'f' if id == 'a03' else 'e':0<128}\t{id}.mp3\t7f\t{TEXTS[id]}\t2\n" for id in ids)
    return "client_id\tpath\tsentence_id\tsentence\tup_votes\n" + "".join(rows)


@pytest.mark.parametrize("place", ["", "cv-corpus/en/"])
def test_common_voice_is_read_by_validated_alone(tmp_path, place):
    sheets = {"validated": ("a02", "a03"), "invalidated": ("a01",), "train": ("a02",), "other": ("a01",)}
    files = AUDIO | {f"{place}{name}.tsv": common_voice(*ids) for name, ids in sheets.items()}
    manifest = read(tmp_path, files)
    assert (list(texts_of(manifest)), manifest.excluded) == (["a02", "a03"], ())
    unused, speakers = manifest.notes
    assert "not used: 1" in unused and "names 2 speakers" in speakers and "listed_speaker" in speakers
    chosen = read(tmp_path, files, listed_speaker="f0000000")
    assert (list(texts_of(chosen)), chosen.excluded) == (["a03"], ())


@pytest.mark.parametrize("form", ["{id}|7|{text}", "{id}|{text}|7"])
def test_a_setting_chooses_one_speaker(tmp_path, form):
    files = AUDIO | {"metadata.csv": lines(form).replace("7", "8", 1)}
    assert list(texts_of(read(tmp_path, files, listed_speaker="7"))) == ["a02", "a03"]
    with pytest.raises(VoicewrightError, match=r"metadata\.csv: '9' is not one of its speakers.* 7, 8"):
        read(tmp_path, files, listed_speaker="9")


def test_vctk_pairs_each_text_with_one_microphone(tmp_path):
    ids = ["p225/p225_001", "p225/p225_002", "p226/p226_001"]
    files = {f"wav48/{id}_mic{n}.flac": None for id in ids for n in (1, 2)}
    files |= {f"txt/{id}.txt": text for id, text in zip(ids, TEXTS.values(), strict=True)}
    manifest = read(tmp_path, files)
    assert texts_of(manifest) == {f"{id[5:]}_mic1": t for id, t in zip(ids, TEXTS.values(), strict=True)}
    assert not manifest.excluded and "2 speakers (p225, p226)" in " ".join(manifest.notes)
    chosen = read(tmp_path, files, listed_speaker="p226", preferred_audio="mic2")
    assert (list(texts_of(chosen)), chosen.excluded) == (["p226_001_mic2"], ())


@pytest.mark.parametrize("sheets", [False, True])
def test_libritts_is_read_by_its_normalized_texts(tmp_path, sheets):
    texts = {f"19_198_00000{n}_000000": text for n, text in enumerate(TEXTS.values())}
    files = {"19/198/19_198.book.tsv": lines("{id}\t1\t{text}\ttrue", texts)} if sheets else {}
    for id, text in texts.items():
        files |= {
            f"19/198/{id}.wav": None,
            f"19/198/{id}.normalized.txt": text,
            f"19/198/{id}.original.txt": "1",
        }
    manifest = read(tmp_path, files)
    assert (texts_of(manifest), manifest.excluded, manifest.notes) == (texts, (), ())


def test_names_that_differ_by_an_unknown_suffix_are_said_to(tmp_path):
    files = {f"{id}_left.wav": None for id in TEXTS} | {f"{id}.txt": text for id, text in TEXTS.items()}
    with pytest.raises(VoicewrightError, match="differ by the suffix '_left'"):
        read(tmp_path, files)


def test_a_second_list_that_repeats_the_first_is_one_note(tmp_path):
    listed = lines("{id}|{text}", TEXTS | {"a04": "Not yet."})
    manifest = read(tmp_path, AUDIO | {"all.csv": listed, "train.csv": listed})
    assert texts_of(manifest) == TEXTS and [each.id for each in manifest.excluded] == ["a04"]
    assert manifest.notes == ("train.csv: repeats 4 of the lines of all.csv. Each is used once.",)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (AUDIO | {"script.docx": b"PK"}, "script.docx is a Word document"),
        (AUDIO | {"metadata.ods": b"PK", "notes.txt": "Hello."}, "metadata.ods is an OpenDocument spread"),
        (AUDIO | {"a01.json": "{}", "a02.json": "{}"}, "a01.json is JSON"),
        (AUDIO | {"metadata.csv": b"PK\x03\x04\x14"}, "metadata.csv: holds an Office document"),
        (AUDIO | {"list.txt": r"{\rtf1\ansi a01 One\par}"}, "list.txt: holds Rich Text Format"),
        ({"train.parquet": b"PAR1"}, "train.parquet is a Parquet table"),
        ({"a01.wma": b"", "metadata.csv": "a01|One."}, "a01.wma is Windows Media audio"),
    ],
)
def test_a_format_that_is_not_read_is_named_with_its_file(tmp_path, files, message):
    with pytest.raises(VoicewrightError, match=message):
        read(tmp_path, files)


def test_one_take_in_a_format_that_is_not_read_is_left_out_by_name(tmp_path):
    listed = "a01|One.\na02|Two.\na04.amr|Four.\n"
    reasons = reasons_of(read(tmp_path, AUDIO | {"metadata.csv": listed, "a04.amr": b"", "a03.pdf": b""}))
    assert "a04.amr is AMR audio" in reasons["a04.amr"] and "a03.pdf is a PDF" in reasons["a03"]


def test_rejected_clips_are_not_used_for_want_of_others(tmp_path):
    with pytest.raises(VoicewrightError, match=r"validated\.tsv: names none of the clips"):
        read(tmp_path, AUDIO | {"validated.tsv": common_voice(), "invalidated.tsv": common_voice("a01")})


def test_a_speaker_is_not_taken_for_a_text_that_is_missing(tmp_path):
    assert not read(tmp_path, AUDIO | {"metadata.csv": lines("{id}||0")}).takes
    with pytest.raises(VoicewrightError, match="no column holds text"):
        read(tmp_path, AUDIO | {"metadata.csv": "speaker,path,notes\n" + lines("ada,{id},too fast")})


def test_a_terminals_colours_are_not_part_of_the_text(tmp_path):
    assert texts_of(read(tmp_path, AUDIO | {"metadata.csv": lines("{id}|\x1b[32m{text}\x1b[0m")})) == TEXTS


@pytest.mark.parametrize("stray", ['{"file": "day.wav", "microphone": "A small one"}', "{broken", "[1, 2]"])
def test_other_json_does_not_disturb_a_corpus(tmp_path, stray):
    manifest = read(tmp_path / "long", LONG | {"script.txt": lines("{text}"), "info.json": stray})
    assert ([take.text for take in manifest.listed], manifest.notes) == (list(TEXTS.values()), ())
    guesses = json_lines({"path": id, "text": "A recogniser's guess"} for id in TEXTS)
    assert (
        texts_of(read(tmp_path / "list", AUDIO | {"a.csv": lines("{id}|{text}"), "b.jsonl": guesses}))
        == TEXTS
    )
