"""Luigi, imported so that a broken luigi.cfg in the current folder cannot stop a build that ignores it."""

import configparser
import sys
import warnings
from contextlib import chdir, suppress
from pathlib import Path

if "luigi" not in sys.modules:
    with chdir(Path(__file__).parent), warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        import luigi
    with suppress(configparser.Error, ValueError):
        luigi.configuration.get_config().reload()  # For a caller who goes on to use Luigi.

import luigi

__all__ = ["luigi"]
