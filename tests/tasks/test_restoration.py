"""Restoration in the chain, and what the report says of it."""

import json
import re
import shutil

import numpy as np
import pytest
import soundfile

from support import espeak
from support.builds import TEXTS, Project
from support.rooms import RATE, in_room
from voicewright.cli.main import main
from voicewright.configs.errors import VoicewrightWarning
from voicewright.pipeline.restoration.room import measure_room
from voicewright.tasks.cache.results import open_corpus

QUICK = {"engines": ["diphone"]}


def move(project, takes, **room):
    sounds = [soundfile.read(project.audio(take), dtype="float32")[0] for take in takes]
    for take, sound in zip(takes, in_room(sounds, **room), strict=True):
        soundfile.write(project.audio(take), sound, RATE)


def ran(summary):
    return {stage["stage"]: stage["takes"] for stage in summary["stages"]}


def analysed_snr(project):
    return np.median(
        [measure_room(take.analysis.samples, RATE).snr for take in open_corpus(project.out).takes]
    )


def test_clean_takes_are_left_alone(built):
    assert "restore" not in ran(json.loads((built / "build.json").read_text(encoding="utf-8")))
    assert "No take was restored." in (built / "report" / "index.html").read_text(encoding="utf-8")


def test_a_noisy_corpus_is_restored_once_and_a_setting_turns_that_off(project):
    move(project, list(TEXTS), direct=9, snr=25)
    recorded = project.audio("take01").read_bytes()
    assert ran(project.build(**QUICK))["restore"] == len(TEXTS)
    assert project.audio("take01").read_bytes() == recorded
    assert analysed_snr(project) > 42

    page = (project.out / "report" / "index.html").read_text(encoding="utf-8")
    assert re.search(r"Echo <em>fair</em>", page)
    links = re.findall(r'src="(audio/restored-1-\w+\.wav)"', page)
    before, after = (measure_room(*soundfile.read(project.out / "report" / link)) for link in links)
    assert after.snr > before.snr + 12
    assert after.level == pytest.approx(before.level, abs=1)

    project.rerecord("take03")
    move(project, ["take03"], seed=1, direct=5, snr=15, tilt=4)
    summary = project.build(**QUICK)
    assert (summary["analysed"], ran(summary)["restore"]) == (["take03"], 1)
    assert "sittings" not in ran(summary)
    assert summary["suspects"][0]["id"] == "take03"

    assert "aligner" in ran(project.build("[restoration]\nenabled = false", **QUICK))
    assert analysed_snr(project) < 32


def test_takes_from_another_room_are_named_and_alone_are_restored(project):
    moved = ["take07", "take08", "take09", "take15"]
    move(project, moved, direct=3, seconds=0.6)
    summary = project.build(**QUICK)
    assert (summary["analysed"], ran(summary)["restore"]) == (moved, len(moved))
    assert sorted(each["id"] for each in summary["suspects"] if "another room" in each["reason"]) == moved
    assert "another room, with more echo than the rest: take07 to take09, take15." in str(summary["problems"])


@pytest.fixture
def two_speakers(tmp_path, small_corpus):
    project = Project(shutil.copytree(small_corpus, tmp_path / "corpus"), tmp_path / "out")
    espeak.record({project.audio(take): TEXTS[take] for take in list(TEXTS)[14:]}, voice="en-us+f3")
    return project


def test_a_second_speaker_is_announced_and_left_out(two_speakers):
    with pytest.warns(VoicewrightWarning, match="two speakers. Group 1 has 14 takes.*take15 to take24"):
        summary = two_speakers.build(**QUICK)
    assert [each["id"] for each in summary["excluded"]] == list(TEXTS)[14:]
    assert open_corpus(two_speakers.out).speaker.pitch_median < 130


@pytest.mark.parametrize(
    ("setting", "takes", "said"),
    [
        ('speaker_of = "take20"', 10, "made from group 2"),
        ("one_speaker = false", 24, ""),
        ('speaker_of = "take2"', 0, "restoration.speaker_of names 'take2', which is not a usable take"),
    ],
)
def test_a_setting_chooses_the_speaker(two_speakers, tmp_path, capsys, setting, takes, said):
    (config := tmp_path / "voice.toml").write_text(f"[restoration]\n{setting}", encoding="utf-8")
    main(["check", str(two_speakers.corpus), "--lang", "en", "--config", str(config), "--json"])
    found = json.loads(capsys.readouterr().out)
    assert found["takes"] == takes
    assert said in " ".join(each["message"] for each in found["problems"])
