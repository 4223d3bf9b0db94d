"""The chain under a caller's own Luigi."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import luigi
import pytest

from support.builds import TEXTS, Project
from voicewright.tasks import BuildVoice
from voicewright.tasks.execution.tasks import CorpusTask
from voicewright.tasks.splitting import LearnReader, SplitChapters, SplitRecordings, TranscribeBooks

DOCS = Path(__file__).parents[2] / "docs"
QUICK = '[voice]\nengines = ["diphone"]'

SPLITTING = SplitRecordings, TranscribeBooks, LearnReader, SplitChapters
"""Only a corpus with long recordings has these."""


def voice_task(project, **parameters):
    return BuildVoice(corpus=str(project.corpus), lang="en", out=str(project.out), **parameters)


def chain_of(task):
    """Every task beneath this one, by id."""
    found, waiting = {}, [task]
    while waiting:
        if (task := waiting.pop()).task_id not in found:
            found[task.task_id] = task
            waiting += task.deps()
    return found


def python(folder, *arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def test_a_voice_is_complete_only_while_it_matches_its_inputs(project, tmp_path):
    task = voice_task(project)
    assert task.output().path == str(project.out / "voice.vw")
    project.build()
    assert task.complete()
    project.audio("take03").touch()
    assert task.complete()
    (tmp_path / "voice.toml").write_text(QUICK, encoding="utf-8")
    assert not voice_task(project, config=str(tmp_path / "voice.toml")).complete()
    recording, voice = project.audio("take03").read_bytes(), project.voice
    project.rerecord("take03")
    assert not task.complete()
    project.audio("take03").write_bytes(recording)
    assert task.complete()
    (project.out / "voice.vw").write_bytes(voice[:-1] + b"!")
    assert not task.complete()


def test_a_moved_voice_is_still_complete(project):
    assert voice_task(project).complete()


def test_the_whole_chain_is_declared_before_any_of_it_has_run(small_corpus, tmp_path):
    chain = chain_of(voice_task(Project(small_corpus, tmp_path / "out"))).values()
    assert not any(task.complete() or task.output().exists() for task in chain)
    assert not (tmp_path / "out").exists()
    names = {type(task).__name__ for task in chain} | {task.__name__ for task in SPLITTING}
    drawn = (
        (DOCS / "architecture.md").read_text(encoding="utf-8").partition("```mermaid")[2].partition("```")[0]
    )
    assert set(re.findall(r"\b(?:[A-Z][a-z]+){2,}\b", drawn)) == names
    stages = [task for task in chain if isinstance(task, CorpusTask)]
    assert len({task.stage for task in stages}) == len({type(task) for task in stages})


def test_the_documented_task_builds_several_voices_with_the_callers_configuration(project, tmp_path):
    example = re.search(r"```python\n(import luigi.*?)```", (DOCS / "building.md").read_text("utf-8"), re.S)[
        1
    ]
    project.build(QUICK)
    for name in ("ada", "grace"):
        shutil.copytree(project.corpus, tmp_path / "recordings" / name)
        shutil.copytree(project.out, tmp_path / "voices" / name)
    project.rerecord("take03")
    shutil.copy(project.audio("take03"), tmp_path / "recordings" / "ada" / "wav")
    (tmp_path / "luigi.cfg").write_text("[BuildVoice]\nconfig = voice.toml\n", encoding="utf-8")
    (tmp_path / "voices.py").write_text(example, encoding="utf-8")
    assert "This progress looks :)" in python(tmp_path, "voices.py").stderr
    ada = Project(tmp_path / "recordings" / "ada", tmp_path / "voices" / "ada")
    summary = json.loads((ada.out / "build.json").read_text(encoding="utf-8"))
    assert (summary["analysed"], summary["engines"], summary["used"]) == (["take03"], ["diphone"], len(TEXTS))
    assert (tmp_path / "voices" / "grace" / "voice.vw").read_bytes() == project.voice != ada.voice
    project.build(QUICK)
    assert ada.voice == project.voice
    assert not list(ada.out.rglob("*.journal"))


def test_luigis_own_command_builds_a_voice_and_then_has_nothing_to_do(project, tmp_path):
    (tmp_path / "voice.toml").write_text(QUICK, encoding="utf-8")
    command = [
        "-m",
        "luigi",
        "--module",
        "voicewright.tasks",
        "BuildVoice",
        "--corpus",
        "corpus",
        "--lang",
        "en",
    ]
    command += ["--out", "out", "--config", "voice.toml", "--local-scheduler"]
    assert "1 voicewright.PackageVoice" in python(tmp_path, *command).stderr
    assert "Did not run any tasks" in python(tmp_path, *command).stderr
    assert project.build(QUICK)["stages"] == []


def test_bad_input_fails_the_callers_run_with_its_cause(project):
    for take in TEXTS:
        project.audio(take).write_bytes(b"junk")
    voice, causes = project.voice, []
    CorpusTask.event_handler(luigi.Event.FAILURE)(handler := lambda task, error: causes.append(str(error)))
    try:
        assert not luigi.build([voice_task(project)], local_scheduler=True)
    finally:
        CorpusTask.remove_event_handler(luigi.Event.FAILURE, handler)
    assert "no take can be used" in causes[0]
    assert project.voice == voice


@pytest.mark.parametrize("first", ["import luigi", "pass"])
def test_a_build_leaves_the_callers_luigi_configuration_as_it_was(project, tmp_path, first):
    (tmp_path / "luigi.cfg").write_text("[worker]\ntask_limit = 1\n[mine]\ncolour = red\n", encoding="utf-8")
    script = (
        f"{first}\nfrom voicewright.tasks import build\n"
        "assert build('corpus', lang='en', out='out', engines=['diphone'], workers=1)['stages']\n"
        "import luigi\n"
        "print(luigi.configuration.get_config().get('mine', 'colour'), luigi.worker.worker().task_limit)"
    )
    assert python(tmp_path, "-c", script).stdout.split() == ["red", "1"]
