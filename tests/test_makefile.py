"""The Makefile finds a Python that the builder runs on."""

import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from voicewright.configs.installation import NEWEST_FOR_BUILDING

ROOT = Path(__file__).parents[1]
MAKE = shutil.which("make")

needs_make = pytest.mark.skipif(not MAKE or sys.platform == "win32", reason="needs make and a POSIX shell")


def fake_python(path, version):
    """This interpreter, claiming to be another."""
    path.parent.mkdir(parents=True, exist_ok=True)
    claim = f"import sys; sys.version_info = {version}; sys.modules['ensurepip'] = sys"
    path.write_text(f'#!/bin/sh\nexec "{sys.executable}" -c "{claim}; $2"\n', encoding="utf-8")
    path.chmod(0o755)
    return path


def make(home, *arguments):
    environment = {"PATH": str(home / "bin"), "HOME": str(home)}
    return subprocess.run(
        [MAKE, "-s", "-C", ROOT, *arguments], env=environment, capture_output=True, text=True
    )


@needs_make
@pytest.mark.parametrize("default", [(3, 10), (3, 14)])
@pytest.mark.parametrize("other", ["bin/python3.12", ".pyenv/versions/3.12.4/bin/python"])
def test_where_python3_will_not_do_another_is_found(tmp_path, default, other):
    fake_python(tmp_path / "bin" / "python3", default)
    wanted = fake_python(tmp_path / other, (3, 12))
    assert make(tmp_path, "python").stdout.strip() in (wanted.name, str(wanted))


@needs_make
def test_python3_is_preferred_where_it_will_do(tmp_path):
    fake_python(tmp_path / "bin" / "python3", (3, 11))
    fake_python(tmp_path / "bin" / "python3.13", (3, 13))
    assert make(tmp_path, "python").stdout.strip() == "python3"


@needs_make
def test_with_no_python_that_will_do_one_line_says_what_to_install(tmp_path):
    fake_python(tmp_path / "bin" / "python3", (3, 14))
    done = make(tmp_path, "install", f"VENV={tmp_path / 'venv'}")
    (line,) = [line for line in done.stderr.splitlines() if not line.startswith("make")]
    assert done.returncode and line.startswith("Install Python 3.13")
    assert not (tmp_path / "venv").exists()


def test_every_file_states_the_same_range_of_pythons():
    makefile, ci, readme, pyproject = (
        (ROOT / name).read_text(encoding="utf-8")
        for name in ("Makefile", ".ci/installed", "README.md", "pyproject.toml")
    )
    newest, *_, oldest = versions = re.search(r"PYTHON_VERSIONS \?= (.*)", makefile)[1].split()
    project = tomllib.loads(pyproject)["project"]
    assert newest == "{}.{}".format(*NEWEST_FOR_BUILDING)
    assert project["requires-python"] == f">={oldest}"
    (luigi,) = [requirement for requirement in project["dependencies"] if requirement.startswith("luigi")]
    assert luigi.endswith(f"python_version < '3.{NEWEST_FOR_BUILDING[1] + 1}'")
    assert f"OLDEST={oldest} NEWEST={newest}" in ci
    assert f"Python {', '.join(versions[:0:-1])} or {newest}" in readme
