import io
import json
import re
import subprocess
import sys

import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call

from support.builds import TEXTS
from support.needs import needs_programs
from voicewright.cli.main import main
from voicewright.runtime import Voice

COMMAND = [sys.executable, "-m", "voicewright.cli"]
TEXT = "It’s 5 o’clock.\n\nShall we go?\n"


@pytest.fixture
def say(voice_path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: main(["say", str(voice_path), *words])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_argument_a_file_and_standard_input_sound_the_same(say, tmp_path, monkeypatch, encoding):
    data = TEXT.replace("\n", "\r\n").encode(encoding)
    (tmp_path / "t.txt").write_bytes(data)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data), encoding="ascii"))
    assert say("-o", "a.wav", TEXT) == say("--file", "t.txt", "-o", "b.wav") == say("-o", "c.wav") == 0
    assert len({(tmp_path / f"{name}.wav").read_bytes() for name in "abc"}) == 1


def test_a_caller_is_announced_alike_by_the_command_and_in_python(say, voice_path, tmp_path):
    speech = Voice(voice_path).say("MS. LEE 20", caller=True)
    speech.save(tmp_path / "b.wav")
    assert [word.name for word in speech.words] == ["miz", "lee", "two", "zero"]
    assert say("--caller", "ms lee 20", "-o", "a.wav") == 0
    assert (tmp_path / "a.wav").read_bytes() == (tmp_path / "b.wav").read_bytes()


def test_flags_are_the_apis_controls(say, voice_path, tmp_path):
    flags = (
        "--engine diphone --rate 1.3 --pitch 120 --range 0.5 --volume 0.4 --seed 3 --intonation rule --ssml"
    )
    assert say("<s>Fish is fresh.</s>", "-o", "a.wav", *flags.split()) == 0
    controls = {"rate": 1.3, "pitch": 120, "pitch_range": 0.5, "volume": 0.4, "seed": 3, "intonation": "rule"}
    Voice(voice_path).save("Fish is fresh.", "b.wav", engine="diphone", **controls)
    assert (tmp_path / "a.wav").read_bytes() == (tmp_path / "b.wav").read_bytes()


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        (["Yes.", "-o", "a.mp3"], "a.mp3 will be a WAV file"),
        (["<speak>Yes.</speak>", "-o", "a.wav"], "Add --ssml"),
        (["<speak>Yes.</speak>", "-o", "a.wav", "--ssml"], ""),
    ],
)
def test_a_likely_slip_is_warned_of(say, capsys, words, warning):
    assert say(*words) == 0
    said = capsys.readouterr().err
    assert warning in said if warning else not said


def test_lines_are_named_by_number_and_one_with_no_words_is_warned_of(say, tmp_path, capsys):
    (tmp_path / "t.txt").write_text("One.\n\n...\nFour. Five.\n\n", encoding="utf-8")
    assert say("--lines", "t.txt", "--out-dir", "out") == 0
    lengths = {path.name: soundfile.info(path).duration > 0 for path in (tmp_path / "out").iterdir()}
    assert lengths == {"0001.wav": True, "0003.wav": False, "0004.wav": True}
    assert "t.txt:3: there is nothing" in capsys.readouterr().err


def test_a_paragraph_is_heard_before_the_next_is_typed_and_a_closed_pipe_is_quiet(voice_path):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "say", voice_path, "-o", "-"], bufsize=0, **pipes) as process:
        process.stdin.write(b"Hello.\n\n")
        assert process.stdout.read(4) == b"RIFF"
        process.stdout.close()
        process.stdin.write(b"And again.")
        process.stdin.close()
        assert (process.wait(), process.stderr.read()) == (141, b"")


@needs_programs("/bin/sh", "/bin/cat")
def test_play_feeds_the_systems_player_and_reports_its_failure(say, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert say("Hello.", "--play") == 1
    assert "No audio player was found" in capsys.readouterr().err
    player = tmp_path / "aplay"
    player.write_text("#!/bin/sh\n/bin/cat > heard.wav\n", encoding="utf-8")
    player.chmod(0o755)
    assert say(TEXT, "--play", "-o", "kept.wav") == 0
    np.testing.assert_array_equal(soundfile.read("heard.wav")[0], soundfile.read("kept.wav")[0])
    player.write_text("#!/bin/sh\necho no sound card >&2; exit 1\n", encoding="utf-8")
    assert say(TEXT, "--play") == 1
    assert "aplay could not play the sound (no sound card)" in capsys.readouterr().err


def test_praat_reads_the_timings(say):
    assert say(TEXT, "-o", "a.wav", "--timings", "a.TextGrid") == 0
    grid = parselmouth.read("a.TextGrid")
    count = call(grid, "Get number of intervals", 1)
    words = [call(grid, "Get label of interval", 1, n + 1) for n in range(count)]
    assert list(filter(None, words)) == ["it's", "five", "o'clock", "shall", "we", "go"]
    assert grid.xmax == pytest.approx(soundfile.info("a.wav").duration, abs=1e-3)


@pytest.mark.filterwarnings("ignore")
def test_subtitles_show_the_text_as_written_in_short_cues_and_without_tags(say, tmp_path):
    long = "Then " + "we walked and " * 9 + "walked."
    for ending in ("srt", "vtt"):
        assert say(f"Dr. Lane paid *$12* for <b>it. {long}", "--timings", f"a.{ending}") == 0
    first, *others = (
        cue.splitlines() for cue in (tmp_path / "a.srt").read_text("utf-8").strip().split("\n\n")
    )
    assert re.fullmatch(
        r"1 00:00:00,\d{3} --> 00:00:0\d,\d{3} Dr. Lane paid \$12 for ‹b›it\.", " ".join(first)
    )
    assert " ".join(line for cue in others for line in cue[2:]) == long
    assert all(len(cue) <= 4 and max(map(len, cue)) <= 42 for cue in others)
    assert re.match(
        r"WEBVTT\n\n00:00:00\.\d{3} --> .*\n.* for &lt;b&gt;it", (tmp_path / "a.vtt").read_text("utf-8")
    )


def test_a_phone_file_goes_out_and_comes_in(say):
    assert say(TEXT, "-o", "a.wav", "--pho-out", "a.pho") == say("--pho", "a.pho", "-o", "b.wav") == 0
    assert soundfile.info("b.wav").duration == pytest.approx(soundfile.info("a.wav").duration, abs=0.02)


@pytest.mark.parametrize("engine", ["units", "diphone"])
def test_explain_points_at_each_units_phone_in_its_take(say, built, capsys, engine):
    assert say(TEXTS["take05"], "--explain", "--engine", engine) == 0
    header, *rows = (line.split("\t") for line in capsys.readouterr().out.splitlines())
    assert header == ["at", "word", "unit", "take", "start", "end", "join"]
    assert {"please", "yellow", "shelf"} <= {row[1] for row in rows}
    agreeing = 0
    for _, _, unit, take, start, end, _ in rows:
        grid = parselmouth.read(str(built / "labels" / f"{take}.TextGrid"))
        interval = call(grid, "Get interval at time", 2, (float(start) + float(end)) / 2)
        agreeing += call(grid, "Get label of interval", 2, interval) in re.split(r"[-.]", unit)
    assert agreeing > 0.9 * len(rows)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("hi", 2, "say where the sound goes"),
        ("hi --file t.txt -o a.wav", 2, "only one of"),
        ("--lines t.txt", 2, "go together"),
        ("hi -o a.wav --rate 0", 2, "from 0.25 to 5"),
        ("hi --timings a.txt", 2, "must end in"),
        ("--file t.txt -o t.txt", 2, "would be overwritten"),
        ("--file t.txt -o a.wav", 1, "t.txt:2: this is not UTF-8"),
        ("--file none.txt -o a.wav", 1, "none.txt: cannot be read"),
        ("... -o a.wav --timings a.srt", 1, "nothing in it"),
        ("hi -o a.wav --engine steam", 1, "no engine 'steam'"),
        ("hi -o t.txt/a.wav", 1, "t.txt"),
    ],
)
def test_a_mistake_is_explained_and_writes_nothing(say, tmp_path, capsys, words, status, message):
    (tmp_path / "t.txt").write_bytes(b"tea\ncaf\xe9 au lait")
    assert say(*words.split()) == status
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["t.txt"]


def test_info_describes_the_voice(voice_path, capsys):
    assert main(["info", str(voice_path), "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["language"], facts["takes"], facts["default_engine"]) == ("en", len(TEXTS), "units")
    assert main(["info", str(voice_path)]) == 0
    assert "units (default), " in capsys.readouterr().out
