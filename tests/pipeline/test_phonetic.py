import pytest

from support.corpora import AUDIO, TEXTS, lines, read
from support.languages import language, spoken
from voicewright.configs.errors import VoicewrightError
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.transcripts import read_transcript
from voicewright.tasks.cache.languages import compile_language

IPA = {"a01": "ðə kˈɛɾəl, ɪz ˈoʊld.", "a02": "tʃˈiːz dʒˈɑːɹ?", "a03": "hi"}


def corpus(root, texts, **settings):
    return read(root, AUDIO | {"train_list.txt": lines("{id}.wav|{text}|0", texts)}, **settings)


def test_ipa_is_read_as_phones_and_said_once_to_be(tmp_path):
    manifest = corpus(tmp_path, IPA)
    first, second, third = (read_transcript(take, language("en")).words for take in manifest.takes)
    assert spoken(first) == "dh ax | 'k eh . d ax l | ih z | 'ow l d"
    assert [word.punctuation for word in first] == ["", ",", "", "."]
    assert ("t", "ax", "l") in [way[1].phones for way in first[1].alternatives]
    assert (spoken(second), spoken(third)) == ("'ch iy z | 'jh aa r", "hh iy")
    assert len(manifest.notes) == 1 and "the text is IPA" in manifest.notes[0]
    assert not manifest.carriers and not any(word.guessed for word in first)


def test_phones_may_stand_apart(tmp_path):
    take = corpus(tmp_path, dict.fromkeys(TEXTS, "ð ə # ˈoʊ l d # s t ˈɪ k")).takes[0]
    assert spoken(read_transcript(take, language("en")).words) == "dh ax | 'ow l d | 's t ih k"


@pytest.mark.filterwarnings("ignore::voicewright.configs.errors.VoicewrightWarning")
@pytest.mark.parametrize("lang", ["und", "de"])
def test_a_language_with_no_pack_takes_its_phones_from_the_ipa(tmp_path, lang):
    takes = corpus(tmp_path, dict.fromkeys(TEXTS, "ʃˈɛn ɬˈak")).takes
    found = compile_language(lang, TextSettings(), texts=[take.text for take in takes])
    words = read_transcript(takes[0], found).words
    assert [found.phoneset[name].ipa for word in words for name in word.phones] == list("ʃɛnɬak")


@pytest.mark.parametrize("text", ["Mən səni sevirəm.", "nyɔnu la ɖu ŋkɔ", "The sound ɪ is short."])
def test_spelling_that_shares_letters_with_ipa_stays_text(tmp_path, text):
    manifest = corpus(tmp_path, dict.fromkeys(TEXTS, text))
    assert (manifest.takes[0].text, manifest.notes) == (text, ())


def test_the_setting_overrules_and_a_stray_sign_is_named(tmp_path):
    assert corpus(tmp_path, IPA, text_is_ipa="no").takes[0].text == IPA["a01"]
    take = corpus(tmp_path, dict.fromkeys(TEXTS, "bi §"), text_is_ipa="yes").takes[0]
    with pytest.raises(VoicewrightError, match="'§' in '§' is no sound of IPA"):
        read_transcript(take, language("en"))
