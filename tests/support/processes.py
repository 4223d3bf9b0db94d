"""Builds as real processes, to interrupt and kill."""

import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil

PATIENCE = 300
"""Seconds. Only a hang should reach it, even on a loaded machine."""


@contextmanager
def running(command, **options):
    """A process that is killed, if it still runs, when the block ends."""
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(
        command, start_new_session=True, preexec_fn=_heed_ctrl_c, **streams | options
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def _heed_ctrl_c():
    """A shell starts its background jobs with SIGINT ignored, and their children inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def building(project, *arguments, **options):
    command = [sys.executable, "-m", "voicewright.cli", "build", project.corpus, "--lang=en"]
    return running([*command, f"--out={project.out}", *arguments], **options)


def eventually(condition):
    """The first true value that `condition()` returns."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.02)
    return value


def workers_of(process):
    """Its worker processes, once it has any."""

    def found():
        assert process.poll() is None, process.stderr.read()
        return [child for child in psutil.Process(process.pid).children() if _is_worker(child)]

    return eventually(found)


def _is_worker(process):
    try:
        return "voicewright.tasks.execution.workers" in " ".join(process.cmdline())
    except psutil.Error:
        return False


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def finish(process):
    """Wait for it to succeed, and return what it wrote to standard error."""
    errors = process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == 0, errors
    return errors
