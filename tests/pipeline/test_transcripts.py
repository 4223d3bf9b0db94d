from dataclasses import replace

import numpy as np
import pytest

from support.recordings import write_files
from voicewright.configs.errors import VoicewrightError, VoicewrightWarning
from voicewright.configs.sections.text import TextSettings
from voicewright.corpora import Take
from voicewright.corpora.labels import Labels, format_lab, format_textgrid
from voicewright.corpora.manifest import IndexedDiphone
from voicewright.pipeline.transcripts import Transcript, read_transcript
from voicewright.pipeline.transcripts.indexed import with_unindexed_marked
from voicewright.pipeline.transcripts.transcripts import label_misfit
from voicewright.runtime.linguistics.utterance import PRIMARY, UNSTRESSED, Utterance
from voicewright.tasks.cache.languages import compile_language

TEXT = "Seven apples, today?"


@pytest.fixture(scope="module")
def english():
    return compile_language("en", TextSettings(), learn=False)


@pytest.fixture
def labelled(tmp_path, english):
    def read(labels, text="", ending="lab"):
        write_files(tmp_path, {f"a.{ending}": labels})
        return read_transcript(Take("a", tmp_path / "a.wav", text, labels=tmp_path / f"a.{ending}"), english)

    return read


def festival(names):
    return "#\n" + "".join(f"{place / 10} 1 {name}\n" for place, name in enumerate(names.split(), 1))


def phones_of(transcript):
    return " ".join(Utterance(transcript.words, transcript.breaks).phones)


@pytest.mark.parametrize(("write", "ending"), [(format_textgrid, "TextGrid"), (format_lab, "lab")])
def test_a_builds_own_labels_give_back_its_utterance(english, labelled, write, ending):
    utterance = Utterance.paused_at_punctuation(english.words(TEXT))
    edges = np.arange(len(utterance.phones) + 1) / 8
    transcript = labelled(write(Labels.of_utterance(utterance, edges, start=0, end=edges[-1])), TEXT, ending)
    assert (transcript.breaks, transcript.edges) == (utterance.breaks, tuple(edges))
    for got, wanted in zip(transcript.words, utterance.words, strict=True):
        assert (got.text, got.syllables, got.punctuation) == (
            wanted.text,
            wanted.syllables,
            wanted.punctuation,
        )
    assert Transcript.from_section(transcript.to_section()).edges == transcript.edges


def test_corrected_phones_are_kept_and_the_text_lends_its_stress(labelled):
    transcript = labelled(festival("pau s eh v n ae p ax l s t uw d ey pau"), TEXT)
    assert [" ".join(word.phones) for word in transcript.words] == ["s eh v n", "ae p ax l s", "t uw d ey"]
    assert [syllable.stress for syllable in transcript.words[2].syllables] == [UNSTRESSED, PRIMARY]


@pytest.mark.parametrize("names", ["HH AH0 L OW1", "h ə l oʊ"])
def test_arpabet_and_ipa_become_the_languages_phones(labelled, names):
    transcript = labelled(festival(names))
    assert phones_of(transcript) == "pau hh ax l ow pau"
    assert transcript.edges == (0, 0, 0.1, 0.2, 0.3, 0.4, 0.4)


def test_the_montreal_aligners_ipa_gives_one_phone_for_each_label(labelled):
    transcript = labelled(festival("_ aj ej ɔj əw aw ɲ ɾ ʔ ɜː ʉ ɒː cʰ ɫ _"))
    assert phones_of(transcript) == "pau ay ey oy ow aw n d t er uw ao k l pau"


def test_text_that_a_language_of_bare_phones_cannot_read_is_said_to_be_that(tmp_path):
    language = compile_language("und", TextSettings(), phones=["a", "b"])
    with pytest.warns(VoicewrightWarning), pytest.raises(VoicewrightError, match="Give the take labels"):
        read_transcript(Take("a", tmp_path, TEXT), language)


@pytest.mark.parametrize(
    ("name", "cause"), [("@@", "'@@' is not a phone"), ("spn", "at 0.10 s has no phones")]
)
def test_unusable_labels_give_way_to_the_text_if_there_is_one(labelled, name, cause):
    with pytest.warns(VoicewrightWarning, match=rf"a\.lab: .*{cause}"):
        assert not labelled(festival(f"pau {name} pau"), TEXT).edges
    with pytest.raises(VoicewrightError, match=cause):
        labelled(festival(f"pau {name} pau"))


def test_labels_of_a_longer_recording_do_not_fit(labelled):
    transcript = labelled(festival("pau hh ax l ow pau"))
    assert not label_misfit(transcript, 0, 0.5) and "other audio" in label_misfit(transcript, 0, 0.3)


def test_indexed_diphones_run_between_the_middles_of_their_phones(tmp_path, english):
    diphones = (IndexedDiphone("aa", "b_", 0.5, 0.6, 0.65), IndexedDiphone("b_", "_r", 0.65, 0.7, 0.75))
    transcript = read_transcript(Take("a", tmp_path, targets=(("b_", "_r"),), diphones=diphones), english)
    assert (phones_of(transcript), transcript.targets, transcript.whole) == (
        "pau aa b r pau",
        (("b", "r"),),
        False,
    )
    assert transcript.edges == pytest.approx((0.4, 0.4, 0.6, 0.7, 0.8, 0.8))


def test_unindexed_speech_is_not_called_a_pause_and_can_come_back_corrected(tmp_path, english):
    diphones = (IndexedDiphone("pau", "aa", 0.5, 0.6, 0.65),)
    take = Take("a", tmp_path / "a.wav", targets=(("pau", "aa"),), diphones=diphones)
    indexed = read_transcript(take, english)
    labels = Labels.of_utterance(
        Utterance(indexed.words, indexed.breaks), np.array(indexed.edges), start=0, end=2
    )
    written = format_lab(with_unindexed_marked(labels, indexed.targets))
    assert written.split()[-7::3] == ["pau", "aa", "spn"]
    write_files(tmp_path, dict.fromkeys(["labels/a.lab", "lab/a.lab"], written.replace("0.6000", "0.5500")))
    corrected = read_transcript(replace(take, labels=tmp_path / "labels/a.lab"), english)
    assert (phones_of(corrected), corrected.edges[1], corrected.whole) == ("pau aa pau", 0.55, False)
    assert read_transcript(replace(take, labels=tmp_path / "lab/a.lab"), english) == indexed


def test_a_units_name_is_text_unless_it_is_phones(tmp_path, english):
    def said(name):
        take = Take("a", tmp_path, name, phones=("pau", *name.split("-"), "pau"))
        return [word.phones for word in read_transcript(take, english).words]

    assert said("k-aa") == [("k", "aa")]
    assert said("cheese") == [("ch", "iy", "z")]
