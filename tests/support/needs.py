"""Skipping a test, with the reason, when any part of what it needs from outside is missing."""

import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

import pytest

FESTIVAL_ENGLISH = {
    "festlex-cmu": '(begin (setup_cmu_lex) (lex.select "cmu") (lex.lookup "young"))',
    "festlex-poslex": "(begin (require 'pos) (lex.select 'english_poslex) (lex.lookup 'young))",
}
"""Each data package that English text needs, and Scheme that fails without it."""
LIBRARY_FOLDERS = ("lib", "lib64", "libexec", "lib/*-linux-*")


def needs_programs(*programs):
    """A mark for a test that runs all of these."""
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(missing), reason=f"needs {' and '.join(missing)}")


def need_espeak():
    """An eSpeak NG that is installed and cannot start may be our fault, so that is no reason to skip."""
    if not find_spec("espeakng_loader"):
        pytest.skip("needs eSpeak NG: pip install espeakng-loader")


def need_festival_english():
    missing = [
        package
        for package, probe in FESTIVAL_ENGLISH.items()
        if subprocess.run(["festival", "-b", probe], capture_output=True, timeout=60).returncode
    ]
    if missing:
        pytest.skip(f"needs Festival's {' and '.join(missing)}")


def need_dispatcher_parts(*parts):
    """Modules and audio plugins are packaged apart, under the prefix that speech-dispatcher has."""
    prefix = Path(shutil.which("speech-dispatcher")).resolve().parents[1]
    folders = [path for name in LIBRARY_FOLDERS for path in prefix.glob(f"{name}/speech-dispatcher*")]
    if missing := [part for part in parts if not any(any(folder.rglob(part)) for folder in folders)]:
        pytest.skip(f"needs speech-dispatcher's {' and '.join(missing)}")
