"""The graph's other shapes: no pack, no aligner, a long recording, and a second corpus."""

import shutil

import numpy as np
import pytest
import soundfile

from support.builds import TEXTS, Project, write_prompts
from support.espeak import record
from voicewright.corpora.labels import read_labels
from voicewright.runtime.voicefile.reader import VoiceFile
from voicewright.tasks.cache.results import open_corpus

QUICK = {"engines": ["diphone"]}
FEW = dict(list(TEXTS.items())[:8])

pytestmark = pytest.mark.filterwarnings("ignore::voicewright.configs.errors.VoicewrightWarning")


def stages(summary):
    return [stage["stage"] for stage in summary["stages"]]


def test_labels_alone_build_a_language_that_has_no_pack(small_corpus, built, tmp_path):
    project = Project(tmp_path / "corpus", tmp_path / "out")
    project.corpus.mkdir()
    for take in FEW:
        shutil.copy(small_corpus / "wav" / f"{take}.wav", project.corpus)
        shutil.copy(built / "labels" / f"{take}.lab", project.corpus)
    assert project.build(lang="und", **QUICK)["used"] == len(FEW)
    corpus = open_corpus(project.out)
    assert all(take.alignment.from_labels for take in corpus.takes)
    assert set(corpus.phoneset.names) == {
        phone for t in corpus.takes for phone in t.alignment.utterance.phones
    }


def test_a_long_recording_is_split_once_and_labelled_in_its_own_time(small_corpus, tmp_path):
    project, rate = Project(tmp_path / "corpus", tmp_path / "out"), 16000
    write_prompts(project.corpus, FEW)
    pause = np.random.default_rng(0).normal(0, 2e-4, rate)
    pieces = [np.append(pause, soundfile.read(small_corpus / "wav" / f"{take}.wav")[0]) for take in FEW]
    soundfile.write(project.corpus / "session.wav", np.concatenate([*pieces, pause]), rate)
    assert "split" in stages(project.build(dry_run=True))
    assert project.build(**QUICK)["analysed"] == list(FEW)
    first_word = read_labels(project.out / "labels" / "take03.TextGrid").words[0]
    assert first_word.start == pytest.approx((len(pieces[0]) + len(pieces[1])) / rate + 1.15, abs=0.15)
    assert project.build(**QUICK)["stages"] == []


def test_prosody_is_learnt_from_a_second_corpus_and_scaled_to_the_speaker(project, tmp_path):
    second = tmp_path / "sentences"
    write_prompts(second, FEW)
    record({second / "wav" / f"{take}.wav": text for take, text in FEW.items()}, voice="en-us+f3")
    (second / "COPYING").write_text("Synthetic speech, made for this test.", encoding="utf-8")
    settings = '[prosody]\ncorpus = "sentences"'
    summary = project.build(settings, **QUICK)
    assert {"second-analyse", "second-aligner", "second-intonation", "prosody"} <= set(stages(summary))
    assert (summary["analysed"], summary["used"]) == ([], len(TEXTS))
    voice = VoiceFile(project.out / "voice.vw")
    assert voice.prosody.pitch == voice.meta["speaker"]["pitch_median"]
    assert voice.sections["prosody"].meta["borrowed_pitch"] > 1.4 * voice.prosody.pitch
    assert "made for this test" in voice.meta["credit"]
    assert voice.meta["priors_credit"].count("Carnegie Mellon") == 1
    assert project.build(settings, **QUICK)["stages"] == []
