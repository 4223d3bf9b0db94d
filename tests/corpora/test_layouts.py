import csv
import io
import os
import unicodedata
import zipfile
from datetime import date

import numpy as np
import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from support.corpora import AUDIO, TEXTS, lines, read, reasons_of, texts_of
from support.data import real_data
from support.recordings import wav_file, write_files
from voicewright.configs.errors import VoicewrightError
from voicewright.corpora import phone_names, read_corpus, reading
from voicewright.corpora.layouts import folder
from voicewright.corpora.manifest import IndexedDiphone
from voicewright.corpora.text import encodings

FESTVOX = "etc/txt.done.data"


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


LISTS = {
    "festvox": (FESTVOX, lines('( {id} "{escaped}" )')),
    "ljspeech 2": ("metadata.csv", lines("{id}|{text}")),
    "ljspeech 3": ("metadata.csv", lines("{id}|{text}|{text}")),
    "piper 3": ("metadata.csv", lines("{id}|anna|{text}")),
    "csv": ("list.csv", "file,text\n" + lines('{id}.wav,"{doubled}"')),
    "semicolons": ("list.csv", "file;text\n" + lines('{id};"{doubled}"')),
    "tsv": ("list.tsv", lines("{id}\t{text}")),
}
FORMS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 be without a mark": lambda text: text.encode("utf-16-be"),
    "windows code page": lambda text: text.replace("'", "’").encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "blanks and comments": lambda text: ("# by me\n\n" + text.replace("\n", "\n \n; a09 again\n")).encode(),
    "title": lambda text: f"Prompts for March\n{text}".encode(),
    "curly apostrophes": lambda text: text.replace("'", "’").encode(),
    "zero width": lambda text: (
        text.replace("a0", "a\u200b0").replace("Rain", "Ra\u200di\u00adn\ufeff").encode()
    ),
    "nfd": lambda text: unicodedata.normalize("NFD", text).encode(),
    "saved twice": lambda text: text.encode().decode("cp1252").encode(),
    "ids in capitals": lambda text: text.replace("a0", "A0").encode(),
}
OTHER_LISTS = {
    "festvox unescaped": (FESTVOX, lines('({id} "{text}") ; read')),
    "festvox remarks": (FESTVOX, lines('( {id} "{escaped}" ) read twice')),
    "festvox wrapped": (FESTVOX, lines('( {id} "{escaped}" )').replace("fell ", "fell\n")),
    "festvox unclosed": (FESTVOX, lines('( {id} "{escaped}" )').replace('think."', "think.")),
    "festvox endings": (FESTVOX, lines('( wavs\\{id}.wav "{escaped}" )')),
    "windows paths": ("metadata.csv", lines("C:\\My Voice\\wavs\\{ID}.WAV|{text}")),
    "other ending": ("metadata.csv", lines("./wavs/{id}.mp3|{text}")),
    "pipe header": ("metadata.csv", "id|text\n" + lines("{id}|{text}")),
    "unknown header": ("metadata.csv", "Datei|Satz\n" + lines("{id}|{text}")),
    "speaker number": ("metadata.csv", lines("{id}|0|{text}")),
    "speaker last": ("metadata.csv", lines("{id}|{text}|Anna Lee")),
    "spelt out": ("metadata.csv", lines("{id}|{text}|{text}").replace("all day.|", "24 h.|")),
    "third left empty": ("metadata.csv", lines("{id}|{text}|")),
    "third sometimes": ("metadata.csv", lines("{id}|{text}").replace("day.", "day.|Rain fell all day.")),
    "quoted pipes": ("metadata.csv", lines('"{id}"|"{doubled}"')),
    "escaped quotes": ("metadata.csv", lines('{id},"{escaped}"')),
    "bare commas": ("metadata.csv", lines("{id},{text}")),
    "spaced commas": ("metadata.csv", lines("{id}, {text}")),
    "spaced columns": ("metadata.csv", "file, text, seconds\n" + lines("{id}, {text}, 1.5")),
    "spaced and quoted": ("metadata.csv", lines('{id}, "{doubled}", 1.5')),
    "spaced below a header": ("metadata.csv", "file,text,seconds\n" + lines('{id}, "{doubled}", 1.5')),
    "stray zero byte": ("metadata.csv", lines("{id}|{text}").replace("day.", "day.\0")),
    "spaced unless quoted": ("metadata.csv", "file, text, seconds\n" + lines('{id},"{doubled}", 1.5')),
    "bare semicolons": ("metadata.csv", lines("{id};{text}")),
    "commas before notes": ("list.csv", "file,text,notes\n" + lines("{id},{text}")),
    "text first": ("list.csv", "Sentence,Seconds,Path\n" + lines('"{doubled}",1.5,{id}')),
    "excel": ("list.csv", "sep=;\nMarch;;\n;File;Text\n" + lines(';{id};"{doubled}";') + ";;\n"),
    "line break in cell": ("list.csv", lines('{id},"{doubled}"').replace("fell ", "fell\n")),
    "common voice": (
        "validated.tsv",
        "client_id\tpath\tsentence\tup_votes\n" + lines("f00\t{id}.mp3\t{text}\t2"),
    ),
    "spaces": ("text.txt", lines("{id} {text}")),
    "xlsx": (
        "list.xlsx",
        workbook([["March"], [], ["No.", "File", "Text"], *([1, *row] for row in TEXTS.items())]),
    ),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("layout", LISTS)
def test_an_ordinary_file_reads_like_a_clean_one(tmp_path, layout, form):
    name, text = LISTS[layout]
    manifest = read(tmp_path, {**AUDIO, name: FORMS[form](text)})
    assert (texts_of(manifest), manifest.excluded) == (TEXTS, ())
    assert [take.audio for take in manifest.takes] == [tmp_path / name for name in AUDIO]


@pytest.mark.parametrize("kind", OTHER_LISTS)
def test_each_kind_of_list_gives_the_same_takes(tmp_path, kind):
    manifest = read(tmp_path, AUDIO | dict([OTHER_LISTS[kind]]))
    assert (texts_of(manifest), manifest.excluded) == (TEXTS, ())


@pytest.mark.parametrize(
    "form", ["{id}|{text}", "{id}|{text}|{text}", "{id}|anna|{text}", "{id},{text}", "{id}\t{text}"]
)
@pytest.mark.parametrize(
    "odd", ['"Stop it now', 'Stop it now"', "Either this | or that", '"Go," he said, "now."', '"Go", he said']
)
def test_stray_quotes_and_pipes_stay_in_their_own_text(tmp_path, form, odd):
    texts = TEXTS | {"a01": odd}
    assert texts_of(read(tmp_path, {**AUDIO, "metadata.csv": lines(form, texts)})) == texts


@pytest.mark.parametrize("ending", [".txt", ".lab", ".TXT"])
def test_texts_beside_their_audio_are_found_at_any_depth(tmp_path, ending):
    folders = dict(zip(TEXTS, ["", "day one/", "দিন/二/"], strict=True))
    files = {f"{folders[id]}{id}.WAV": None for id in TEXTS} | {"README.txt": "Hello", "._a01.wav": b"litter"}
    files |= {f"{folders[id]}{id}{ending}": f"{text}\r\n".encode("utf-16") for id, text in TEXTS.items()}
    manifest = read(tmp_path, files)
    assert (texts_of(manifest), manifest.excluded) == (TEXTS, ())


def test_namesakes_in_two_folders_keep_their_own_texts(tmp_path):
    files = {
        "x/1.wav": None,
        "x/1.txt": "One",
        "y/1.wav": None,
        "y/1.txt": "Two",
        "y/2.txt": "Lost",
        "y/3.wav": None,
    }
    manifest = read(tmp_path, files)
    assert texts_of(manifest) == {"x_1": "One", "y_1": "Two"}
    assert "no audio" in reasons_of(manifest)["2"] and "no text" in reasons_of(manifest)["3"]


def test_a_text_is_not_lent_to_a_namesake_in_another_folder(tmp_path):
    manifest = read(tmp_path, {"x/1.wav": None, "y/1.txt": "Not mine", "y/2.wav": None, "y/2.txt": "Two"})
    assert texts_of(manifest) == {"2": "Two"}


def test_a_file_name_matches_in_either_unicode_form(tmp_path):
    files = {unicodedata.normalize("NFD", "çay 1.wav"): None, "metadata.csv": "Çay 1|Tea\n"}
    assert texts_of(read(tmp_path, files)) == {"çay 1": "Tea"}


def test_joiners_stay_where_they_shape_letters(tmp_path):
    assert texts_of(read(tmp_path, {"a1.wav": None, "a1.txt": "র\u200d্যাব"})) == {"a1": "র\u200d্যাব"}


def test_ids_whose_zeros_a_spreadsheet_dropped_still_match(tmp_path):
    files = {"001.wav": None, "002.wav": None, "s.xlsx": workbook([[1, "One two"], [2, date(2020, 5, 1)]])}
    manifest = read(tmp_path, files)
    assert texts_of(manifest) == {"001": "One two"} and "for a date" in reasons_of(manifest)["002"]


def test_a_corpus_split_over_sheets_is_read_whole(tmp_path):
    first, *rest = lines("{id}|{text}").splitlines(keepends=True)
    files = {"train.csv": "".join(rest), "test.csv": first, "lengths.csv": lines("{id},1.5")}
    assert texts_of(read(tmp_path, AUDIO | files)) == TEXTS


def test_every_bad_line_is_reported_with_its_place(tmp_path):
    listed = "a00|Lost\na01|One\na01|Other\na02|\na04|Same\na04|Same\na05|Twice\n"
    manifest = read(
        tmp_path, AUDIO | dict.fromkeys(["a04.wav", "a05.wav", "a05.mp3"]) | {"metadata.csv": listed}
    )
    reasons = reasons_of(manifest)
    assert texts_of(manifest) == {"a04": "Same"} and "metadata.csv:6: duplicate" in manifest.notes[0]
    assert reasons["a00"].startswith("metadata.csv:1: no audio for 'a00'")
    assert reasons["a01"].startswith("metadata.csv:2: duplicate id: metadata.csv:3")
    assert reasons["a02"].startswith("metadata.csv:4: no text")
    assert reasons["a03"].startswith("wavs/a03.wav: no text")
    assert "could be a05.mp3 and a05.wav" in reasons["a05"]


def test_two_columns_of_different_text_are_not_guessed_between(tmp_path):
    files = {**AUDIO, "metadata.csv": lines("{id}|{text}|note on {id} here")}
    with pytest.raises(VoicewrightError, match=r"metadata.csv:1: .* columns 2 and 3.*text_column"):
        read(tmp_path, files)
    assert texts_of(read(tmp_path, files, text_column=2)) == TEXTS


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("file,seconds\n" + lines("{id},1.5"), "2: no column holds text"),
        (lines("x{id}|{text}"), "1: .* names none"),
    ],
)
def test_a_sheet_without_texts_or_names_is_refused(tmp_path, sheet, cause):
    with pytest.raises(VoicewrightError, match=f"metadata.csv:{cause}"):
        read(tmp_path, {**AUDIO, "metadata.csv": sheet})


def test_several_speakers_are_pointed_out(tmp_path):
    manifest = read(tmp_path, {**AUDIO, "metadata.csv": lines("{id}|anna|{text}").replace("anna", "ben", 1)})
    assert texts_of(manifest) == TEXTS and "2 speakers (anna, ben)" in manifest.notes[0]


@pytest.mark.parametrize(
    ("lang", "page", "text"),
    [("tr", "cp1254", "Işık doğdu"), ("cs", "cp1250", "Řeč těší"), ("ru", "cp1251", "Привет")],
)
def test_the_language_or_a_setting_settles_the_code_page(tmp_path, lang, page, text):
    files = {"a1.wav": None, "metadata.csv": f"# first\na1|{text}\n".encode(page)}
    assert texts_of(read(tmp_path, files, lang)) == {"a1": text}
    assert texts_of(read(tmp_path, files, "und", encoding=page)) == {"a1": text}
    for other in ("en", "und"):
        with pytest.raises(VoicewrightError, match=r"metadata\.csv:2: not UTF-8.*encoding"):
            read(tmp_path, files, other)


def test_a_file_of_mixed_encodings_names_the_odd_line(tmp_path):
    with pytest.raises(VoicewrightError, match=r"metadata\.csv:2: this line is not UTF-8"):
        read(tmp_path, {**AUDIO, "metadata.csv": "a01|café\n".encode() + "a02|café\n".encode("cp1252")})


def test_no_id_or_listed_path_leads_out_of_a_folder(tmp_path):
    write_files(tmp_path, {"x.wav": None})
    listed = f"a01|Fine\n../x|Outside\n{tmp_path}/x.wav|Outside\n..|Up\n"
    odd = dict.fromkeys(("..\\..\\y.wav", "z" * 240 + ".wav", "a\x1bb.wav"))
    manifest = read(tmp_path / "corpus", {"a01.wav": None, "metadata.csv": listed, **odd})
    assert texts_of(manifest) == {"a01": "Fine"}
    for id in reasons_of(manifest):
        assert id.isprintable() and not {"/", "\\"} & set(id) and id[0] != "." and len(id) <= 200


def test_links_pipes_and_earlier_builds_do_not_disturb_reading(tmp_path):
    files = {**AUDIO, "metadata.csv": lines("{id}|{text}"), "out/voice.vw": b"", "out/report/a01.wav": None}
    write_files(tmp_path, files)
    (tmp_path / "wavs/loop").symlink_to(tmp_path)
    os.mkfifo(tmp_path / "COPYING")
    manifest = read_corpus(tmp_path)
    assert (texts_of(manifest), manifest.excluded) == (TEXTS, ())


def test_the_settings_exclude_takes_and_a_misspelt_id_is_noted(tmp_path):
    manifest = read(tmp_path, {**AUDIO, "metadata.csv": lines("{id}|{text}")}, exclude=("A02", "a9"))
    assert list(texts_of(manifest)) == ["a01", "a03"] and "'a9'" in manifest.notes[0]


@pytest.mark.parametrize(
    ("module", "limit"), [(encodings, "MAX_TEXT_FILE"), (reading, "MAX_TAKES"), (folder, "MAX_FILES")]
)
def test_a_corpus_past_a_limit_is_refused(tmp_path, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(VoicewrightError, match="limit"):
        read(tmp_path, {**AUDIO, "metadata.csv": lines("{id}|{text}")})


def test_an_endless_text_costs_only_its_take(tmp_path):
    manifest = read(tmp_path, {**AUDIO, "metadata.csv": lines("{id}|{text}", TEXTS | {"a01": "la " * 9000})})
    assert "limit of 10,000 characters" in reasons_of(manifest)["a01"]


def test_a_workbook_that_expands_hugely_is_not_opened(tmp_path):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(65 << 20))
    with pytest.raises(VoicewrightError, match="expands to more than the limit"):
        read(tmp_path, {**AUDIO, "metadata.xlsx": file.getvalue()})


@pytest.mark.parametrize(("files", "cause"), [({}, "no recordings"), (AUDIO, "3 recordings but no text")])
def test_a_folder_that_is_no_corpus_says_what_one_holds(tmp_path, files, cause):
    with pytest.raises(VoicewrightError, match=f"{cause}.*metadata.csv"):
        read(tmp_path, files)


def test_carrier_words_come_with_their_phones_and_targets(tmp_path):
    prompts = '(d1 "# t a: # b a #" ("a:-#" "#-b"))\n(d2 "# t a #"\n'
    manifest = read(tmp_path, {"wav/d1.wav": None, "wav/d2.wav": None, "etc/xdiph.list": prompts})
    (take,) = manifest.takes
    assert take.phones == ("pau", "t", "a:", "pau", "b", "a", "pau")
    assert take.targets == (("a:", "pau"), ("pau", "b"))
    assert manifest.carriers and phone_names(manifest) == ("a", "a:", "b", "t")
    assert reasons_of(manifest)["d2"].startswith("etc/xdiph.list:2: ")


def test_a_diphone_index_is_gathered_by_recording(tmp_path):
    index = "EST_File index\nEST_Header_End\n"
    index += "b-a d1 0.3 0.4 0.5\na-b d1 0.1 0.2 0.3\na-c &a-b 0 0 0\nb-b d2 3 2 1\n"
    manifest = read(tmp_path, {"wav/d1.wav": None, "wav/d2.wav": None, "dic/x.est": index})
    assert manifest.takes[0].diphones == (
        IndexedDiphone("a", "b", 0.1, 0.2, 0.3),
        IndexedDiphone("b", "a", 0.3, 0.4, 0.5),
    )
    assert manifest.carriers and list(reasons_of(manifest)) == ["d2"]


def test_a_cluster_within_a_syllable_is_the_target_rather_than_the_plain_pair(tmp_path):
    index = "EST_File index\nEST_Header_End\nk-l d1 1 2 3\nk_-_l d2 1 2 3\n"
    manifest = read(tmp_path, {"wav/d1.wav": None, "wav/d2.wav": None, "dic/x.est": index})
    assert [take.targets for take in manifest.takes] == [(), (("k_", "_l"),)]


def test_a_sheet_may_mix_carrier_words_and_sentences(tmp_path):
    sheet = (
        "id\ttext\tphones\ttargets\tgroup\na01\ttaka\tpau t a k a pau\ta-k k-a\t1\na02\tHello.\th e\t\t1\n"
    )
    manifest = read(tmp_path, {**AUDIO, "prompts.tsv": sheet})
    assert [(take.text, len(take.phones), len(take.targets)) for take in manifest.takes] == [
        ("taka", 6, 2),
        ("Hello.", 0, 0),
    ]
    assert not manifest.carriers


def test_units_are_known_by_their_names(tmp_path):
    manifest = read(tmp_path, dict.fromkeys(["units/k-aa.wav", "units/b.wav", "initials/B.wav"]))
    assert texts_of(manifest) == {"initials_B": "B", "units_b": "b", "units_k-aa": "k-aa"}
    assert manifest.carriers and manifest.takes[2].phones == ("pau", "k", "aa", "pau")


@pytest.mark.parametrize(("sentences", "carriers"), [(0, True), (2, True), (5, False)])
def test_carrier_words_added_to_sentences_do_not_make_them_carriers(tmp_path, sentences, carriers):
    rows = {f"sentence_{n}": "Good day to you.\tpau g uh d pau\t" for n in range(sentences)}
    rows |= {f"diphone_{n}": "bah\tpau b aa pau\tb-aa" for n in range(20)}
    sheet = "id\ttext\tphones\ttargets\n" + "".join(f"{id}\t{row}\n" for id, row in rows.items())
    manifest = read(tmp_path, {"prompts.tsv": sheet} | {f"wav/{id}.wav": None for id in rows})
    assert (len(manifest.takes), manifest.carriers) == (len(rows), carriers)


@pytest.mark.parametrize(
    ("name", "script", "ids"),
    [
        (FESTVOX, LISTS["festvox"][1], list(TEXTS)),
        ("metadata.csv", LISTS["ljspeech 3"][1], list(TEXTS)),
        ("script.csv", LISTS["csv"][1], list(TEXTS)),
        ("script.txt", lines("{id} {text}"), list(TEXTS)),
        ("script.xlsx", workbook([["ID", "Text"], *TEXTS.items()]), list(TEXTS)),
        ("script.txt", lines("{id}. {text}").replace("a0", ""), ["1", "2", "3"]),
        ("script.txt", lines("{text}"), ["script_0001", "script_0002", "script_0003"]),
        ("day.txt", lines("{text}"), ["day_0001", "day_0002", "day_0003"]),
    ],
    ids=["festvox", "metadata", "csv", "spaces", "xlsx", "numbered", "bare", "namesake"],
)
def test_a_list_beside_one_long_recording_is_its_script(tmp_path, name, script, ids):
    manifest = read(tmp_path, {"day.wav": wav_file(np.zeros(80000), 8000), name: script})
    (session,) = manifest.sessions
    assert {prompt.id: prompt.text for prompt in session.prompts} == dict(
        zip(ids, TEXTS.values(), strict=True)
    )
    assert (manifest.takes, manifest.excluded) == ((), ())


@pytest.mark.parametrize(
    ("name", "count"), [("arctic_slt", 1132), ("czech_carriers", 762), ("kal_diphone", 1349)]
)
def test_real_corpora_are_read_whole_with_their_credit(name, count):
    manifest = read_corpus(real_data(name))
    assert (len(manifest.takes), manifest.excluded) == (count, ()) and manifest.credit


PIECES = st.sampled_from(
    [*'|,;\t\n\n"()\\# -:&', "a01", "a02", "text", "file", "0.5", "é", "\0", "Two words", "EST_Header_End\n"]
)


SOUND_LINES = {
    FESTVOX: b'( a01 "Two words" )\n',
    "metadata.csv": b"a01|Two words\n",
    "x.txt": b"a01\tTwo words\n",
    "etc/x.list": b'( a02 "pau t aa pau" ("t-aa") )\n',
    "dic/x.est": b"EST_Header_End\nt-aa a01 0.01 0.02 0.03\n",
    "core-sounds-en.txt": b"a01: Two words\n",
}
"""What each kind of list must not refuse."""


@pytest.mark.parametrize(
    "name", [FESTVOX, "metadata.csv", "x.txt", "x.xlsx", "etc/x.list", "dic/x.est", "core-sounds-en.txt"]
)
@example(noise=None)
@given(
    noise=st.lists(PIECES, max_size=40).map(lambda pieces: "".join(pieces).encode()) | st.binary(max_size=60)
)
def test_any_bytes_give_takes_or_a_message(tmp_path_factory, name, noise):
    noise = SOUND_LINES.get(name, b"") if noise is None else noise
    start = {"dic/x.est": b"EST_File index\n", "etc/x.list": b'(a01 "a" ())\n'}.get(name, b"")
    root = tmp_path_factory.getbasetemp() / f"fuzz-{name.replace('/', '-')}"
    try:
        manifest = read(root, {**AUDIO, name: start + noise})
    except VoicewrightError as error:
        assert noise != SOUND_LINES.get(name)
        assert name in str(error) or str(root) in str(error)
    else:
        assert TEXTS.keys() <= {id.removeprefix("wavs_") for id in texts_of(manifest) | reasons_of(manifest)}


@given(st.lists(st.text("ab ,;|\"'", max_size=12), min_size=3, max_size=3), st.sampled_from(",;\t|"))
def test_what_the_csv_module_writes_is_read_back(tmp_path_factory, middles, delimiter):
    texts, file = (
        {id: f"x{' '.join(middle.split())}y" for id, middle in zip(TEXTS, middles, strict=True)},
        io.StringIO(),
    )
    csv.writer(file, delimiter=delimiter).writerows([("file", "text"), *texts.items()])
    root = tmp_path_factory.getbasetemp() / "round-trip"
    assert texts_of(read(root, {**AUDIO, "metadata.csv": file.getvalue()})) == texts
