import pickle

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from support.data import real_data
from support.languages import language, spoken
from voicewright.runtime.linguistics.utterance import PRIMARY
from voicewright.runtime.text.lexicon import Entry, Lexicon


@pytest.mark.parametrize(
    ("text", "phones"),
    [
        ("the cat", "dh ax | 'k ae t"),
        ("the egg", "dh iy | 'eh g"),
        ("a plan A", "ax | 'p l ae n | 'ey"),
        ("to record", "t ax | r ih . 'k ao r d"),
        ("a record", "ax | 'r eh . k er d"),
        ("had read", "hh ae d | 'r eh d"),
        ("extra singer", "'eh k . s t r ax | 's ih ng . er"),
        ("quiche's", "'k iy . sh ih z"),
        ("unzipping", ",ah n . 'z ih . p ih ng"),
    ],
)
def test_english_is_said_as_in_running_speech(text, phones):
    assert spoken(language("en").words(text)) == phones


def test_the_aligner_is_offered_the_other_pronunciations():
    (word,) = language("en").words("either")
    assert [way[0].phones for way in (word.syllables, *word.alternatives)] == [("iy",), ("ay",)]


def test_an_unknown_word_is_guessed_and_flagged():
    known, unknown = language("en").words("cat splinking")
    assert (known.guessed, unknown.guessed) == (False, True)
    assert spoken([unknown]) == "'s p l ih ng . k ih ng"


@pytest.mark.parametrize(
    ("word", "phones"),
    [
        ("seafaring", "'s iy . ,f eh . r ih ng"),
        ("namespace", "'n ey m . ,s p ey s"),
        ("livestream", "'l ay v . ,s t r iy m"),
        ("smartwatch", "'s m aa r t . ,w aa ch"),
        ("springy", "'s p r ih ng . iy"),
        ("microservice", "'m ay . k r ow . ,s er . v ax s"),
        ("blogged", "'b l ao g d"),
        ("emojis", "ih . 'm ow . jh iy z"),
    ],
)
def test_a_new_word_is_said_as_its_parts_are(word, phones):
    assert spoken(language("en").words(word)) == phones


@given(
    st.lists(
        st.sampled_from(["ba", "tion", "e", "stri", "ough", "fourteen", "micro", "with", "ish"]), min_size=2
    )
)
def test_an_unlisted_word_has_one_main_stress(parts):
    pronouncer, word = language("en").pronouncer, "".join(parts[:6])
    assume(not pronouncer.lexicon.find(word))
    assert [syllable.stress for syllable in pronouncer(word, frozenset()).ways[0]].count(PRIMARY) == 1


def test_words_have_their_class():
    classes = [word.word_class for word in language("en").words("Why is the cat on it")]
    assert classes == ["question", "auxiliary", "determiner", "content", "preposition", "pronoun"]


def test_capital_i_is_the_pronoun_wherever_it_stands():
    first, second = language("en").sentences("So am I. Tom and I left.")
    assert (first[-1].word_class, second[2].word_class, spoken(second[2:3])) == ("pronoun", "pronoun", "ay")


def test_english_fits_in_a_small_voice_and_survives_pickling():
    assert language("en").to_section().size < 3_300_000
    assert pickle.loads(pickle.dumps(language("en"))).words("Hello") == language("en").words("Hello")


@given(st.dictionaries(st.text("abক'", min_size=1), st.lists(st.sampled_from(["a", "tʃ"])), max_size=300))
def test_a_lexicon_finds_exactly_what_it_was_given(said):
    lexicon = Lexicon.of(Entry(word, tuple(symbols)) for word, symbols in said.items())
    for word in [*said, "a", "zz"]:
        assert [list(entry.symbols) for entry in lexicon.find(word)] == ([said[word]] if word in said else [])


@pytest.mark.filterwarnings("ignore:Cannot read")
@pytest.mark.parametrize("code", ["bn", "hi", "pa", "tr"])
def test_real_sentences_lose_no_word(code):
    for line in real_data(f"sentences/{code}.txt").read_text(encoding="utf-8").splitlines()[::40]:
        assert len(language(code).words(line)) == len(language(code).normalize(line).split()) > 0
