from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.languages import language, spoken
from voicewright.configs.errors import VoicewrightError, VoicewrightWarning
from voicewright.runtime.linguistics.utterance import Style
from voicewright.runtime.text.spans import Span

LOUD = Style(volume=2)


def test_markup_changes_the_style_and_not_the_reading():
    words = language("en").words([Span("Dr. "), Span("Smith", LOUD), Span(", $"), Span("5", LOUD)])
    assert spoken(words) == spoken(language("en").words("Dr. Smith, $5"))
    assert [word.style == LOUD for word in words] == [False, True, False, False]


def test_written_forms_add_up_to_the_text():
    words = language("en").words('" Pay $5, or 3 km - now."')
    assert [word.written for word in words] == ['" Pay', "$5,", "", "or", "3 km -", "", 'now."']


def test_a_pause_follows_the_last_word_so_far():
    words = language("en").words([Span("Pay $5"), Span(" ", pause=0.5), Span("right now", pause=0.0)])
    assert [word.pause for word in words] == [None, None, 0.5, None, 0.0]


@pytest.mark.parametrize(
    ("span", "said"),
    [
        (Span("cat9", say_as="characters"), "c a t nine"),
        (Span("120", say_as="digits"), "one two zero"),
        (Span("1984", say_as="cardinal"), "one thousand nine hundred eighty four"),
        (Span("3", say_as="ordinal"), "third"),
        (Span("3/4/2021", say_as="date", format="dmy"), "april third twenty twenty one"),
        (Span("3/4", say_as="date", format="md"), "march fourth"),
        (Span("12 34", say_as="telephone"), "one two three four"),
    ],
)
def test_say_as_settles_how_text_is_read(span, said):
    assert " ".join(word.text for word in language("en").words([span])) == said


def said_date(text, order, code="en"):
    return " ".join(word.text for word in language(code).words([Span(text, say_as="date", format=order)]))


@pytest.mark.parametrize(
    ("text", "order", "said"),
    [
        ("20030201", "ymd", "february first two thousand three"),
        ("20030201", "yyyyMMdd", "february first two thousand three"),
        ("1/2/03", "dmy", "february first oh three"),
        ("1/2/03", "mdy", "january second oh three"),
        ("03.2.1", "ymd", "february first oh three"),
        ("311299", "dmy", "december thirty first ninety nine"),
        ("1-2-00", "DD-MM-YY", "february first zero zero"),
        ("14/10/1066", "dmy", "october fourteenth one thousand sixty six"),
        ("0102", "dm", "february first"),
        ("198402", "ym", "february nineteen eighty four"),
        ("2/03", "my", "february oh three"),
        ("02", "d", "second"),
        ("2nd", "d", "second"),
        ("02", "m", "february"),
        ("1984", "y", "nineteen eighty four"),
        ("on 1/2, then", "dm", "on february first then"),
        ("1 May 1984", "dmy", "the first of may nineteen eighty four"),
    ],
)
def test_a_date_obeys_its_format(text, order, said):
    assert said_date(text, order) == said


@pytest.mark.parametrize("code", ["en", "tr", "hi", "bn", "pa"])
@given(st.dates(), st.sampled_from([*permutations("dmy")]), st.sampled_from(["", "/", "-", ".", " "]))
def test_a_date_in_any_order_is_said_as_the_language_says_it(code, date, order, separator):
    parts = {"y": str(1900 + date.year % 200), "m": f"{date.month:02}", "d": f"{date.day:02}"}
    usual = " ".join(word.text for word in language(code).words("{y}-{m}-{d}".format(**parts)))
    assert said_date(separator.join(parts[key] for key in order), "".join(order), code) == usual


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("13/2/03", "mdy"),
        ("1/2", "dmy"),
        ("2003021", "ymd"),
        ("1/2/3", "dm"),
        ("1/2", "dx"),
        ("1/2/3", "dmd"),
    ],
)
def test_what_does_not_fit_its_date_format_is_read_as_usual(text, order):
    with pytest.warns(VoicewrightWarning, match="not a date in the format"):
        assert said_date(text, order) == said_date(text, "")


def test_an_unknown_say_as_is_read_as_usual():
    with pytest.warns(VoicewrightWarning, match="riddle"):
        assert [word.text for word in language("en").words([Span("2", say_as="riddle")])] == ["two"]


@pytest.mark.parametrize("phones", ["təˈmɑːtoʊ", "t ax m aa1 t ow", "T AH0 M AA1 T OW0"])
def test_given_phones_replace_the_text(phones):
    words = language("en").words([Span("a "), Span("tomato", phones=phones), Span("!")])
    assert (spoken(words), words[-1].punctuation) == ("ax | t ax . 'm aa . t ow", "!")


def test_phones_that_cannot_be_read_are_refused():
    with pytest.raises(VoicewrightError, match="'Q7'"):
        language("en").words([Span("x", phones="t Q7")])
