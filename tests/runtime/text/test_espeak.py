"""eSpeak NG starts once in a process, so each installation is tried in a process of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import soundfile

from support.espeak import record
from voicewright.runtime.text import espeak, short_path

loader = pytest.importorskip("espeakng_loader", reason="needs eSpeak NG: pip install espeakng-loader")
READ = """
from voicewright.runtime.text import espeak
print(ascii(fault.cause if (fault := espeak.fault("ru")) else espeak.transcribe("\\u043c\\u0430 2", "ru")))
"""
NO_OPEN_FILES = "from voicewright.runtime.text import short_path; short_path._OPEN_FILES = '/absent'\n"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Copy eSpeak NG, with two languages, to where new processes find it. Gives the copy's data folder."""

    def other_languages(_, names):
        return [name for name in names if name.endswith("_dict") and name not in ("en_dict", "ru_dict")]

    def copy(folder=tmp_path):
        shutil.copytree(Path(loader.__file__).parent, folder / "espeakng_loader", ignore=other_languages)
        monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
        return folder / "espeakng_loader" / "espeak-ng-data"

    return copy


def read(first="", **environment):
    command = [sys.executable, "-c", first + READ]
    return subprocess.run(
        command, env=os.environ | environment, capture_output=True, check=True
    ).stdout.decode()


def expected():
    return ascii(espeak.transcribe("ма 2", "ru"))


@pytest.mark.parametrize("name", ["d" * 160, "я" * 60], ids=["many characters", "many bytes"])
def test_a_deep_installation_reads_and_speaks(install, tmp_path, name):
    install(tmp_path / name)
    assert read().strip() == expected()
    record({tmp_path / "a.wav": "Hello there."})
    assert soundfile.info(tmp_path / "a.wav").duration > 0.6


def test_without_names_for_open_files_a_link_serves_and_is_removed(install, tmp_path, tmp_path_factory):
    data, scratch = install(tmp_path / ("d" * 160)), tmp_path_factory.mktemp("t")
    assert read(NO_OPEN_FILES, TMPDIR=str(scratch)).strip() == expected()
    assert not list(scratch.iterdir()) and (data / "phontab").exists()
    assert "no such name could be made" in read(NO_OPEN_FILES, TMPDIR=str(data.parent))


def test_where_links_are_forbidden_a_copy_serves(tmp_path, monkeypatch):
    def forbid(*_, **__):
        raise PermissionError

    (deep := tmp_path / ("d" * 160)).mkdir()
    (deep / "phontab").write_bytes(b"phones")
    monkeypatch.setattr(short_path, "_OPEN_FILES", "/absent")
    monkeypatch.setattr(Path, "symlink_to", forbid)
    path = short_path.short_path(str(deep), 144)
    assert len(path) <= 144 and Path(os.fsdecode(path), "phontab").read_bytes() == b"phones"


@pytest.mark.parametrize(
    ("lost", "cause"),
    [
        ("phontab", "cannot start (reading its data in"),
        ("lang", "holds no languages"),
        ("ru_dict", "cannot read its dictionary"),
        ("../espeak-ng-data", "cannot start (data path"),
        (f"../{Path(loader.get_library_path()).name}", Path(loader.get_library_path()).name),
    ],
)
def test_a_damaged_installation_is_told_by_its_cause(install, tmp_path, lost, cause):
    (install() / lost).resolve().rename(tmp_path / "lost")
    assert cause in read()


def test_only_a_missing_package_is_called_not_installed():
    assert "is not installed" in read("import sys; sys.modules['espeakng_loader'] = None")
