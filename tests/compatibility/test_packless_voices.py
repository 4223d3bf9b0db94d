"""packless-0.1.0.json holds three languages as 0.1.0 compiled them, and the phones that it gave a text."""

import json
from pathlib import Path

import pytest

from support.languages import packless, said
from support.needs import need_espeak
from voicewright.configs.sections.text import TextSettings
from voicewright.corpora.manifest import Take
from voicewright.pipeline.language import compile_language
from voicewright.pipeline.transcripts import read_transcript
from voicewright.runtime.text.language import Language
from voicewright.runtime.text.lexicon import Lexicon
from voicewright.runtime.voicefile.archive import Section

pytestmark = pytest.mark.filterwarnings("error::voicewright.configs.errors.VoicewrightWarning")
STORED = json.loads(Path(__file__).with_name("packless-0.1.0.json").read_text(encoding="utf-8"))


def stored_language(code):
    need_espeak()
    return Language(
        Section.of_parts({"pack": Section(STORED[code]["pack"]), "lexicon": Lexicon.of([]).section})
    )


@pytest.mark.parametrize("code", STORED)
def test_a_voice_finds_the_phones_that_it_recorded(code):
    words = stored_language(code).words(STORED[code]["text"])
    corrected = {"в": "v", "с": "s"}  # The voice has no f.
    assert [" ".join(w.phones) for w in words] == [corrected.get(w, old) for w, old in STORED[code]["words"]]
    assert not any(syllable.tone for word in words for syllable in word.syllables)


def test_a_rising_tone_that_a_voice_lacks_adds_no_vowel():
    assert said(stored_language("vi").words("tối")) == "t̪oj"


def labelled_take(code, folder):
    names = ["pau", *" ".join(phones for _, phones in STORED[code]["words"]).split(), "pau"]
    rows = "".join(f"{0.1 * end:.1f} 125 {name}\n" for end, name in enumerate(names, 1))
    (folder / "a.lab").write_text(f"#\n{rows}", encoding="utf-8")
    return Take("a", folder / "a.wav", STORED[code]["text"], labels=folder / "a.lab"), names[1:-1]


@pytest.mark.parametrize("code", ["vi", "cmn"])
def test_labels_gain_their_tones_and_new_names_from_the_text(code, tmp_path):
    take, _ = labelled_take(code, tmp_path)
    language = packless(code, take.text)
    transcript = read_transcript(take, language)
    assert transcript.edges and said(transcript.words) == said(language.words(take.text))


def test_labels_keep_a_reading_that_has_since_changed(tmp_path):
    take, names = labelled_take("ru", tmp_path)
    transcript = read_transcript(take, packless("ru", take.text, "вот это"))
    assert [phone for word in transcript.words for phone in word.phones] == names


def test_a_corpus_whose_phones_come_from_such_labels_reads_text_with_them(tmp_path):
    need_espeak()
    take, names = labelled_take("vi", tmp_path)
    language = compile_language("vi", TextSettings(), phones=names, texts=[take.text])
    assert said(language.words("má mà")) == "maːɜ3 maː2"


def test_a_lexicon_in_the_former_names_opens(tmp_path):
    (lexicon := tmp_path / "words.tsv").write_text("x\ttsh ɑɜ\ny\tmɑɜ\nz\tth ɑ\n", encoding="utf-8")
    assert said(packless("cmn", STORED["cmn"]["text"], lexicon=lexicon).words("x, y, z")) == "ʈʂʰɑ2 mɑ2 tʰɑ"
