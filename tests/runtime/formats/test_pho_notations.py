import warnings

import pytest

from support.languages import language
from voicewright.runtime import VoicewrightWarning
from voicewright.runtime.formats.markup import MarkupError
from voicewright.runtime.formats.pho.names import own_names
from voicewright.runtime.formats.pho.parsing import parse_pho
from voicewright.runtime.formats.pho.reading import _phone_rows
from voicewright.runtime.formats.pho.sampa import ALPHABETS, DIALECTS

pytestmark = pytest.mark.filterwarnings("error::voicewright.configs.errors.VoicewrightWarning")


def phones(symbols, code="en"):
    rows = parse_pho("".join(f"{symbol} 100\n" for symbol in symbols.split()))
    return " ".join("+".join(names) or "-" for names in own_names(rows, language(code)) if names is not None)


@pytest.mark.parametrize(
    "text",
    [
        "a 100 50 120\0",
        "\ufeffa\t100(50,120)\r\r\n\r\0\0\n\x1a",
        "; \x85 \x0c \u2028 \0 all one comment\na 1e2 ( 50 , 120 ) 70 0 90 -1",
        "#\n#and more\n  # a note\na +100. 50+120",
        ";; FLUSH end\nend\nending 5\na 100 50 120",
        ";;T = 2 slower\n;; F=.5\n;; T=fast\n; T=9\n;; anything\na 50 50 240",
    ],
)
def test_what_mbrola_reads_is_read(text):
    assert [(row.name, row.duration, row.targets) for row in parse_pho(text)] == [("a", 0.1, ((0.5, 120),))]


def test_doubled_returns_add_no_lines():
    assert [row.line for row in parse_pho("a 1\r\r\nb 1\r\r\r\n\nc 1\rd 1")] == [1, 2, 4, 5]


@pytest.mark.parametrize(
    ("line", "message", "hertz"),
    [
        ("a 90 50 9000", "held within", 2000),
        ("a 90 50 80\0 b 90", "follows a NUL", 80),
        (";; F=2,5\na 9 0 80", "ratio", 160),
    ],
)
def test_a_doubtful_line_is_read_with_one_warning(line, message, hertz):
    with pytest.warns(VoicewrightWarning, match=f"line 1: .*{message}") as caught:
        rows = parse_pho(f"{line}\n{line}")
    assert (len(caught), [row.targets[0][1] for row in rows]) == (1, [hertz, hertz])


@pytest.mark.parametrize(
    ("code", "symbols", "expected"),
    [
        ("en", "I@ e@ U@ l= n= m= r=", "ih+ax eh+ax uh+ax ax+l ax+n ax+m er"),
        ("en", "s Or r t_h 4 5 j", "s ao r t d l y"),
        ("en", "i: A: O: u: 3: I e { V Q U @", "iy aa ao uw er ih eh ae ah aa uh ax"),
        ("en", "i A O u E EI AI eI aI OI @U aU", "iy aa ao uw eh ey ay ey ay oy ow aw"),
        ("en", "tS dZ N T D S Z h g p_h k_h ts", "ch jh ng th dh sh zh hh g p k t+s"),
        ("en", "ɪə l̩ ˈɑ sː", "ih+ax ax+l aa s"),
        ("en", "# sh uh i ii @@ y #", "pau sh ah ih iy er y pau"),
        ("en", "# sh uh #", "pau sh ah pau"),
        ("en", "# S U #", "sh uh"),
        ("en", "sh uh", "sh uh"),
        ("en", "S IY T", "s iy t"),
        ("tr", "k @ z g @' l I L y j", "K1 I7 Z2 G1 O5 L1 I2 L1 U9 Y1"),
        ("tr", "d a G dZ tS Z S", "D1 A1 - C1 C3 J1 S2"),
        ("hi", "T Th D Dh N t a", "tt tth dd ddh nn t a"),
        ("hi", "a am an an1 ks gy j y", "a m n ng k+sh g+y j y"),
    ],
)
def test_each_symbol_is_the_phone_that_its_mbrola_voice_means(code, symbols, expected):
    assert phones(symbols, code) == expected


@pytest.mark.parametrize(("code", "table"), [*DIALECTS.items(), *ALPHABETS.items()])
def test_the_packs_have_every_sound_of_mbrolas_voices(code, table):
    assert len(phones(" ".join(table), code).split()) == len(table)


def test_a_soft_g_gives_its_time_to_the_vowel_before():
    rows = parse_pho("d 50\na 100\nG 60")
    joined = _phone_rows(list(zip(rows, own_names(rows, language("tr")), strict=True)))
    assert [(row.name, round(row.duration, 3)) for row in joined] == [("D1", 0.05), ("A1", 0.16)]


@pytest.mark.parametrize(
    ("code", "symbols", "stranger"),
    [
        ("en", "l Q x x", "x"),
        ("en", "b O~", "O~"),
        ("en", "h e l o", "o"),
        ("en", "S @'", "@'"),
        ("tr", "T a", "T"),
        ("en", "T aa iy", "T"),
    ],
)
def test_a_sound_that_the_voice_lacks_gets_one_warning(code, symbols, stranger):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        phones(symbols, code)
    [warning] = caught
    assert f"no phone {stranger!r}, so it says" in str(warning.message)


def test_a_name_of_one_notation_is_not_split_into_two_phones_of_another():
    with pytest.raises(MarkupError, match="no phone 'sh'"):
        phones("sh { @ I")
