"""Whatever stops a build, the last good voice stays whole, and the next run gives the right result."""

import errno
import io
import itertools
import json
import os
import random
import shutil
import signal
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest

from support.builds import Project, made_once
from support.processes import PATIENCE, building, eventually, finish, has_ended, running, workers_of
from voicewright.configs.errors import VoicewrightError
from voicewright.tasks.cache import store
from voicewright.tasks.cache.results import open_corpus
from voicewright.tasks.outputs.cleaning import clean

pytestmark = [
    pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning"),
]

ENGINE = "diphone"
QUICK = {"engines": [ENGINE]}
KILL_POINTS = 30
CHANGES = ("open", "os.rename", "os.remove", "os.mkdir")
"""The audit events that come just before anything on disk changes."""


def copy(project, folder):
    return Project(
        shutil.copytree(project.corpus, folder / "corpus"), shutil.copytree(project.out, folder / "out")
    )


def products(project):
    """What a user has from a build, apart from timings."""
    paths = [project.out / "voice.vw", *(project.out / "labels").iterdir()]
    summary = json.loads((project.out / "build.json").read_text(encoding="utf-8"))
    report = sorted(path.relative_to(project.out) for path in (project.out / "report").rglob("*"))
    facts = {name: summary[name] for name in ("used", "excluded", "suspects", "comparison")}
    return {path.name: path.read_bytes() for path in paths}, facts, report


@pytest.fixture(scope="session")
def story(tmp_path_factory, small_corpus, built):
    """A project whose corpus has changed since its build, and what the next build must make of it."""

    def prepare(folder):
        before = copy(Project(small_corpus, built), folder / "before")
        before.build(**QUICK)
        clean(before.out)
        before.rerecord("take04", "take11", "take20")
        before.audio("take24").unlink()
        copy(before, folder / "after").build(**QUICK)

    folder = made_once(tmp_path_factory, "story", prepare)
    before, after = (Project(folder / name / "corpus", folder / name / "out") for name in ("before", "after"))
    return SimpleNamespace(before=before, after=after, expected=products(after))


@pytest.fixture
def stale(story, tmp_path):
    return copy(story.before, tmp_path)


def is_change(event, arguments):
    return event in CHANGES and not (event == "open" and not arguments[2] & (os.O_WRONLY | os.O_RDWR))


def build_until(project, point):
    """Build in a forked child that is killed just before its nth change on disk. Returns whether it was."""
    if child := os.fork():
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert status in (0, -signal.SIGKILL)
        return bool(status)
    changes = itertools.count()

    def watch(event, arguments):
        if is_change(event, arguments) and next(changes) == point:
            os.kill(os.getpid(), signal.SIGKILL)

    try:
        sys.addaudithook(watch)
        project.build(**QUICK)
        os._exit(0)
    finally:
        os._exit(1)


@pytest.fixture(scope="session")
def points(story, tmp_path_factory):
    """Seeded points, one in each equal share of a rebuild's changes on disk."""
    changes, counting = [], True
    # The first build in a process also writes Python's and numba's caches.
    copy(story.before, tmp_path_factory.mktemp("warm")).build(**QUICK)
    project = copy(story.before, tmp_path_factory.mktemp("count"))
    sys.addaudithook(lambda *event: counting and is_change(*event) and changes.append(event[0]))
    project.build(**QUICK)
    counting, generator = False, random.Random(3)
    return [int((n + generator.random()) * len(changes) / KILL_POINTS) for n in range(KILL_POINTS)]


@pytest.mark.parametrize("number", range(KILL_POINTS))
def test_a_rebuild_killed_at_any_point_loses_nothing(story, stale, points, number):
    assert build_until(stale, points[number])
    assert stale.voice in (story.before.voice, story.after.voice)
    assert json.loads((stale.out / "build.json").read_text(encoding="utf-8"))["used"] in (23, 24)
    stale.build(**QUICK)
    assert products(stale) == story.expected
    assert not list(stale.out.rglob("*.partial"))
    assert not (stale.out / "edited").exists()


@pytest.mark.usefixtures("points")
def test_a_first_build_that_is_killed_again_and_again_still_gets_there(story, small_corpus, tmp_path):
    project, generator, kills = Project(small_corpus, tmp_path / "out"), random.Random(5), 0
    while build_until(project, generator.randrange(60, 160)):
        kills += 1
        assert kills < 50
    assert kills >= 4
    assert project.voice == story.before.voice


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def corrupt(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)


@pytest.mark.parametrize("damage", [os.unlink, truncate, corrupt])
def test_damaged_results_are_made_again(story, stale, damage):
    for stage in ("inspect", "transcribe", "analyse", "align", "select", ENGINE, "package", "report"):
        for path in sorted((stale.out / "cache" / stage).iterdir())[:5]:
            damage(path)
    stale.build(**QUICK)
    assert products(stale) == story.expected


@pytest.mark.parametrize("damage", [os.unlink, truncate])
def test_a_build_restores_every_damaged_file_of_its_own(story, stale, small_corpus, damage):
    unchanged = Project(small_corpus, stale.out)
    for path in [path for path in stale.out.rglob("*") if path.is_file() and path.suffix != ".TextGrid"]:
        if path.parent.name != "labels":
            damage(path)
    unchanged.build(**QUICK)
    assert unchanged.voice == story.before.voice
    assert len(open_corpus(unchanged.out).takes) == 24
    assert "</html>" in (stale.out / "report" / "index.html").read_text(encoding="utf-8")


def test_results_that_are_missing_beneath_finished_ones_are_made_again(story, stale, small_corpus):
    for stage in ("language", "analyse", "classify", ENGINE):
        shutil.rmtree(stale.out / "cache" / stage)
    unchanged, output = Project(small_corpus, stale.out), io.StringIO()
    unchanged.build(workers=2, progress=output, **QUICK)
    assert "will be made again" not in output.getvalue()
    assert unchanged.voice == story.before.voice
    assert unchanged.build(**QUICK)["stages"] == []


def test_losing_part_of_the_calibration_renews_all_of_it(stale):
    shutil.rmtree(stale.out / "cache" / "aligner")
    output = io.StringIO()
    stale.build(progress=output, **QUICK)
    assert "recalibrating, because part of the pinned calibration is missing" in output.getvalue()
    assert stale.build(recalibrate=True, **QUICK)["stages"] == []


@pytest.mark.parametrize("room", [1, 200_000, 1_000_000])
def test_a_full_disk_is_reported_and_the_build_resumes(story, stale, monkeypatch, room):
    write, left = store._Summing.write, [room]

    def filling(self, data):
        left[0] -= len(data)
        if left[0] < 0:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(self, data)

    with monkeypatch.context() as patch:
        patch.setattr(store._Summing, "write", filling)
        with pytest.raises(VoicewrightError, match=r"No space left.*Free some space"):
            stale.build(**QUICK)
    assert stale.voice == story.before.voice
    assert not list(stale.out.rglob("*.partial"))
    stale.build(**QUICK)
    assert products(stale) == story.expected


def test_a_recording_saved_during_the_build_is_not_cached_under_its_old_name(story, stale):
    original = stale.audio("take04").read_bytes()

    class Meddler(io.StringIO):
        def write(self, text):
            if text.startswith("analyse:"):
                shutil.copy(stale.audio("take05"), stale.audio("take04"))

    with pytest.raises(VoicewrightError, match=r"take04\.wav: changed while the build was reading it"):
        stale.build(progress=Meddler(), **QUICK)
    stale.audio("take04").write_bytes(original)
    stale.build(**QUICK)
    assert products(stale) == story.expected


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopping_a_build_leaves_no_process_behind(story, stale, stop):
    with building(stale, f"--engines={ENGINE}", "--workers=2") as process:
        next(line for line in process.stderr if line.startswith("analyse:"))
        workers = workers_of(process)
        (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
        errors = process.communicate(timeout=PATIENCE)[1]
    eventually(lambda: all(map(has_ended, workers)))
    assert process.returncode == (130 if stop == signal.SIGINT else -signal.SIGKILL)
    assert "Traceback" not in errors
    assert stale.voice == story.before.voice
    stale.build(**QUICK)
    assert products(stale) == story.expected


def test_a_dead_worker_is_replaced_while_a_second_build_waits_its_turn(story, stale):
    with building(stale, f"--engines={ENGINE}", "--workers=2") as first:
        workers_of(first)[0].kill()
        output = io.StringIO()
        second = stale.build(progress=output, **QUICK)
        assert "a worker died" in finish(first)
    assert "waiting for another build" in output.getvalue()
    assert second["stages"] == []
    assert products(stale) == story.expected


def test_a_script_builds_under_the_spawn_start_method_whatever_luigi_cfg_says(story, stale, tmp_path):
    (tmp_path / "luigi.cfg").write_text("not even a config\n[worker]\ntask_limit = 1\n", encoding="utf-8")
    (tmp_path / "script.py").write_text(
        "import multiprocessing\n"
        "from voicewright.tasks import build\n"
        "multiprocessing.set_start_method('spawn')\n"
        f"build('corpus', lang='en', out='out', engines=['{ENGINE}'], workers=2)\n",
        encoding="utf-8",
    )
    with running([sys.executable, "script.py"], cwd=tmp_path) as process:
        assert finish(process) == ""
    assert products(stale) == story.expected


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_two_builds_share_a_luigid_and_one_is_killed(story, stale, tmp_path):
    port = free_port()
    luigid = [sys.executable, "-c", "from luigi.cmdline import luigid; luigid()", "--address=127.0.0.1"]
    luigid += [f"--port={port}", f"--state-path={tmp_path / 'state'}"]
    options = (f"--engines={ENGINE}", "--workers=1", f"--scheduler=http://127.0.0.1:{port}")
    with running(luigid, cwd=tmp_path, stderr=subprocess.DEVNULL):
        eventually(lambda: is_listening(port))
        with building(stale, *options) as doomed:
            # A worker starts for its first task, so this build now holds one, and cannot finish it.
            (worker,) = workers_of(doomed)
            worker.suspend()
            try:
                with building(stale, *options) as survivor:
                    workers_of(survivor)
                    with pytest.raises(VoicewrightError, match="a build is running there"):
                        clean(stale.out)
                    os.killpg(doomed.pid, signal.SIGKILL)
                    finish(survivor)
            finally:
                if not has_ended(worker):
                    worker.kill()
    assert products(stale) == story.expected


def test_a_scheduler_that_does_not_answer_is_named(stale):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(VoicewrightError, match=f"{url}: no Luigi scheduler answers"):
            stale.build(scheduler=url, **QUICK)
    with pytest.raises(VoicewrightError, match="Write it as http://HOST:PORT"):
        stale.build(scheduler="somewhere", **QUICK)
