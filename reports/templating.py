"""HTML templates in which every value stays text unless it is marked as markup."""

from __future__ import annotations

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

SHARED = Path(__file__).with_name("templates")
"""Holds base.css, the look of every page. One that must work with no server includes it."""


def templates_beside(*module_files: str) -> Environment:
    """The templates in the `templates` folder next to each module, which passes its `__file__`."""
    return Environment(
        loader=FileSystemLoader([*(Path(file).with_name("templates") for file in module_files), SHARED]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
