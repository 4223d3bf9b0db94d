import json
import shutil

import numpy as np
import pytest
import soxr

from support.builds import TEXTS, write_prompts
from support.recordings import wav_file, write_files
from voicewright.cli.main import main
from voicewright.corpora.audio import read_audio
from voicewright.corpora.labels import Labels, format_textgrid
from voicewright.pipeline.quality.checks import review
from voicewright.runtime.speaking.timings import Interval


def check(capsys, corpus):
    status = main(["check", str(corpus), "--lang", "en", "--json"])
    return status, json.loads(capsys.readouterr().out)


def test_a_sound_corpus_lacks_only_coverage(capsys, small_corpus):
    status, found = check(capsys, small_corpus)
    assert (status, found["ok"], found["takes"]) == (0, True, len(TEXTS))
    assert {problem["kind"] for problem in found["problems"]} == {"diphones"}
    assert "zh-zh" in found["missing_diphones"] and "dh-ax" not in found["missing_diphones"]


def test_every_problem_is_listed_at_once(capsys, small_corpus, tmp_path):
    corpus = shutil.copytree(small_corpus, tmp_path / "corpus")
    recording = read_audio(corpus / "wav/take01.wav")
    sound, rate = np.pad(recording.samples, 4000), recording.rate
    faults = {
        "take02": (wav_file(sound, rate)[:30000], "truncated", True),
        "take03": (wav_file(0 * sound, rate), "silent", True),
        "take04": (wav_file(np.clip(8 * sound, -1, 1), rate), "clipping", False),
        "take05": (
            wav_file(sound + np.random.default_rng(0).normal(0, 0.02, len(sound)), rate),
            "noise",
            False,
        ),
        "take06": (
            wav_file(soxr.resample(soxr.resample(sound, rate, 8000), 8000, rate), rate),
            "low bandwidth",
            False,
        ),
        "take07": (wav_file(recording.samples, rate, format="FLAC"), "duplicate audio", False),
        "take08": (wav_file(sound[: np.argmax(sound[rate:]) + rate], rate), "end is cut off", False),
        "take09": (wav_file(np.tile(sound, 3), rate), "length does not fit", False),
        "surplus": (wav_file(sound, rate), "no text", True),
    }
    write_files(corpus, {f"wav/{id}.wav": data for id, (data, _, _) in faults.items()})
    write_prompts(corpus, TEXTS | {"take10": TEXTS["take10"].replace("pines", "plimfs"), "lost": "Gone."})
    faults |= {"take10": (None, "txt.done.data:10: unknown word 'plimfs', guessed as p l", False)}
    faults |= {"lost": (None, "txt.done.data:25: no audio", True)}
    status, found = check(capsys, corpus)
    assert (status, found["takes"]) == (0, len(TEXTS) - 2)
    assert any(problem["message"].startswith("rare phones") for problem in found["problems"])
    for id, (_, cause, excludes) in faults.items():
        assert [p["excludes"] for p in found["problems"] if p["id"] == id and cause in p["message"]] == [
            excludes
        ], id


def test_it_trains_nothing_so_first_guesses_are_rough_and_said_to_be(
    capsys, small_corpus, tmp_path, monkeypatch
):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr("voicewright.pipeline.language.learning.learn_from_lexicon", None)
    text = f"{TEXTS['take01']} Plimf nightglow."
    files = {"a.wav": (small_corpus / "wav/take01.wav").read_bytes(), "a.txt": text}
    messages = " ".join(
        each["message"] for each in check(capsys, write_files(tmp_path / "c", files))[1]["problems"]
    )
    assert "'plimf', guessed as p l" in messages and "guesses are rough" in messages
    assert "'nightglow', guessed as n ay t g l ow" in messages


@pytest.mark.parametrize("text", [TEXTS["take01"], None])
def test_a_label_made_for_another_sound_is_stale(capsys, small_corpus, tmp_path, text):
    labels = format_textgrid(Labels((Interval(0.1, 0.5, "aa"),), stamp="another sound"))
    files = {"a.wav": (small_corpus / "wav/take01.wav").read_bytes(), "labels/a.TextGrid": labels}
    _, found = check(capsys, write_files(tmp_path, files | ({"a.txt": text} if text else {})))
    [stale] = [problem for problem in found["problems"] if problem["kind"] == "labels"]
    assert stale["message"].startswith("labels/a.TextGrid: the label is stale")
    assert (stale["excludes"], found["takes"]) == ((False, 1) if text else (True, 0))


def test_a_script_with_no_recordings_is_told_to_record_them(capsys, tmp_path):
    _, found = check(capsys, write_files(tmp_path, {"prompts.tsv": "id\ttext\ns_1\tGood day.\n"}))
    assert "no recordings yet" in found["problems"][0]["message"]


def test_with_no_usable_take_the_status_is_1(capsys, tmp_path):
    write_files(tmp_path, {"b.wav": b"", "b.txt": "Hi.", "a\x1b.wav": b"junk", "a\x1b.txt": "Hello."})
    assert main(["check", str(tmp_path), "--lang", "en"]) == 1
    printed = capsys.readouterr()
    assert "a?.wav: unreadable" in printed.out and "no take can be used" in printed.err


@pytest.mark.parametrize("cause", ["no such folder", "over the limit"])
def test_a_refusal_is_also_told_in_json(capsys, small_corpus, monkeypatch, cause):
    monkeypatch.setattr(review, "MAX_CORPUS", 10)
    status, found = check(capsys, small_corpus / ("missing" if "folder" in cause else ""))
    assert (status, found["ok"]) == (1, False) and cause in found["problems"][0]["message"]
