from functools import cache
from itertools import pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.languages import language, toy_pack
from voicewright.configs.sections.text import TextSettings
from voicewright.corpora.prompts.nonsense import DESIGNS
from voicewright.corpora.prompts.script import Line
from voicewright.corpora.prompts.sentences import fewest_covering, read_sentences
from voicewright.corpora.prompts.speller import Speller
from voicewright.tasks.cache.languages import compile_language


@cache
def script(code, kind):
    return DESIGNS[kind](language(code).phoneset, Speller(language(code)))


def diphones(lines):
    return {pair for line in lines for pair in pairwise(line.phones)}


@pytest.mark.parametrize("code", ["en", "bn", "hi"])
def test_carriers_hold_every_diphone_once(code):
    targets = [pair for line in script(code, "diphones") for pair in line.targets]
    assert sorted([*targets, ("pau", "pau")]) == sorted(product(language(code).phoneset.names, repeat=2))
    assert all(set(line.targets) <= diphones([line]) for line in script(code, "diphones"))


def test_turkish_carriers_have_the_allophones_that_a_reader_would_say():
    lines = {pair: line for line in script("tr", "diphones") for pair in line.targets}
    assert (lines["K1", "A1"].text, lines["K2", "E2"].text) == ("takaka", "tekeke")
    assert lines["R3", "A1"].text == "tar ata"
    assert ("R3", "pau") in lines
    assert ("R1", "pau") not in lines


def test_partnemes_are_grouped_by_vowel_from_back_to_front_and_then_nasal():
    lines = script("bn", "partnemes")
    groups = list(dict.fromkeys(line.group for line in lines))
    assert [group.split()[1] for group in groups[:8]] == ["ɔ", "u", "o", "a", "i", "e", "æ", "ɔ̃"]
    assert {"কাকাকাকা", "তাইতাইতাইতাইত্"} <= {line.text for line in lines}
    assert sum(len(line.phones) == 15 for line in lines) == 84


def test_syllables_are_c_v_and_cv_in_the_language_s_script():
    lines = {line.phones[1:-1]: (line.text, line.group) for line in script("pa", "syllables")}
    assert [lines["ii",], lines["k",], lines["k", "ii"]] == [("ਈ", "V"), ("ਕ੍", "C"), ("ਕੀ", "CV")]


def test_a_pack_with_no_spelling_table_is_spelt_by_its_letters(tmp_path):
    toy = compile_language(toy_pack(tmp_path), TextSettings())
    texts = {line.phones[1:-1]: line.text for line in DESIGNS["syllables"](toy.phoneset, Speller(toy))}
    assert (texts["k", "a"], texts["sh", "i"]) == ("ka", "si")


@given(st.lists(st.text("abcd", min_size=2, max_size=8)), st.sets(st.tuples(*[st.sampled_from("abcd")] * 2)))
def test_chosen_sentences_cover_the_text_and_none_is_needless(texts, had):
    lines = [Line(str(n), text, tuple(text)) for n, text in enumerate(texts)]
    chosen = fewest_covering(lines, had)
    assert diphones(chosen) - had == diphones(lines) - had
    for line in chosen:
        assert diphones([line]) - had - diphones(other for other in chosen if other is not line)


def test_wrapped_prose_is_joined_and_long_paragraphs_are_split():
    wrapped = "The first of these sentences is long enough to be wrapped at\nthe end of a line.\n"
    lines = read_sentences(wrapped + "It costs $5. " * 7 + "Does it?", language("en"))
    assert [line.text for line in lines] == [" ".join(wrapped.split()), "It costs $5.", "Does it?"]
