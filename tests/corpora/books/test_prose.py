import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.builds import SENTENCES
from voicewright.corpora.books.prose import is_running, passages_of, plain_paragraphs, without_boilerplate
from voicewright.corpora.books.texts import with_ids

PROSE = " ".join(SENTENCES)
VERSE = "The tide goes out,\nThe gulls come in\nTo walk about\nWhere fish have been.\n"
BARE_VERSE = "Low water\n\nThe tide goes out\nThe gulls come in\n\nThey walk about\nWhere fish have been\n"


def texts(text):
    return [passage.text for passage in passages_of(plain_paragraphs(text, "a.txt"))]


@pytest.mark.parametrize(
    "text",
    [
        PROSE,
        textwrap.fill(PROSE, 72),
        textwrap.fill(PROSE, 30),
        textwrap.fill(PROSE.upper(), 60),
        textwrap.fill("".join(c for c in PROSE.lower() if c.isalpha() or c == " "), 40),
        f"CHAPTER I\n{PROSE}\n{PROSE}",
        VERSE,
        BARE_VERSE,
    ],
    ids=["one line", "wrapped", "narrow", "capitals", "unpunctuated", "paragraphs", "verse", "bare verse"],
)
def test_prose_and_verse_are_running_text(text):
    assert is_running(text)


@pytest.mark.parametrize("form", ["{text}\n", "{text}\n\n", "a{n}|{text}\n", "{n}. {text}\n", "{bare}\n"])
def test_a_prompt_on_each_line_is_not(form):
    assert not is_running("".join(form.format(n=n, text=t, bare=t[:-1]) for n, t in enumerate(SENTENCES)))


@given(st.integers(12, 200))
def test_wrapping_changes_neither_the_sentences_nor_their_ids(width):
    found, plain = (
        with_ids(passages_of(plain_paragraphs(t, ""))) for t in (textwrap.fill(PROSE, width), PROSE)
    )
    assert [(each.id, each.text) for each in found] == list(
        zip((p.id for p in plain), SENTENCES, strict=True)
    )


def test_a_sentence_knows_the_line_that_it_begins_on():
    passages = passages_of(plain_paragraphs("Title\n\nOne runs\non. Two\nends.\nThree.", "a.txt"))
    assert [each.origin for each in passages] == ["a.txt:1", "a.txt:3", "a.txt:4", "a.txt:6"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("A rifle-\nshot from Red-\nEye.", ["A rifle-shot from Red-Eye."]),
        ("The har-\nbour, a win-\ndow, the harbour.", ["The harbour, a window, the harbour."]),
        ("It was _very_ late.[12] We left*.", ["It was very late.", "We left."]),
        ('"Stop!" he said. "Why?" Nobody knew.', ['"Stop!" he said.', '"Why?"', "Nobody knew."]),
        ("« Viens ! » Il part.", ["« Viens ! »", "Il part."]),
        ("সে এল। আমি গেলাম।", ["সে এল।", "আমি গেলাম।"]),
        ("* * *", []),
    ],
)
def test_marks_of_print_are_not_read(text, said):
    assert texts(text) == said


def test_project_gutenbergs_header_and_licence_are_dropped():
    mark = "*** {} OF THE PROJECT GUTENBERG EBOOK TIDES ***"
    text = without_boilerplate(
        f"Title: Tides\n{mark.format('START')}\nIt rained.\n{mark.format('END')}\nTerms."
    )
    assert [(p.origin, p.text) for p in passages_of(plain_paragraphs(text, "a"))] == [("a:3", "It rained.")]


@given(st.text('ab AB.,!-—"\n\n»é。', max_size=80))
def test_no_letter_is_lost_or_moved(text):
    is_running(text)
    assert [c for c in "".join(texts(text)) if c.isalpha()] == [c for c in text if c.isalpha()]
