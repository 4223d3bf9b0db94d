"""A digit, sign, point, operator, unit or currency is spoken or warned of, never dropped or changed."""

import re
import warnings
from functools import cache
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from support.languages import language
from voicewright.configs.errors import VoicewrightWarning
from voicewright.runtime.text.spans import Span
from voicewright.runtime.voicefile.reader import VoiceFile

FIRST_RELEASE = Path(__file__).parents[2] / "compatibility/made/0.1.0/voice.vw"
PACKS = ["en", "tr", "hi", "bn", "pa"]
OPERATORS = [*"+-−*×÷/^=<>≠≤≈~±", "!=", ">=", "**"]
CURRENCIES = [*"$€£¥₹₺₩₡"]
UNITS = [
    "%",
    "‰",
    "°",
    "°C",
    "°F",
    "kg",
    "g",
    "mg",
    "µg",
    "m",
    "m²",
    "m³",
    "km/h",
    "m/s",
    "MB",
    "Mb",
    "mW",
    "MW",
]
FRAMES = [
    "{}",
    "ka {} ki",
    "({})",
    '"{}"',
    "ka:{}",
    "ka, {}.",
    "[{}]",
    "ka = {}",
    "**{}**",
    "- {}",
    "| ka | {} |",
]


@cache
def reader(code):
    return VoiceFile(FIRST_RELEASE).language if code == "0.1.0" else language(code)


def heard(code, text):
    """The words, and the warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        return reader(code).normalize(text), [str(warning.message) for warning in caught]


def decimal_sign(code):
    return reader(code).to_section().meta["pack"]["writing"]["decimal"]


@st.composite
def amounts(draw, code):
    """The parts of an amount, each with something else that might stand in its place."""
    whole = st.integers(0, 999).map(str)
    digits, other = draw(st.lists(whole, min_size=2, max_size=2, unique=True))
    parts = [(draw(st.sampled_from("-–−")), "")] * draw(st.booleans())
    if priced := draw(st.booleans()):
        parts.append(tuple(draw(st.permutations([*CURRENCIES, ""]))[:2]))
    point = (decimal_sign(code), "")
    shapes = [[(digits, other)], [point, (digits, other)], [("7", "8"), point, (digits, other + "1")]]
    parts += draw(st.sampled_from([*shapes, [("2", "3"), ("⅔", "⅝")], [("6", "9"), ("⁴", "⁵")]]))
    if not priced:
        parts += [(draw(st.sampled_from(["", " "])),) * 2, tuple(draw(st.permutations([*UNITS, ""]))[:2])]
    return parts


@pytest.mark.parametrize("code", [*PACKS, "0.1.0"])
@given(data=st.data(), frame=st.sampled_from(FRAMES))
def test_no_part_of_an_amount_can_change_unheard(code, data, frame):
    parts = data.draw(amounts(code))
    written = [part for part, _ in parts]
    words, warned = heard(code, frame.format("".join(written)))
    for place, (part, other) in enumerate(parts):
        changed = "".join([*written[:place], other, *written[place + 1 :]])
        if other != part and not warned:
            assert heard(code, frame.format(changed)) != (words, []), changed


@pytest.mark.parametrize("code", [*PACKS, "0.1.0"])
@given(data=st.data(), operator=st.sampled_from(OPERATORS), space=st.sampled_from(["", " "]))
def test_an_operator_between_any_two_amounts_is_heard(code, data, operator, space):
    left, right = ("".join(part for part, _ in data.draw(amounts(code))).strip() for _ in range(2))
    assume(
        operator != "-" or re.findall(r"\d+", left) != re.findall(r"\d+", right)
    )  # 5-5 may be "five each".
    words, warned = heard(code, f"ka {left}{space}{operator}{space}{right}")
    assert warned or words != heard(code, f"ka {left} ; {right}")[0]


@pytest.mark.parametrize("code", PACKS)
@given(text=st.text(st.sampled_from([*"0123456789" * 2, *" .,:/-–'\"^*x²⁵½⅔e$%°hms|()"]), max_size=16))
def test_no_digit_is_left_unread(code, text):
    words, warned = heard(code, text)
    assert not any(map(str.isnumeric, words))
    assert not any("no rules for numbers" in message for message in warned)
    assert words or not any(map(str.isnumeric, text))


@pytest.mark.parametrize("code", PACKS)
def test_the_packs_have_words_for_the_signs_of_ordinary_text(code):
    signs = " ; ".join(f"8 {operator} 2" for operator in OPERATORS)
    assert (
        heard(code, f"{signs} ; 9:4 ; 7-1 ; a_b-c@d.org/e?f=1 ; {' '.join(f'5 {u}' for u in UNITS)}")[1] == []
    )


@pytest.mark.parametrize(
    ("text", "named"), [("3^4", "circumflex"), ("3-4", "hyphen"), ("3 ≠ 4", "not equal"), ('4"', "prime")]
)
def test_a_voice_that_lacks_a_sign_s_name_warns(text, named):
    with pytest.warns(VoicewrightWarning, match=named):
        reader("0.1.0").normalize(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a well-known 5-year plan - or not", "a well known five year plan or not"),
        ("COVID-19, 10- and 20-year bonds", "covid nineteen ten and twenty year bonds"),
        ("She said \"take 5\" and 'chapter 6'.", "she said take five and chapter six"),
        ("In 2020 - 5 people; item 1 - $5", "in twenty twenty five people item one five dollars"),
        ("We won 3! 2... 1... go", "we won three two one go"),
    ],
)
def test_punctuation_beside_a_number_stays_silent(text, said):
    assert heard("en", text) == (said, [])


@pytest.mark.parametrize(
    ("span", "said"),
    [
        (Span("-1.05", say_as="digits"), "minus one point zero five"),
        (Span("-.5", say_as="cardinal"), "minus point five"),
        (Span("a-1.b", say_as="characters"), "a dash one dot b"),
    ],
)
def test_say_as_drops_no_sign(span, said):
    assert language("en").normalize([span]) == said
