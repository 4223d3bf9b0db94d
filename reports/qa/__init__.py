"""The QA report: static HTML that works offline.

A section is a module in `sections/` with a `TITLE` and `context(build)`, which returns the variables for the
template of the same name in `templates/`. SECTIONS gives their order on the page.
"""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import Any

from markupsafe import Markup

from ...pipeline.records import AlignedCorpus
from ...runtime.formats.files import replacing
from ...runtime.voicefile.reader import VoiceFile
from ..templating import templates_beside
from .build import Build

SECTIONS = (
    "overview",
    "suspects",
    "sentences",
    "comparison",
    "listening",
    "excluded",
    "coverage",
    "restoration",
    "drift",
    "vowels",
    "perturbation",
    "models",
    "intonation",
    "trees",
)
TEMPLATES = templates_beside(__file__)


def write_report(folder: Path, voice_path: Path, corpus: AlignedCorpus, summary: dict[str, Any]) -> None:
    """Write `folder/index.html` and the files that it links to. `summary` is the content of build.json."""
    build = Build(folder, VoiceFile(voice_path), corpus, summary)
    sections = [_section(name, build) for name in SECTIONS]
    page = TEMPLATES.get_template("page.html").render(name=build.voice.name, sections=sections)
    with replacing(folder / "index.html") as file:
        file.write(page.encode(errors="replace"))


def _section(name: str, build: Build) -> dict[str, str]:
    section = import_module(f"{__name__}.sections.{name}")
    html = TEMPLATES.get_template(f"{name}.html").render(section.context(build), language=build.voice.code)
    return {"id": name, "title": section.TITLE, "html": Markup(html)}
