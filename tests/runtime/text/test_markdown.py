import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.languages import language
from voicewright.runtime.text.markdown import plain_text


def sentences(text):
    return [" ".join(word.text for word in sentence) for sentence in language("en").sentences(text)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("## Tea ##\nBoil it", ["tea", "boil it"]),
        ("Tea\n===\nBoil it", ["tea", "boil it"]),
        ("Buy\n- 2 eggs\n* milk and\n  cream\nThen go", ["buy", "two eggs", "milk and cream", "then go"]),
        ("1. Mix\n2. -5 is cold", ["one", "mix", "two", "minus five is cold"]),
        ("- [x] wash\n- [ ] dry", ["done wash", "dry"]),
        ("Day | Low\n--|--:\n3 | -4", ["day low", "three minus four"]),
        ("| Tea | 2 |\n|Milk|3|", ["tea two", "milk three"]),
        ("|x| + |y|", ["bar x bar plus bar y bar"]),
        ("> Be *brief*", ["be brief"]),
        ("```python\nx = 1\n```", ["x equals one"]),
        ("Run `make` on ![a cat](c.png), [now](http://a.org/b_(c))", ["run make on a cat now"]),
        ("~~Old~~ <b>new</b> &amp; \\_true\\_", ["old new and true"]),
        ("> 5 mg harms", ["greater than five milligrams harms"]),
        ("10\n- 3\n= 7", ["ten minus three equals seven"]),
    ],
)
def test_marks_are_not_read_and_blocks_end_sentences(text, said):
    assert sentences(text) == said


def test_every_kind_of_emphasis_is_heard():
    words = language("en").words("_one_ __two__ ***three*** my_own_name")
    assert [word.style.emphasis for word in words] == [1, 1.5, 1.5, 0, 0, 0]


def test_subtitles_have_the_words_without_the_marks():
    words = language("en").words("# Cost\n- **$5** for [tea](http://a.org)\n- milk")
    assert [word.written for word in words] == ["Cost", "$5", "", "for", "tea", "milk"]


@given(st.lists(st.sampled_from([*"#-*+>|`_~[]()\n\n  ", "ka", "7", "1. ", "---"]), max_size=14).map("".join))
def test_no_digit_is_taken_for_a_mark(text):
    if "](" not in text and "][" not in text and "```" not in text and "~~~" not in text:
        assert plain_text(text).count("7") == text.count("7")
    with warnings.catch_warnings(action="ignore"):
        assert all(word.phones for word in language("en").words(text))
