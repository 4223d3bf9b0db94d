import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.books import epub
from voicewright.configs.errors import VoicewrightError
from voicewright.corpora.books import epub as reading
from voicewright.corpora.books.prose import passages_of

LOCK = '<encryption><enc:CipherReference URI="O/{}"/></encryption>'


def read(folder, data):
    (folder / "b.epub").write_bytes(data)
    return passages_of(reading.epub_paragraphs(folder / "b.epub", "b.epub"))


def test_documents_come_in_reading_order_without_their_notes(tmp_path):
    first = (
        "<h1>Tides</h1>\n<p><span class='drop'>T</span>he caf&eacute;<a epub:type='noteref'>1</a>\nshut"
        "<sup><a href='#n'>2</a></sup>.<span class='pagenum'>[7]</span></p><!-- <p>Draft.</p> -->"
        "<aside epub:type='footnote'><aside>A</aside><p>note.</p></aside><style>p {}</style>"
    )
    fonts_locked = {"META-INF/encryption.xml": LOCK.format("font.otf")}
    passages = read(tmp_path, epub(first, "<nav>Contents</nav><p>Low<br/>water</p>", others=fonts_locked))
    assert [each.text for each in passages] == ["Tides", "The café shut.", "Low water"]
    assert passages[1].origin == "b.epub/O/t 0.html:2"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"Not a zip file.", "it is damaged"),
        (epub("<p>Rain.</p>")[:-30], "it is damaged"),
        (epub("<p>Rain.</p>", method=zipfile.ZIP_BZIP2), "it is damaged"),
        (epub("<p>Rain.</p>", others={"O/t 0.html": b"\x80\x81"}), "it is damaged"),
        (epub("<p>Rain.</p>", others={"O/t 0.html": None}), "lacks its 'O/t 0.html'"),
        (epub("<p>Rain.</p>", others={"META-INF/container.xml": None}), "lacks its 'META-INF"),
        (epub("<p>Rain.</p>", others={"META-INF/encryption.xml": LOCK.format("t%200.html")}), "DRM"),
        (epub(" " * 6000, " " * 6000), "expands to more than"),
    ],
    ids=["text", "cut off", "bzip2", "bytes", "no chapter", "no container", "locked", "too large"],
)
def test_a_damaged_book_is_refused_by_name(tmp_path, monkeypatch, data, cause):
    monkeypatch.setattr(reading, "MAX_TEXT_FILE", 10_000)
    with pytest.raises(VoicewrightError, match=f"^b.epub: .*{cause}"):
        read(tmp_path, data)


def test_nothing_outside_the_book_is_read(tmp_path):
    (tmp_path / "other.html").write_text("<p>Private.</p>", encoding="utf-8")
    entity = f'<!DOCTYPE x [<!ENTITY e SYSTEM "{tmp_path}/other.html">]><p>Rain &e;</p>'
    assert [each.text for each in read(tmp_path, epub(entity))] == ["Rain &e;"]
    package = '<item id="a" href="../../other.html"/><itemref idref="a"/>'
    with pytest.raises(VoicewrightError, match="lacks its"):
        read(tmp_path, epub(others={"O/p.opf": package}))


@given(st.lists(st.sampled_from(["<", ">", "</", "p", "sup", "nav", "<!--", " a='", "&#x", "Word. ", "\n"])))
def test_any_markup_leaves_the_next_document_whole(tmp_path_factory, parts):
    passages = read(tmp_path_factory.getbasetemp(), epub("".join(parts), "<p>The end.</p>"))
    assert passages[-1].text == "The end."
