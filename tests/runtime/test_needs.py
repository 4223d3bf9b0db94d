import subprocess
import sys
from types import SimpleNamespace

import pytest

from voicewright.configs import installation
from voicewright.configs.errors import VoicewrightError
from voicewright.tasks import build

SPEAK_WITH_NOTHING_ELSE = """
import sys

class OnlyWhatTheRuntimeNeeds:
    def find_spec(self, name, path=None, target=None):
        if name.partition(".")[0] not in {*sys.stdlib_module_names, "voicewright", "numpy", "anyascii"}:
            raise ModuleNotFoundError(name, name=name)

sys.meta_path.insert(0, OnlyWhatTheRuntimeNeeds())
from voicewright.cli.main import main
from voicewright.runtime import Voice

path, out = sys.argv[1:]
voice = Voice(path)
for engine in voice.engines:
    assert voice.say("Zorblat paid $12 in Ærø.", engine=engine).duration > 1
sys.exit(main(["info", path]) or main(["say", path, "Hello.", "-o", out]))
"""


def test_every_engine_speaks_with_only_numpy_and_the_text_libraries(voice_path, tmp_path):
    command = [sys.executable, "-c", SPEAK_WITH_NOTHING_ELSE, voice_path, tmp_path / "hello.wav"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "hello.wav").stat().st_size > 8000


def test_with_only_what_speaking_needs_a_build_says_what_to_install(tmp_path):
    script = SPEAK_WITH_NOTHING_ELSE.partition("from voicewright.runtime")[0] + "sys.exit(main(sys.argv[1:]))"
    command = [sys.executable, "-c", script, "build", tmp_path, "--lang=en", f"--out={tmp_path}-out"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.count("\n") == 1 and "is not installed. Run `pip install .`" in done.stderr


def test_on_a_python_too_new_for_luigi_a_build_names_the_python_to_use(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "luigi", None)
    monkeypatch.setattr(installation, "sys", SimpleNamespace(version_info=(3, 14, 0)))
    with pytest.raises(VoicewrightError, match=r"does not run on Python 3\.14\. Install .* on Python 3\.13"):
        build(tmp_path, lang="en", out=tmp_path / "out")
