import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.languages import language, toy_pack
from voicewright.configs.errors import VoicewrightWarning
from voicewright.configs.sections.text import TextSettings
from voicewright.runtime.text.language import Language
from voicewright.runtime.text.spans import Span
from voicewright.tasks.cache.languages import compile_language

HEADWORDS = [
    *("AT&T", "U.S.", "R2D2", "New York", "New York City", "C++", "C#", "Dr.", "km/h", "wi-fi", ".NET"),
    *("Yahoo!", "wa'òn:swahte'", "Mr", "kg", "XIV", "24/7", "3M", "Sat.", "in.", "1984", "3"),
]
SAID = ("zh", "oy")


def with_lexicon(folder, lang, text):
    (folder / "mine.tsv").write_text(text, encoding="utf-8")
    return compile_language(lang, TextSettings(lexicon=folder / "mine.tsv"))


@pytest.fixture(scope="module")
def english(tmp_path_factory):
    """As a voice file gives it back."""
    listed = "".join(f"{word}\tZH OY1\n" for word in HEADWORDS)
    return Language.from_section(with_lexicon(tmp_path_factory.mktemp("en"), "en", listed).to_section())


def marked(english, text):
    """The words, with * for an entry."""
    return " ".join(("*" if w.phones == SAID else w.text) + w.punctuation for w in english.words(text))


@pytest.mark.parametrize("word", HEADWORDS)
@pytest.mark.parametrize("case", [str, str.lower, str.upper])
def test_an_entry_is_found_in_any_case_and_place(english, word, case):
    word = case(word)
    assert [each.phones for each in english.words(word)] == [SAID]
    assert marked(english, f'We like "{word}", and {word} too.') == "we like *, and * too."


@pytest.mark.parametrize("word", ["AT&T", "U.S.", "R2D2", "New York", "C++", "wi-fi"])
def test_a_possessive_is_the_entry_and_its_ending(english, word):
    assert english.words(f"It is {word}’s turn")[2].phones == (*SAID, "z")


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("New York City and New\n  York.", "* and *."),
        ("Ask Dr. Smith or Mr. Jones.", "ask * smith or * jones."),
        ("We left the U.S. They stayed in the U.S.", "we left the *. they stayed in the *."),
        ("The U.S. Army is at 50km/h.", "the * army is at fifty *."),
        ("A New York-based firm (AT&T).", "a * based firm; *."),
    ],
)
def test_the_sentence_goes_on_around_an_entry(english, text, read):
    assert marked(english, text) == read


@pytest.mark.parametrize(
    "text",
    ["A New Yorker.", "The U.S.A. won.", "He sat.", "Come in.", "It is $3, or 3.5, or 13%.", "New, York"],
)
def test_what_only_resembles_an_entry_is_read_as_before(english, text):
    assert english.words(text) == language("en").words(text)


def test_an_entry_keeps_its_written_form_and_yields_to_markup(english):
    assert [word.written for word in english.words("In New York, yes")] == ["In", "New York,", "yes"]
    assert english.words([Span("AT&T", phones="m iy")])[0].phones == ("m", "iy")


@given(st.lists(st.sampled_from([*HEADWORDS, " ", " ", "'s", ".", "-", "cat", "7", "\n"]), max_size=12))
def test_an_entry_is_found_whatever_came_before(english, parts):
    with warnings.catch_warnings(action="ignore", category=VoicewrightWarning):
        assert english.words("".join(parts) + " and R2D2")[-1].phones == SAID


@pytest.mark.filterwarnings("ignore::voicewright.configs.errors.VoicewrightWarning")
@pytest.mark.parametrize("lang", ["tr", "fr", "moh"])
def test_entries_are_found_with_rules_with_espeak_and_with_letters(tmp_path, lang):
    found = with_lexicon(tmp_path, lang, "AT&T\tʃ a m\nwa'òn:swahte'\tm a ʃ\n")
    said = [[found.phoneset[name].ipa for name in w.phones] for w in found.words("at&t, Wa'òn:swahte'")]
    assert [(way[0], way[-1], len(way)) for way in said] == [("ʃ", "m", 3), ("m", "ʃ", 3)]


def test_a_packs_own_entries_are_found_too(tmp_path):
    toy = compile_language(toy_pack(tmp_path, {"lexicon.tsv": "a&k\tm i\n"}), TextSettings())
    assert [word.phones for word in toy.words("A&K")] == [("m", "i")]
