import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.languages import language


def announced(code, text):
    words = language(code).words(language(code).spans(text, caller=True))
    return " ".join(word.text + word.punctuation for word in words)


@pytest.mark.parametrize("case", [str, str.upper, str.lower])
@pytest.mark.parametrize(
    ("code", "text", "said"),
    [
        ("pa", "Ms. Kaur", "ਮਿਸ ਕੌਰ."),
        ("pa", "Dr.M.K.Jain", "ਡਾਕਟਰ ਐੱਮ ਕੇ ਜੈਨ."),
        ("pa", "Sh Ram", "ਸ਼੍ਰੀ ਰਾਮ."),
        ("pa", "AK Dhillon 12", "ਏ ਕੇ ਢਿੱਲੋਂ ਇੱਕ ਦੋ."),
        ("hi", "Smt. R Singh", "श्रीमती आर सिंह."),
        ("bn", "Md. K", "মোহাম্মদ কে."),
        ("tr", "Av. Ayşe Ak", "avukat ayşe ak."),
        ("en", "Prof A Lee Jr (work)", "professor a lee junior, work."),
        ("en", "Jan Sen", "jan sen."),
        ("en", "St John", "saint john."),
        ("en", "Al2@web.org", "al two at web dot org."),
    ],
)
def test_titles_initials_and_names_are_read_in_any_case(code, text, said, case):
    assert announced(code, case(text)) == said


@pytest.mark.parametrize(
    ("code", "text", "groups"),
    [
        ("pa", "+919876543210", "+91 987 654 3210"),
        ("pa", "01752000111", "0175 200 0111"),
        ("pa", "+911123456789", "+91 11 2345 6789"),
        ("pa", "98765-43210", "98765 43210"),
        ("tr", "05321234567", "0532 123 4567"),
        ("bn", "+8801711123456", "+880 171 112 3456"),
        ("en", "0014155550123", "001 415 555 0123"),
    ],
)
def test_a_number_pauses_after_its_codes(code, text, groups):
    said = announced(code, text).split(", ")
    assert [len(group.split()) for group in said] == [len(group) for group in groups.split()]


@pytest.mark.parametrize("code", ["en", "tr", "hi", "bn", "pa"])
@given(number=st.from_regex(r"[0-9]{1,15}([ .-][0-9]{1,9}){0,2}", fullmatch=True))
def test_a_number_is_said_digit_by_digit(code, number):
    digits = [language(code).normalize(digit) for digit in number if digit.isdigit()]
    assert language(code).normalize(language(code).spans(number, caller=True)).split() == digits


def test_each_line_is_a_caller():
    assert announced("en", "MOM\n100") == "mom. one zero zero."
