"""Real recordings, which are kept outside the repository."""

import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("VOICEWRIGHT_DATA", Path(__file__).parents[3] / "shared" / "data"))


def real_data(name):
    """The path of a real data set. The test skips only where there is no data folder and none was named."""
    path = DATA / name
    if not DATA.exists() and "VOICEWRIGHT_DATA" not in os.environ:
        pytest.skip(f"needs {name}: set VOICEWRIGHT_DATA to the folder that holds it")
    if not path.is_file() and not any(path.glob("*")):
        pytest.fail(f"{path}: is missing or empty. Put the data set there, or correct VOICEWRIGHT_DATA.")
    return path
