"""A whole small build: what it writes, and how it treats bad input."""

import io
import json
import subprocess
import sys

import numpy as np
import pytest
import soundfile

from support.builds import TEXTS, Project, write_prompts
from voicewright.cli.main import main
from voicewright.configs.errors import VoicewrightError, VoicewrightWarning
from voicewright.pipeline.inventories import diphone
from voicewright.runtime import Voice
from voicewright.runtime.engines import ENGINES
from voicewright.tasks.cache.results import open_corpus


def reasons(summary):
    return {row["id"]: row["reason"] for row in summary["excluded"]}


def label_ends(path):
    rows = [line.split() for line in path.read_text(encoding="utf-8").partition("#\n")[2].splitlines()]
    return np.array([float(row[0]) for row in rows]), [row[2] for row in rows]


def test_a_build_writes_the_voice_its_report_labels_and_summary(built):
    summary = json.loads((built / "build.json").read_text(encoding="utf-8"))
    assert (summary["used"], summary["excluded"], summary["comparison"]) == (len(TEXTS), [], None)
    assert summary["analysed"] == list(TEXTS)
    assert summary["engines"] == list(ENGINES)
    assert next(stage for stage in summary["stages"] if stage["stage"] == "analyse")["cpu_seconds"] > 0
    labels = {path.name for path in (built / "labels").iterdir()}
    assert labels == {f"{take}.{ending}" for take in TEXTS for ending in ("lab", "TextGrid")}
    assert {path.name for path in (built / "tables").iterdir()} == {
        "takes.csv",
        "phones.csv",
        "syllables.csv",
    }
    assert "<html" in (built / "report" / "index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("engine", ENGINES)
def test_every_engine_says_a_sentence_that_was_never_recorded(voice_path, engine):
    speech = Voice(voice_path).say("Zebras jog through azure mist.", engine=engine)
    assert 1 < len(speech.samples) / speech.sample_rate < 5
    assert np.abs(speech.samples).max() > 0.05


def test_the_aligned_corpus_opens_from_the_build(built, tmp_path):
    corpus = open_corpus(built)
    assert [take.id for take in corpus.takes] == list(TEXTS)
    assert [take.id for take in corpus.takes[1:3]] == ["take02", "take03"]
    last = corpus.takes[-1]
    assert last.alignment.utterance.words[0].text == "after"
    assert len(last.usable) == len(last.alignment.utterance.phones)
    with pytest.raises(VoicewrightError, match="holds no finished build"):
        open_corpus(tmp_path)


def test_labels_are_in_the_original_recordings_time(project):
    before, phones = label_ends(project.out / "labels" / "take01.lab")
    samples, rate = soundfile.read(project.audio("take01"))
    room = np.random.default_rng(0).normal(0, 2e-4, 2 * rate)
    soundfile.write(project.audio("take01"), np.concatenate([room, samples]), rate)
    project.build(engines=["diphone"])
    after, _ = label_ends(project.out / "labels" / "take01.lab")
    assert phones[0] == "pau"
    assert after[0] == pytest.approx(before[0] + 2, abs=0.03)
    assert after[-1] == pytest.approx(len(samples) / rate + 2, abs=0.001)


def test_bad_takes_are_left_out_with_their_reasons_and_the_build_goes_on(project):
    project.audio("take01").write_bytes(b"not audio at all")
    soundfile.write(project.audio("take02"), np.zeros(32000), 16000)
    project.audio("take03").unlink()
    texts = {take: text for take, text in TEXTS.items() if take != "take04"}
    write_prompts(project.corpus, texts | {"take05": "..."})
    output = io.StringIO()
    summary = project.build(engines=["diphone"], progress=output)
    why = reasons(summary)
    assert list(why) == ["take01", "take02", "take03", "take04", "take05"]
    assert why["take01"].startswith("wav/take01.wav: ")
    assert "silent" in why["take02"]
    assert summary["used"] == len(TEXTS) - 5
    report = (project.out / "report" / "index.html").read_text(encoding="utf-8")
    assert all(reason in output.getvalue() and take in report for take, reason in why.items())
    assert str(project.corpus) not in json.dumps(why)
    assert not (project.out / "labels" / "take01.lab").exists()


@pytest.mark.parametrize(("spoil", "cause"), [("noise", "take01.wav"), ("silence", "silent")])
def test_with_nothing_usable_the_command_fails_and_keeps_the_last_voice(project, capsys, spoil, cause):
    voice = project.voice
    for number, take in enumerate(TEXTS):
        if spoil == "noise":
            project.audio(take).write_bytes(b"junk")
        else:
            soundfile.write(project.audio(take), np.zeros(16000 + number), 16000)
    assert main(["build", str(project.corpus), "--lang=en", f"--out={project.out}", "--workers=1"]) == 1
    assert cause in capsys.readouterr().err.partition("error:")[2]
    assert project.voice == voice


def test_a_build_never_writes_in_the_corpus(project):
    before = sorted(project.corpus.rglob("*"))
    for out in (project.corpus, project.corpus / "voice"):
        with pytest.raises(VoicewrightError, match="would write in the corpus"):
            Project(project.corpus, out).build()
    project.build()
    assert sorted(project.corpus.rglob("*")) == before


@pytest.mark.parametrize("option", ["--workers=0", "--workers=two", "--engines=diphones", "--engines=,"])
def test_wrong_usage_exits_with_2(option, tmp_path):
    assert main(["build", str(tmp_path), "--lang=en", "--out=unused", option]) == 2


def test_an_unknown_engine_in_the_settings_is_refused_with_a_suggestion(project):
    with pytest.raises(VoicewrightError, match=r"no engine 'difone'\. Did you mean diphone\?"):
        project.build('[voice]\nengines = ["difone"]')


def test_an_engine_that_cannot_be_built_fails_the_build_only_if_it_was_asked_for(project, monkeypatch):
    def refuse(*_):
        raise VoicewrightError("too few vowels")

    monkeypatch.setattr(diphone, "build", refuse)
    for result in (project.out / "cache" / "diphone").iterdir():
        result.unlink()
    with pytest.warns(VoicewrightWarning, match="diphone engine cannot be built: too few vowels"):
        assert "diphone" not in project.build()["engines"]
    with pytest.raises(VoicewrightError, match="too few vowels"):
        project.build(engines=["units", "diphone"])


def test_a_build_with_nothing_to_do_loads_no_heavy_library(project):
    script = (
        "import sys; from voicewright.tasks import build\n"
        "assert not build(sys.argv[1], lang='en', out=sys.argv[2])['stages']\n"
        "print(*{'luigi', 'scipy', 'sklearn', 'numba', 'matplotlib', 'parselmouth', 'av'"
        ", 'pandas', 'librosa'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, project.corpus, project.out]
    assert subprocess.run(command, capture_output=True, check=True).stdout.split() == []
