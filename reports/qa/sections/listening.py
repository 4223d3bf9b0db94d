"""The results of listening tests.

They change between builds, so they are no part of the report that a build caches. Each test leaves its
findings in OUT/listening, and `refresh` writes those into the page, after a build and after `listen results`.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ....configs.errors import VoicewrightWarning
from ....runtime.formats.files import replacing
from ...templating import templates_beside
from ..build import Build

TITLE = "Listening tests"
FOLDER = "listening"
OPENING, CLOSING = "<!-- listening -->", "<!-- /listening -->"
"""The template's first and last words."""


def context(build: Build) -> dict[str, Any]:
    return {"tests": []}


def refresh(out: Path) -> None:
    """Call it with OUT locked."""
    page = out / "report" / "index.html"
    before, opening, rest = (
        page.read_text(encoding="utf-8").partition(OPENING) if page.exists() else ("", "", "")
    )
    if not opening:
        message = f"{page}: has no place for listening tests. Run the build again to see them there."
        warnings.warn(message, VoicewrightWarning, stacklevel=1)
        return
    template = templates_beside(str(Path(__file__).parent)).get_template("listening.html")
    section = template.render(tests=sorted(_tests(out), key=lambda test: (test["outdated"], test["title"])))
    with replacing(page) as file:
        file.write(f"{before}{section}{rest.partition(CLOSING)[2]}".encode(errors="replace"))


def _tests(out: Path) -> Iterator[dict[str, Any]]:
    from ...listening.folder import digest_of
    from ...listening.results.findings import Findings

    voice = digest_of(out / "voice.vw")
    for path in sorted((out / FOLDER).glob("*.json")):
        try:
            findings = Findings.model_validate_json(path.read_bytes())
            yield {"title": findings.title, "html": findings.html(), "outdated": findings.voice != voice}
        except (ValueError, LookupError, ArithmeticError):
            message = f"{path}: cannot be read, so the report leaves it out. Run `listen results` again."
            warnings.warn(message, VoicewrightWarning, stacklevel=1)
