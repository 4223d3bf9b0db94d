import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicewright.configs.errors import VoicewrightError
from voicewright.runtime.formats.markup.emphasis import read_emphasis
from voicewright.runtime.formats.markup.passages import MAX_PASSAGE, MAX_TEXT, in_pieces, passages

PARTS = st.sampled_from(["word ", "Dr. ", "\n", "\n\n", "x" * 3000, "A longer sentence. " * 150])


@given(st.lists(PARTS, max_size=12), st.integers(50, 5000))
def test_passages_are_short_lose_nothing_and_ignore_how_the_text_arrived(parts, size):
    text = "".join(parts)
    whole = list(passages(in_pieces(text)))
    assert "".join(whole) == text
    assert max(map(len, whole)) <= MAX_PASSAGE
    chopped = passages(in_pieces(text[i : i + size] for i in range(0, len(text), size)))
    if len(text) < MAX_PASSAGE or "\n" not in text:
        assert [p.split() for p in chopped if p.strip()] == [p.split() for p in whole if p.strip()]


def test_a_long_paragraph_is_cut_after_a_sentence_and_not_an_abbreviation():
    first, *_ = passages(in_pieces("We met Dr. Jones on Saturday. " * 200))
    assert first.endswith("Saturday. ")


def test_text_past_the_limit_is_refused_before_any_is_read():
    with pytest.raises(VoicewrightError, match="limit of 10,000,000 characters"):
        next(in_pieces("a" * (MAX_TEXT + 1)))


@pytest.mark.parametrize(
    ("text", "emphasised"),
    [
        ("I *never* said **that**.", [("never", 1), ("that", 1.5)]),
        ('"*Not at all*," he said', [("Not at all", 1)]),
        ("*আমি* যাব", [("আমি", 1)]),
        ("2 * 3 * 4 and 2*3*4", []),
        ("* a list\n* of things", []),
        ("a lone *star", []),
    ],
)
def test_stars_around_words_emphasise_them(text, emphasised):
    spans = read_emphasis(text)
    assert [(span.text, span.style.emphasis) for span in spans if span.style.emphasis] == emphasised
    assert "".join(span.text for span in spans) == (text.replace("*", "") if emphasised else text)
