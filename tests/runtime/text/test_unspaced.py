import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicewright.configs.errors import VoicewrightWarning
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.language import compile_language
from voicewright.runtime.text.unspaced import LONGEST_PIECE, parted


def test_listed_words_come_first_and_scripts_are_kept_apart():
    assert list(parted("東京都のコーヒーです", {"東京", "東"}.__contains__)) == [
        "東京",
        "都",
        "の",
        "コーヒー",
        "です",
    ]


def test_a_piece_never_ends_inside_a_syllable():
    assert {piece[0] for piece in parted("きゃっきゃ" * 30, lambda _: False)} <= {"き", "っ"}


@given(st.text("中かゃっーカเก้า", max_size=120))
def test_pieces_are_short_and_make_up_the_run(run):
    pieces = list(parted(run, {"中か"}.__contains__))
    assert "".join(pieces) == run and all(0 < len(piece) <= 2 * LONGEST_PIECE for piece in pieces)


def test_a_voice_of_letters_says_all_of_a_long_run():
    text = "ສະບາຍດີ" * 30
    with pytest.warns(VoicewrightWarning, match="letters serve as phones"):
        lao = compile_language("lo", TextSettings(), texts=[text])
    assert "".join(phone for word in lao.words(text) for phone in word.phones) == text
