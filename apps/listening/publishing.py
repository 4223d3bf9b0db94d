"""Puts a listening test's results in its own folder, and in the report of each build that it tested."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from pathlib import Path

from ...configs.errors import VoicewrightWarning
from ...reports.listening.answers import Answers
from ...reports.listening.folder import Design
from ...reports.listening.results.findings import Findings
from ...reports.listening.results.judging import judge
from ...reports.listening.results.panel import Selection
from ...reports.listening.results.writing import write_results
from ...reports.qa.sections import listening
from ...runtime.formats.files import replacing
from ...tasks.cache.locks import exclusive
from ...tasks.outputs.publishing import VOICE


def publish_results(
    folder: Path, design: Design, selection: Selection, say: Callable[[str], None]
) -> Findings:
    with Answers(folder, design) as answers:
        findings, every_answer = judge(folder, design, answers, selection)
    write_results(folder, findings, every_answer)
    for build in design.builds:
        out = (folder / build.path).resolve()
        try:
            _add_to_report(out, design.id, findings.model_copy(update={"voice": build.voice}), say)
        except OSError as error:
            message = f"{out}: its report cannot show these results ({error.strerror})."
            warnings.warn(message, VoicewrightWarning, stacklevel=1)
    return findings


def _add_to_report(out: Path, name: str, findings: Findings, say: Callable[[str], None]) -> None:
    (out / VOICE).stat()  # A build that has gone is not made again as an empty folder.
    with exclusive(out, say):
        with replacing(out / listening.FOLDER / f"{name}.json") as file:
            file.write(findings.model_dump_json().encode())
        listening.refresh(out)
