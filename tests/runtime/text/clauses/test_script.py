import warnings
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.languages import packless, said
from voicewright.configs.errors import VoicewrightWarning

SAMPLES = {"de": "zwölf Äpfel", "fr": "bonjour", "ru": "съешь ещё булок", "es": "año", "vi": "ba"}
DIGITS = " ".join(map(str, [*range(21), *range(30, 101, 10), 1000, 10**6]))


@cache
def language(code):
    return packless(code, SAMPLES[code], DIGITS, "-5 € $ % + = 1,5")


def reading(code, text):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return said(language(code).words(text)), [str(each.message) for each in caught]


@pytest.mark.parametrize(
    ("code", "word"), [("de", "minus"), ("fr", "moins"), ("ru", "минус"), ("es", "menos")]
)
@pytest.mark.parametrize("text", ["-5", "–5", "−0,5", "(-5)", "x:-5"])
def test_a_minus_is_spoken(code, word, text):
    assert word in language(code).normalize(text).split()


def test_a_minus_is_left_to_espeak_where_it_says_one():
    assert reading("vi", "-5") == (reading("vi", "trừ 5")[0], [])


@pytest.mark.parametrize(("text", "same"), [("10 000", "10000"), ("1\u202f250,5", "1250,5"), ("**2**", "2")])
def test_spaced_thousands_are_one_number_and_decoration_is_silent(text, same):
    assert reading("ru", text) == (reading("ru", same)[0], [])


def test_an_operator_between_letters_is_not_passed_over():
    assert "'<'" in reading("de", "x < y")[1][0]


def test_markdown_items_end_their_clauses():
    words = language("fr").words("# Les\n- amis\n- **bons** jours")
    assert " ".join(word.text + word.punctuation for word in words) == "les. amis. bons jours"


@pytest.mark.parametrize("number", ["3.5", "3.141"])
def test_a_decimal_point_that_espeak_drops_is_warned_about(number):
    with pytest.warns(VoicewrightWarning, match="full stop"):
        packless("ko", number).words(number)


def test_a_minus_is_found_in_a_script_without_spaces():
    assert packless("cmn", "是-5度").normalize("是-5度") == "是 负 5 度"


@pytest.mark.parametrize("text", ["5%-9%", "$5-$9", "5€-9€"])
def test_the_dash_of_a_range_is_no_minus_and_is_not_passed_over(text):
    phones, messages = reading("es", text)
    assert "menos" not in phones and "'-'" in messages[0]


def test_two_numbers_never_become_thousands():
    assert "taʊzənt" not in reading("de", "120–180 und 120^180")[0]


def test_a_power_is_not_said_as_a_plain_digit():
    assert reading("de", "3²") == (
        "dɾaɪ",
        ["Cannot read '²' (superscript two), so it is left out. Write it as a word."],
    )


def test_a_very_long_number_is_said_digit_by_digit():
    assert reading("de", "12" * 20) == (" ".join(["aɪns tsvaɪ"] * 20), [])


@settings(max_examples=200)
@given(
    st.sampled_from(sorted(SAMPLES)),
    st.integers(1, 9999),
    st.sampled_from("+×÷=<>^*/%‰°€$£₽₿±≤~§–:"),
    st.sampled_from(["{n}{sign}7", "{n} {sign} 7", "a ({n}{sign}7) a"]),
)
def test_a_sign_between_numbers_is_spoken_or_warned_about(code, n, sign, form):
    phones, messages = reading(code, form.format(n=n, sign=sign))
    without, _ = reading(code, form.format(n=n, sign=" ; "))
    assert len(phones.split()) > len(without.split()) or repr(sign) in messages[0]


@given(st.sampled_from(sorted(SAMPLES)), st.text("0123456789", min_size=1, max_size=30), st.data())
def test_every_digit_is_heard(code, digits, data):
    place = data.draw(st.integers(0, len(digits) - 1))
    other = digits[:place] + ("7" if digits[place] == "4" else "4") + digits[place + 1 :]
    assert reading(code, digits)[0] != reading(code, other)[0]


@settings(max_examples=200)
@given(st.sampled_from(sorted(SAMPLES)), st.text() | st.text("aя1 .,:-'(²\u0301東\ufffc\n"))
def test_any_text_gives_only_the_voices_phones(code, text):
    with warnings.catch_warnings(action="ignore"):
        words = language(code).words(text)
    assert all(
        word.text and word.phones and set(word.phones) <= set(language(code).phoneset.names) for word in words
    )
