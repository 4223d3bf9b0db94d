import pytest

from support.languages import spoken
from support.needs import need_espeak
from voicewright.configs.errors import VoicewrightError, VoicewrightWarning
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.language import language_digest
from voicewright.pipeline.language.phone_names import guess_phoneset
from voicewright.runtime.text import espeak
from voicewright.tasks.cache.languages import compile_language


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


@pytest.mark.parametrize(
    ("names", "name", "features"),
    [
        ("a t͡ʃʰ", "t͡ʃʰ", "affricate sibilant postalveolar aspirated"),
        ("ɑ̃ː k", "ɑ̃ː", "vowel voiced low back nasalised long"),
        ("AA1 IY0 Y K", "Y", "glide voiced palatal"),
        ("a i y k", "y", "vowel voiced high front rounded"),
        ("aa ax _k k_", "_k", "stop velar"),
        ("a E dZ", "dZ", "affricate sibilant postalveolar voiced"),
        ("a E aI", "aI", "vowel voiced low central diphthong"),
        ("a a: c c~ s~", "c", "affricate sibilant alveolar"),
    ],
)
def test_features_are_guessed_from_a_name_and_its_company(names, name, features):
    assert guess_phoneset(names.split())[name].features == set(features.split())


def test_given_phones_are_spoken_from_their_names():
    und = compile_language("und", TextSettings(), phones=["a", "a:", "t~", "_", "h"])
    words = und.words("# a h a: | t~ a # _ a?")
    assert spoken(words) == "'a . h a: | 't~ a | '_ a"
    assert [word.punctuation for word in words] == ["", ",", "?"]
    with pytest.warns(VoicewrightWarning, match="'q' is not a phone of this voice"):
        assert spoken(und.words("h q a")) == "'h | 'a"


def test_espeak_reads_a_language_without_a_pack():
    need_espeak()
    russian = compile_language("ru", TextSettings(), texts=["Мама дома, 2 дня."])
    assert (russian.needs, spoken(russian.words("мама 2"))) == ("espeak", "'m ɑ . m a | 'd v ɑ")
    assert "palatalised" in russian.phoneset["nʲ"].features


def test_a_sound_that_the_corpus_lacks_becomes_its_nearest():
    need_espeak()
    italian = compile_language("it", TextSettings(), texts=["pasta"])
    assert spoken(italian.words("basta")) == spoken(italian.words("pasta"))


def test_the_digest_changes_only_with_the_phone_set():
    need_espeak()
    one, same, other = (
        language_digest("it", TextSettings(), texts=[t]) for t in ("pasta", "pasta sta", "mi")
    )
    assert one == same != other


def test_without_espeak_letters_serve_and_a_voice_that_needs_it_says_so(monkeypatch):
    need_espeak()
    needing = compile_language("ru", TextSettings(), texts=["мама"])
    monkeypatch.setattr(espeak, "library", lambda: espeak.NOT_INSTALLED)
    with pytest.raises(VoicewrightError, match=r"voicewright\[espeak\]"):
        needing.words("мама")
    with pytest.warns(VoicewrightWarning, match="letters serve as phones"):
        letters = compile_language("ru", TextSettings(), texts=["Мама дома"])
    assert (letters.needs, spoken(letters.words("дама"))) == ("", "'д а . м а")


def test_an_espeak_that_cannot_start_is_named_wherever_it_is_missed(monkeypatch):
    need_espeak()
    by_text, by_phones = {"texts": ["мама"]}, {"phones": ["m", "a"]}
    built = [compile_language("ru", TextSettings(), **source) for source in (by_text, by_phones)]
    monkeypatch.setattr(espeak, "library", lambda: espeak.Fault("cannot start (no phontab)"))
    for language in built:
        with pytest.raises(VoicewrightError, match=r"which cannot start \(no phontab\). Reinstall"):
            language.words("мама")
    assert spoken(built[1].words("m a")) == "'m a"
    for source, outcome in [(by_text, "letters serve"), (by_phones, "the voice will read only phones")]:
        with pytest.warns(VoicewrightWarning, match=rf"cannot start \(no phontab\), so {outcome}"):
            compile_language("ru", TextSettings(), **source)


def test_a_language_that_espeak_barely_reads_is_warned_about():
    need_espeak()
    with pytest.warns(VoicewrightWarning, match="reads 'th' letter by letter"):
        compile_language("th", TextSettings(), texts=["มา"])
