import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.languages import language, spoken, toy_pack
from voicewright.configs.errors import VoicewrightError
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.language import compile_language
from voicewright.runtime.linguistics.utterance import PRIMARY
from voicewright.runtime.text.cues import Cues, Pattern
from voicewright.runtime.text.tokens import Token

MARKED = re.compile(r"\[(\S+) ([^]]+)\]")
SENTENCES = Path(__file__).with_name("homographs.txt").read_text(encoding="utf-8").splitlines()[1:]


def reading(word):
    return " ".join(
        "'" * (syllable.stress == PRIMARY and phone[0] in "aeiou") + phone
        for syllable in word.syllables
        for phone in syllable.phones
    )


@pytest.mark.parametrize("line", SENTENCES)
def test_english_homographs_are_read_as_their_sentence_means(line):
    expected = [(word.lower(), phones) for word, phones in MARKED.findall(line)]
    words = language("en").words(MARKED.sub(r"\1", line))
    said = [(word.text, reading(word)) for word in words if word.text in dict(expected)]
    assert said[-len(expected) :] == expected


def fits(pattern, text):
    """Whether the pattern fits the word x."""
    tokens = [Token(w.lower(), mark, proper=w.istitle()) for w, mark in re.findall(r"(\w+)([,.]?)", text)]
    sets = [["adverb", "soon -ly !family"], ["extra", "<adverb> <determiner> !soon"]]
    cues = Cues({"classes": {"the": "determiner"}, "word_sets": sets, "cues": [["found", pattern]]})
    return cues(tokens, [token.text for token in tokens].index("x")) == {"found"}


@pytest.mark.parametrize(
    ("pattern", "fitting", "others"),
    [
        ("a b [] c d", ["z a b x c d z"], ["b a x c d", "a b x d c", "a b, x c d", "a b x c"]),
        ("a|<determiner> []", ["a x", "the x"], ["b x", "x"]),
        ("<start> [] <end>", ["x", "a, x, b", "a. x"], ["a x", "x b"]),
        ("a b? []", ["a x", "a b x"], ["a b b x"]),
        ("a <adverb>* []", ["a x", "a soon badly x"], ["a family x", "a fly x"]),
        ("a b* b []", ["a b x", "a b b b x"], ["a x"]),
        ("<extra> []", ["badly x", "the x"], ["soon x", "family x"]),
        ("[x&<name>] !a|b", ["X c", "X"], ["x c", "X a", "X b"]),
        ("a ... []", ["a x", "a b, c x"], ["a. b x", "a" + " b" * 12 + " x"]),
        ("[] , a", ["x, a"], ["x a", "x. a"]),
    ],
)
def test_a_pattern_fits_what_it_says(pattern, fitting, others):
    assert [text for text in (*fitting, *others) if fits(pattern, text)] == fitting


@given(st.text("ab []|&!?*.<>", max_size=12))
def test_any_pattern_is_either_refused_or_usable(written):
    try:
        Pattern.parse(written).steps()
    except ValueError:
        return
    assert written.count("[") == written.count("]") == 1
    assert fits(written, "a x b") == fits(written, "b. a x b. a")


PACK = {
    "homographs.tsv": "kat\tk a t\tverb\tk i t\t-am\n",
    "affixes.tsv": "-am\ta m\n",
    "word_sets.tsv": "subject\tmi\n",
    "cues.tsv": "noun\t[] ta\nverb\t<subject> []\n",
}


def test_a_pack_of_ones_own_takes_the_first_cue_that_fits(tmp_path):
    toy = compile_language(toy_pack(tmp_path, PACK), TextSettings())
    said = [spoken(toy.words(text)[1:2]) for text in ("mi kat", "ma kat", "mi kat ta", "mi katam")]
    assert said == ["'k i t", "'k a t", "'k a t", "'k i . t a m"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("cues.tsv", "verb\tmi\n", "cues.tsv:1: a pattern needs one pair of brackets"),
        ("cues.tsv", "verb\tmi||ma []\n", r"cues.tsv:1: 'mi\|\|ma' is not of the form"),
        ("cues.tsv", "verb\t<subjet> []\n", "cues.tsv:1: <subjet> is neither a class nor a set"),
        ("word_sets.tsv", "subject\t<later>\nlater\tmi\n", "word_sets.tsv:1: <later> is neither"),
        ("homographs.tsv", "kat\tk a t\tvrb\tk i t\n", "homographs.tsv:1: .*no cue gives it"),
        ("homographs.tsv", "kat\tk a t\tverb\tk i t\t-im\n", "homographs.tsv:1: .*no suffix -im"),
    ],
)
def test_a_mistake_is_told_with_its_line(tmp_path, name, text, message):
    with pytest.raises(VoicewrightError, match=message):
        compile_language(toy_pack(tmp_path, PACK | {name: text}), TextSettings())


def test_a_users_entry_outranks_the_packs_readings(tmp_path):
    (tmp_path / "mine.tsv").write_text("close\tk l uw1 s\nzirb\tz iy1 b\tverb\nzirb\tz ih1 b\n", "utf-8")
    mine = compile_language("en", TextSettings(lexicon=tmp_path / "mine.tsv"), learn=False)
    words = mine.words("Please close it. We zirb the zirb. It zirbs.")
    assert [reading(words[n]) for n in (1, 4, 6, 8)] == ["k l 'uw s", "z 'iy b", "z 'ih b", "z 'iy b z"]
