import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.languages import language, spoken, toy_pack
from voicewright.configs.errors import VoicewrightError, VoicewrightWarning
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.language.user_lexicon import read_lexicon_rows
from voicewright.tasks.cache.languages import compile_language


@pytest.fixture
def with_lexicon(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))

    def compiled(lang, text, table=None):
        (tmp_path / "mine.tsv").write_text(text, encoding="utf-8")
        (tmp_path / "table.tsv").write_text(table or "", encoding="utf-8")
        files = TextSettings(lexicon=tmp_path / "mine.tsv", phone_table=table and tmp_path / "table.tsv")
        return compile_language(lang, files)

    return compiled


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("evin\tˈ E2 F1 I2 N1\n", None),
        ("\ufeffword\tphones\r\nEvin\tˈe f i n\r\n", None),
        ("evin\t/ˈɛ.fin/\n", None),
        ("evin\tˈeɸiɳ\n", None),
        (";;; mine\nevin  E21 F1 I20 N1  # stress by digits\n", None),
        ("evin,ˈefin\n", None),
        ("evin\t0.9\tˈ e f i n\n", None),
        ("evin\t* EH FF IY NN\n", "*\tˈ\nEH\te\nFF\tf\nIY\ti\nNN\tn\n"),
        ('; mine\n(lex.add.entry\n \'("evin" nil ( ((E2)1) ((F1 I2 N1)0) )))\n', None),
        ('MNCL\n("evin" n (((E2) 2) ((F1 I2 N1) 0)))\n', None),
    ],
)
def test_every_notation_gives_the_same_word(with_lexicon, text, table):
    assert spoken(with_lexicon("tr", text, table).words("evin evin'de")) == (
        "'E2 . F1 I2 N1 | 'E2 . F1 I2 N1 . D1 E2"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ev\te v\nsu\n", "mine.tsv:2: 'su' has no phones"),
        ("ev\te v\n\nsu\ts U^\n", r"mine.tsv:3: 'U\^' is not a phone.*phone table"),
        ('("ev" nil (((E2 V1) 1)))\n("su" nil (((S1 U1) 1))\n', "mine.tsv:2: expected"),
        ("ipa\tword\ne v\tev\n", "mine.tsv:1: the phones come before the word"),
        ("# nothing\n", "no entries"),
    ],
)
def test_a_mistake_is_reported_by_line(with_lexicon, text, message):
    with pytest.raises(VoicewrightError, match=message):
        with_lexicon("tr", text)


def test_a_few_english_words_override_the_dictionary_and_keep_its_model(tmp_path):
    (tmp_path / "mine.tsv").write_text("tomato\ttəˈmɑːtoʊ\nSQL\tˈsiːkwəl\n", encoding="utf-8")
    mine = compile_language("en", TextSettings(lexicon=tmp_path / "mine.tsv"))
    assert spoken(mine.words("tomato's SQL")) == "t ax . 'm aa . t ow z | 's iy . k w ax l"
    assert mine.words("splinking") == language("en").words("splinking")


WORDS = ["".join(letters) for letters in product("kmt", "ai", "kmst", "ai", ["", "m"])]


def test_a_model_learns_what_the_rules_miss(with_lexicon, tmp_path):
    lines = [f"{word}\t{' '.join(word.replace('ti', 'si'))}\n" for word in WORDS if word != "matim"]
    (word,) = with_lexicon(toy_pack(tmp_path), "".join(lines)).words("matim")
    assert (spoken([word]), word.guessed) == ("'m a . s i m", True)


def test_a_list_of_oddities_leaves_other_words_to_the_rules(with_lexicon, tmp_path):
    lines = [f"{word}\t{' '.join(WORDS[n * n * 7 % len(WORDS)])}\n" for n, word in enumerate(WORDS)]
    assert spoken(with_lexicon(toy_pack(tmp_path), "".join(lines)).words("sitak")) == "'sh i . t a k"


def test_a_pack_may_have_a_lexicon_and_no_rules(tmp_path, with_lexicon):
    lines = "".join(f"{word}\t{' '.join(word.replace('k', 'ʃ'))}\n" for word in WORDS)
    toy = compile_language(toy_pack(tmp_path, {"rules.txt": None, "lexicon.tsv": lines}), TextSettings())
    assert spoken(toy.words("kakaka")) == "'sh a . sh a . sh a"


@given(
    st.sampled_from(["ka\tk a", '("ka" nil (k a))']),
    st.lists(st.sampled_from([*'()"\\;,#\t\n a1', '("a" nil '])).map("".join),
)
def test_any_text_after_an_entry_gives_rows_or_is_refused_by_line(tmp_path_factory, first, text):
    path = tmp_path_factory.getbasetemp() / "fuzzed-lexicon"
    path.write_text(f"{first}\n{text}", encoding="utf-8")
    try:
        rows = read_lexicon_rows(path, None)
    except VoicewrightError as error:
        assert text.strip()
        assert 2 <= int(re.search(r"fuzzed-lexicon:(\d+): ", str(error))[1]) <= 2 + text.count("\n")
    else:
        assert all(len(row.cells) == 3 and row.line > 0 for row in rows)
        # One entry in Festival's form has the whole file read as Festival's.
        assert rows[0].cells == ["ka", "k a", ""] or (first[0] != "(" and "(" in text)


def test_a_mistyped_name_does_not_turn_its_line_into_ipa(with_lexicon):
    with pytest.raises(VoicewrightError, match=r"mine\.tsv:1: 'tt' is not a phone"):
        with_lexicon("en", "cat\tk ae tt\n")


def test_the_montreal_aligners_diphthongs_are_one_phone_each(with_lexicon):
    english = with_lexicon("en", "yo\tj ow\nhigh\tç aj\nnow\tɲ aw\n")
    assert [word.phones for word in english.words("yo high now")] == [("y", "ow"), ("hh", "ay"), ("n", "aw")]


@pytest.mark.parametrize("listed", ["m i m a\tkat\nt a t\tsik\n", "ˈmima\tkat\n", "/mima/,kat\n"])
def test_swapped_columns_are_read_with_a_warning(tmp_path, with_lexicon, listed):
    for _ in ("compiled", "cached"):
        with pytest.warns(VoicewrightWarning, match=r"mine\.tsv:1: the first column holds phones"):
            toy = with_lexicon(toy_pack(tmp_path), listed)
        assert toy.words("kat")[0].phones == ("m", "i", "m", "a")


def test_one_swapped_line_of_arpabet_is_told_from_a_phrase(tmp_path):
    (tmp_path / "mine.tsv").write_text("de la\tdela\nT AH0 M AA1\ttoma\nB B C\tB IY1\nk\tK\n")
    rows = read_lexicon_rows(tmp_path / "mine.tsv", None)
    assert [row.cells[0] for row in rows] == ["de la", "toma", "B B C", "k"]


def test_an_entry_that_is_never_said_has_a_warning(tmp_path, with_lexicon):
    with pytest.warns(VoicewrightWarning, match=r"mine\.tsv:2: this entry is only punctuation"):
        toy = with_lexicon(toy_pack(tmp_path), "kat\tm i\n!\tm a\n")
    assert len(toy.words("kat!")) == 1
