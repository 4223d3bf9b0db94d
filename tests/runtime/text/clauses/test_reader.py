import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.languages import packless, said
from voicewright.configs.errors import VoicewrightWarning
from voicewright.runtime.linguistics.utterance import Style
from voicewright.runtime.text import espeak
from voicewright.runtime.text.clauses.edges import share_out
from voicewright.runtime.text.clauses.sounds import Sound
from voicewright.runtime.text.spans import Span

pytestmark = pytest.mark.filterwarnings("error::voicewright.configs.errors.VoicewrightWarning")


def read(code, text):
    return packless(code, text).words(text)


@pytest.mark.parametrize(
    ("code", "text", "phones"),
    [
        ("ru", "Он вошёл в сад с нами к окну.", "on vʌʃoɭ f sɑt s nɑmʲɪ k ʌknu"),
        ("ru", "Ну что ж, да", "nu ʃto ʃ dɑ"),
        ("fr", "Les amis ont trois enfants.", "lez ami ɔ̃ tʁwaz ɑ̃fɑ̃"),
        ("fr", "Va-t-elle au 1er ?", "va t ɛl o pʁəmje"),
        ("fr", "2 300 ans", "dømiltʁwasɑ̃ ɑ̃"),
        ("de", "Der 3. große Weg", "dɛɾ dɾɪtə ɡɾoːsə veːk"),
        ("de", "Nur 2,5", "nuːɾ tsvaɪkɔmɑːfʏnf"),
        ("es", "la 2ª de la Sra. Paz", "la seɣunda ðe la seɲoɾa paθ"),
        ("ru", "это Windows да", "ɛtʌ wɪndəʊz dɑ"),
        ("vi", "ba bà bá bả bã bạ", "baː1 baː2 baː3 baː4 baː5 baː6"),
        ("cmn", "妈，麻，马，骂，吗", "mɑ1 mɑ2 mɑ3 mɑ4 mɑ5"),
        ("yue", "詩 史 試 時 市 事", "si1 si2 si3 si4 si5 si6"),
        ("th", "นา", "nas2"),
    ],
)
def test_each_word_has_its_share_of_the_clause(code, text, phones):
    assert said(read(code, text)) == phones


@pytest.mark.parametrize(
    ("code", "text", "feature"),
    [("cmn", "四 是", "retroflex"), ("cmn", "爸 怕", "aspirated")],
)
def test_a_distinction_is_kept_with_its_feature(code, text, feature):
    language = packless(code, text)
    assert [feature in language.phoneset[w.phones[0]].features for w in language.words(text)] == [False, True]


@pytest.mark.parametrize(("code", "text"), [("ko", "사 싸"), ("vi", "anh ênh"), ("cmn", "哥 波")])
def test_phones_that_espeak_tells_apart_by_a_mark_stay_apart(code, text):
    first, second = read(code, text)
    place = -1 if code == "cmn" else 0
    assert first.phones[place] != second.phones[place]


def test_a_vowel_that_espeak_writes_in_greek_is_not_lost():
    assert said(read("da", "fem")) == "fɛm"


def test_words_keep_their_text_punctuation_and_written_form():
    words = read("es", "El Sr. Paz, con 21 años. ¿Sí?")
    assert " ".join(w.text + w.punctuation for w in words) == "el sr paz, con 21 años. sí?"
    assert [w.written for w in words] == ["El", "Sr.", "Paz,", "con", "21", "años.", "¿Sí?"]


def test_a_last_letter_is_not_carried_into_the_next_text():
    russian = packless("ru", "да, в", "мама")
    assert [said(russian.words(text)) for text in ("да, в", "мама")] == ["dɑ vɛ", "mɑma"]
    assert espeak.transcribe("да, в", "ru").split()[-1] == "ˈɛ"


def test_markup_inside_a_clause_leaves_the_neighbours_their_context():
    french = packless("fr", "les amis ont deux îles bé")
    spans = [Span("les "), Span("Amies", phones="ami"), Span(" ont "), Span("deux", Style(rate=2), pause=0.5)]
    words = french.words([*spans, Span(" îles "), Span("b", say_as="characters")])
    assert said(words) == "lez ami ɔ̃ døz il be"
    assert [(w.style.rate, w.pause) for w in words[2:5]] == [(1, None), (2, 0.5), (1, None)]


def test_a_lexicon_entry_replaces_only_its_own_word(tmp_path):
    (lexicon := tmp_path / "words.tsv").write_text("сад\ts a d\nкм\tk i l o\n", encoding="utf-8")
    russian = packless("ru", "в сад с нами 2", lexicon=lexicon)
    words = russian.words("в сад с нами 2км")
    assert said(words) == "f sad s nɑmʲɪ dvɑ kilo"
    assert [word.guessed for word in words] == [True, False, True, True, True, False]


def test_a_lexicon_may_number_a_tone_and_otherwise_takes_espeaks(tmp_path):
    (lexicon := tmp_path / "words.tsv").write_text("bà\tm aː\nba\tm aː6\nbá\tmaː⁴\n", encoding="utf-8")
    assert said(packless("vi", "ma", lexicon=lexicon).words("bà ba bá")) == "maː2 maː6 maː4"


def test_kanji_are_left_out_with_a_warning_unless_a_lexicon_lists_them(tmp_path):
    text = "東京のみせ"
    with pytest.warns(VoicewrightWarning, match="cannot read the script of '東京' in 'ja'"):
        assert [word.text for word in read("ja", text)] == ["のみせ"]
    (lexicon := tmp_path / "words.tsv").write_text("東京\tt o k j o\n", encoding="utf-8")
    assert said(packless("ja", text, lexicon=lexicon).words(text)) == "tokjo no̞mise̞"


def test_a_word_in_another_alphabet_is_warned_about():
    with pytest.warns(VoicewrightWarning, match="'мир' in 'it', so it is spelled out"):
        read("it", "la parola мир")


@pytest.mark.parametrize(
    ("code", "unit"), [("cmn", "中国"), ("ja", "かきゃ"), ("th", "กำ"), ("de", "12345678 ")]
)
def test_nothing_of_a_long_run_is_lost(code, unit):
    language = packless(code, unit * 30)
    one, many = (sum(len(word.phones) for word in language.words(unit * count)) for count in (1, 120))
    assert many == pytest.approx(120 * one, rel=0.02)


def test_han_characters_join_into_espeaks_words():
    assert [word.text for word in read("cmn", "你好我")] == ["你好", "我"]


WORDS = st.lists(st.text("abc", max_size=5), min_size=1, max_size=6)


def sounds_of(word):
    return tuple(Sound(name, name, opens_word=not place) for place, name in enumerate(word))


@given(WORDS, WORDS)
def test_every_sound_goes_to_one_word_in_order(spoken, written):
    clause = sum(map(sounds_of, spoken), ())
    parts = share_out(clause, list(map(sounds_of, written)))
    assert len(parts) == len(written) and sum(parts, ()) == clause


@given(WORDS)
def test_words_that_were_run_together_are_found_again(words):
    parts = share_out(sounds_of("".join(words)), list(map(sounds_of, words)))
    assert ["".join(sound.name for sound in part) for part in parts] == words
