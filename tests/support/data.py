"""Real recordings, which are kept outside the repository."""

import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("VOICEWRIGHT_DATA", Path(__file__).parents[3] / "shared" / "data"))


def real_data(name):
    """The path of a real data set. Skips the test where it is absent or empty."""
    if not (DATA / name).is_file() and not any((DATA / name).glob("*")):
        pytest.skip(f"needs {name}: set VOICEWRIGHT_DATA to the folder that holds it")
    return DATA / name
