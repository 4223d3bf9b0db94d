import re
import subprocess
import sys
from pathlib import Path

import pytest
from compatibility.surface import RELEASES, members_of, public_surface

from voicewright import runtime, tasks
from voicewright.runtime.speaking.options import Controls

ROOT = Path(__file__).parents[2]
PACKAGES = ("cli", "configs", "corpora", "pipeline", "reports")


@pytest.fixture(scope="module")
def surface(tmp_path_factory):
    return set(public_surface(RELEASES[-1], tmp_path_factory.mktemp("surface")))


def manual():
    return "".join(page.read_text(encoding="utf-8") for page in sorted((ROOT / "docs").glob("*.md")))


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_every_name_flag_route_setting_and_key_of_a_release_is_still_there(release, surface):
    promised = (release / "public.txt").read_text(encoding="utf-8").splitlines()
    assert [line for line in promised if line not in surface] == []


def test_the_manual_lists_every_public_python_name():
    members = [*members_of(runtime.Voice), *members_of(runtime.Speech), *Controls.__annotations__]
    listed = set(re.findall(r"`(\w+)[`(=]", manual()))
    assert {*runtime.__all__, *tasks.__all__, *members} - listed == set()


def test_the_manual_imports_only_what_is_exported():
    imports = re.findall(r"from (voicewright\S*) import (.*)", manual())
    assert imports
    for package, names in imports:
        assert package in {runtime.__name__, tasks.__name__}
        assert set(names.split(", ")) <= set(sys.modules[package].__all__)


@pytest.mark.parametrize("package", PACKAGES)
def test_every_other_package_says_that_it_is_private(package):
    assert "private" in (ROOT / package / "__init__.py").read_text(encoding="utf-8").lower()


def test_the_program_in_installed_screen_reader_configurations_still_speaks():
    voice = RELEASES[0] / "voice.vw"
    command = [sys.executable, "-P", "-m", "voicewright.cli.screen_reader", voice, "0", "0", "100"]
    heard = subprocess.run(command, input=b"Masa kita.", capture_output=True, check=True).stdout
    assert heard.startswith(b"RIFF")
    assert len(heard) == 44 + 2 * len(runtime.Voice(voice).say("Masa kita.").samples)
