import re
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.languages import language, spoken, toy_pack
from voicewright.configs.errors import VoicewrightError
from voicewright.configs.sections.text import TextSettings
from voicewright.corpora.labels import Labels
from voicewright.pipeline.language import language_digest
from voicewright.pipeline.transcripts.labelled import labelled_utterance
from voicewright.pipeline.transcripts.spelling import symbols_of
from voicewright.runtime.speaking.timings import Interval
from voicewright.tasks.cache.languages import compile_language

WORDS = {
    "more": ("m ɒ ɹ", "m ao r"),
    "stop": ("s t ɒ p", "s t aa p"),
    "queen": ("cʷ iː n", "k w iy n"),
    "quote": ("kʷ ow t", "k w ow t"),
    "twin": ("tʷ ɪ n", "t w ih n"),
    "guava": ("ɡʷ ɑ v ə", "g w aa v ax"),
    "pueblo": ("pʷ ɛ b l ow", "p w eh b l ow"),
    "beauty": ("bʲ ʉː ɾʲ i", "b y uw t iy"),
    "beat": ("bʲ iː t", "b iy t"),
    "huge": ("ç ʉː dʒ", "hh y uw jh"),
    "cute": ("cʰ ʉː t", "k y uw t"),
    "tune": ("tʲ ʉː n", "t y uw n"),
    "clue": ("c ʎ ʉː", "k l uw"),
    "value": ("v a ʎ ʉː", "v ae l y uw"),
    "salute": ("s ə ʎ ʉː t", "s ax l uw t"),
    "million": ("mʲ ɪ ʎ n̩", "m ih l y ax n"),
    "regular": ("ɹ ɛ ɟ ə l ɚ", "r eh g y ax l er"),
    "kind": ("cʰ aj n d", "k ay n d"),
    "bottle": ("b ɑ ɾ ɫ̩", "b aa t ax l"),
    "candle": ("cʰ æ n d ɫ", "k ae n d ax l"),
    "ladder": ("l æ ɾ ɚ", "l ae d er"),
    "button": ("b ɐ ʔ n̩", "b ah t ax n"),
    "rhythm": ("ɹ ɪ ð m̩", "r ih dh ax m"),
    "pinky": ("pʲ ɪ ɲ c i", "p ih ng k iy"),
    "penguin": ("pʰ ɛ ɲ ɟʷ ɪ n", "p eh ng g w ih n"),
    "only": ("ow ɲ ʎ i", "ow n l iy"),
    "strongly": ("s t ɹ ɒ ɲ ʎ i", "s t r ao ng l iy"),
    "invite": ("ɪ ɱ v aj t", "ih n v ay t"),
    "comfort": ("kʰ ɐ ɱ f ɚ t", "k ah m f er t"),
    "this": ("d̪ ɪ s", "dh ih s"),
    "thin": ("t̪ ɪ n", "th ih n"),
    "vote": ("ʋ oː ʈ", "v ow t"),
    "calm": ("k aː m", "k aa m"),
}
ALONE = {
    "p": "p pʰ pʲ kp", "b": "b bʲ ɡb", "t": "t tʰ tʲ ʈ ʈʲ ʔ", "d": "d dʲ ɖ ɖʲ ɾ ɾʲ", "k": "k kʰ c cʰ",
    "g": "ɡ ɟ", "f": "f fʲ", "v": "v vʲ ʋ", "th": "θ t̪", "dh": "ð d̪", "s": "s", "z": "z", "sh": "ʃ",
    "zh": "ʒ", "ch": "tʃ", "jh": "dʒ", "hh": "h ç", "m": "m mʲ ɱ", "n": "n ɲ ɾ̃", "ng": "ŋ", "l": "l ɫ ʎ",
    "r": "ɹ", "w": "w", "y": "j", "p w": "pʷ", "t w": "tʷ ʈʷ", "k w": "kʷ cʷ", "g w": "ɡʷ ɟʷ", "f w": "fʷ",
    "v w": "vʷ", "ax l": "ɫ̩", "ax m": "m̩", "ax n": "n̩", "iy": "i iː", "ih": "ɪ", "ey": "e eː ej",
    "eh": "ɛ ɛː", "ae": "æ a", "aa": "ɑ ɑː aː ɒ", "ao": "ɔ ɒː", "ow": "o oː ow əw", "uh": "ʊ",
    "uw": "u uː ʉ ʉː", "ah": "ɐ", "ax": "ə", "er": "ɚ ɝ ɜ ɜː", "ay": "aj", "aw": "aw", "oy": "ɔj",
}  # fmt: skip
PHONES = " ".join(ALONE.values()).split()


def compiled(folder, text, **more):
    """The language, and the sounds that it warns of."""
    (folder / "mine.dict").write_text(text, encoding="utf-8")
    with warnings.catch_warnings(record=True, action="always") as caught:
        mine = compile_language("en", TextSettings(lexicon=folder / "mine.dict"), learn=False, **more)
    return mine, [re.search("no phone '(.+?)'", str(each.message))[1] for each in caught]


def labelled(names, text="", words=()):
    phones = tuple(Interval(place, place + 1, name) for place, name in enumerate(names.split()))
    return labelled_utterance(Labels(phones, words), language("en").words(text), language("en"))


def test_each_of_the_aligners_phones_has_its_reading():
    read = {name: " ".join(symbols_of(name, language("en"))) for name in PHONES}
    assert read == {name: phones for phones, names in ALONE.items() for name in names.split()}


def test_the_aligners_dictionary_gives_the_words_phones(tmp_path):
    lines = "".join(f"{word}\t1\t0.2\t1.0\t1.0\t{written}\n" for word, (written, _) in WORDS.items())
    mine, _ = compiled(tmp_path, f"<unk>\t0.99\tspn\n[laughter]\tspn\n{lines}")
    assert {word: " ".join(mine.words(word)[0].phones) for word in WORDS} == {
        word: phones for word, (_, phones) in WORDS.items()
    }
    assert not mine.pronouncer.lexicon.find("<unk>")


@pytest.mark.parametrize("word", WORDS)
def test_the_aligners_labels_give_the_words_phones(word):
    utterance, _ = labelled(WORDS[word][0], word)
    assert " ".join(utterance.phones) == f"pau {WORDS[word][1]} pau"


def test_a_label_of_two_phones_is_shared_and_the_text_lends_its_stress():
    utterance, edges = labelled("cʷ iː k ɫ̩", "equal")
    assert edges.tolist() == [0, 0, 0.5, 1, 2, 3, 3.5, 4, 4]
    assert spoken(utterance.words) == "'k w iy . k ax l"


def test_a_neighbour_beyond_a_pause_or_a_word_does_not_count():
    assert labelled("s p ɒ pau ɹ ɛ d")[0].words[0].phones == ("s", "p", "aa")
    tier = (Interval(0, 3, "spa"), Interval(3, 6, "red"))
    assert labelled("s p ɒ ɹ ɛ d", words=tier)[0].words[0].phones == ("s", "p", "aa")


@given(st.lists(st.sampled_from(PHONES), min_size=1, max_size=8))
def test_any_labels_give_an_edge_for_each_phone_and_keep_their_own(names):
    utterance, edges = labelled(" ".join(names), "water")
    assert len(edges) == len(utterance.phones) + 1
    assert set(range(len(names) + 1)) <= set(edges.tolist())


def test_plain_ipa_keeps_its_reading_and_its_syllabic_consonants(tmp_path):
    mine, warned = compiled(tmp_path, "sorry\t/ˈsɒɹi/\nbutton\tˈbʌtn̩\ntimer\tˈtaɪmɚ\nmore\tˈm ɒ ɹ\n")
    assert spoken(mine.words("sorry button timer more")) == (
        "'s aa . r iy | 'b ah . t ax n | 't ay . m er | 'm ao r"
    )
    assert warned == ["ɒ"]


def test_each_approximated_sound_warns_once_even_from_the_cache(tmp_path):
    text = "water\tw ɑ ɾ ɚ\nladder\tl æ ɾ ɚ\nloch\tl ɑ x\nmore\tm ɒ ɹ\nqueen\tcʷ iː n\ntop\ttʰ ɑː p\n"
    for _ in range(2):
        assert compiled(tmp_path, text, phones=["ɾ", "ʔ", "kʷ", "aj", "AH0", "xx"])[1] == ["x", "ɾ", "ʔ"]


def test_only_a_corpus_phone_that_warns_changes_the_languages_digest():
    plain, exact, lacking = (language_digest("en", TextSettings(), phones=p) for p in ([], ["kʷ"], ["ʔ"]))
    assert plain == exact != lacking


@pytest.mark.parametrize(
    ("line", "message"),
    [("kʷ\tk w", "'k w' does not name"), ("kʷ\tk |", "'' does not name"), ("@\tk", "'@' is not IPA"),
     ("q\tk\t\t\tyes", "'yes' means nothing")],
)  # fmt: skip
def test_a_mistake_in_the_table_is_reported_by_line(tmp_path, line, message):
    with pytest.raises(VoicewrightError, match=f"allophones.tsv:1: {message}"):
        compile_language(toy_pack(tmp_path, {"allophones.tsv": line}), TextSettings())
