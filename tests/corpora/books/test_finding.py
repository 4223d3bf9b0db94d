import textwrap

import pytest

from support.books import epub, silence
from support.builds import SENTENCES
from support.corpora import read, reasons_of, texts_of
from support.data import real_data
from voicewright.corpora import read_corpus

PROSE = " ".join(SENTENCES)
WRAPPED = textwrap.fill(PROSE)
LONG = silence(31)
CHAPTERS = {"01.flac": LONG, "02.flac": LONG, "03.flac": LONG}


def shape(manifest):
    return [([chapter.id for chapter in book.chapters], len(book.passages)) for book in manifest.books]


@pytest.mark.parametrize("name", ["book.txt", "day.txt"])
@pytest.mark.parametrize("text", [PROSE, WRAPPED], ids=["one line", "wrapped"])
def test_running_text_beside_a_recording_is_read_as_sentences(tmp_path, name, text):
    manifest = read(tmp_path, {"day.flac": silence(12), name: text})
    assert (manifest.layout, manifest.sessions) == ("audiobook", ())
    assert [take.text for take in manifest.listed] == list(SENTENCES)


@pytest.mark.parametrize(
    "files",
    [
        {"book.txt": WRAPPED},
        {"text/book.epub": epub(f"<p>{PROSE}</p>"), "README.txt": WRAPPED},
        {"book.txt": WRAPPED, "book.epub": epub(f"<p>{PROSE}</p>")},
        {"book.txt": WRAPPED, "contents.csv": "01.flac,The baker\n02.flac,The judge\n03.flac,The zoo\n"},
        {"one.txt": " ".join(SENTENCES[:12]), "two.txt": " ".join(SENTENCES[12:])},
    ],
    ids=["plain", "epub", "both", "contents", "two volumes"],
)
def test_one_text_serves_every_chapter(tmp_path, files):
    assert shape(read(tmp_path, CHAPTERS | files)) == [(["01", "02", "03"], len(SENTENCES))]


def test_chapters_with_their_own_text_mix_with_takes_and_strays(tmp_path):
    files = {"01.txt": WRAPPED, "02.txt": "\n".join(SENTENCES[:6]), "extra.wav": None, "extra.txt": "Rain."}
    manifest = read(tmp_path, CHAPTERS | files)
    assert shape(manifest) == [(["01"], 24), (["02"], 6)] and texts_of(manifest) == {"extra": "Rain."}
    assert reasons_of(manifest)["03"].startswith("03.flac: no text for this recording")


def test_a_setting_excludes_a_whole_chapter(tmp_path):
    manifest = read(tmp_path, CHAPTERS | {"book.txt": WRAPPED}, exclude=["02"])
    assert shape(manifest) == [(["01", "03"], 24)] and "corpus.exclude" in reasons_of(manifest)["02"]


def test_a_damaged_epub_is_the_reason_for_each_chapter(tmp_path):
    reasons = reasons_of(read(tmp_path, CHAPTERS | {"book.epub": b"PK"}))
    assert len(reasons) == 3 and all(each.startswith("book.epub: not an EPUB") for each in reasons.values())


@pytest.mark.parametrize(
    "files",
    [
        {"a.txt": textwrap.fill(PROSE[:150], 40), "b.txt": PROSE[:400], "c.txt": "Rain."},
        {
            "a.txt": "Rain.",
            "b.txt": "Sun.",
            "c.txt": "Fog.",
            "a.srt": "0:00.0 --> 0:01.0\nRain.",
            "x.txt": WRAPPED,
        },
        {"metadata.csv": "a|Rain.\nb|Sun.\nc|Fog.\n", "a.srt": "0:00.0 --> 0:01.0\nRain.", "x.txt": WRAPPED},
        {"list.txt": "a rain fell,\nb and sun shone,\nc and fog came\n"},
    ],
    ids=["paragraphs", "pairs", "sheet", "list like verse"],
)
def test_ordinary_takes_stay_takes(tmp_path, files):
    manifest = read(tmp_path, dict.fromkeys(["a.wav", "b.wav", "c.wav"]) | files)
    assert (manifest.books, list(texts_of(manifest))) == ((), ["a", "b", "c"])


def test_each_poem_of_a_real_audiobook_has_its_text():
    manifest = read_corpus(real_data("audiobook_fr"), lang="fr")
    assert (len(manifest.books), manifest.takes, manifest.excluded) == (20, (), ())
