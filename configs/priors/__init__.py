"""Priors: what other speakers have taught, which a build adapts to its own. The shipped ones lie here."""

from __future__ import annotations

from pathlib import Path

SHIPPED = Path(__file__).parent
LISTING = SHIPPED / "corpora.toml"
"""The corpora that the shipped priors were trained on."""
SUFFIX = ".prior"
NAMES = ("units", "prosody")


def prior_path(setting: str | Path, name: str) -> Path | None:
    """The file that the setting voice.prior stands for. A folder holds one of each name."""
    if setting == "none":
        return None
    return (SHIPPED if setting == "shipped" else Path(setting)) / (name + SUFFIX)
