"""Storing the answers that come back in files."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from pathlib import Path

from ....configs.errors import VoicewrightError, VoicewrightWarning
from ....corpora.text.encodings import TextReader
from ..answers import WEBMUSHRA, Answer, Answers
from ..folder import Design
from ..trials import trials_of
from .namesakes import Namesakes
from .sheet import Sheet
from .static import read_static
from .webmushra_results import read_webmushra


def take_back(paths: Sequence[Path], design: Design, answers: Answers) -> None:
    """Every file is checked before any is stored. What is stored already is not counted again."""
    sheets = [(path, sheet) for path in paths for sheet in _checked(path, design)]
    namesakes = Namesakes(answers, design.rules.sittings)
    for path, sheet in sheets:
        if sheet.source == WEBMUSHRA:
            listener = namesakes.owner(path, sheet)
        else:
            listener = answers.join(sheet.token, sheet.name, sheet.source, sheet.seat)
        trials = trials_of(design, sheet.seat)
        given = [
            Answer(listener.number, place, trials[place], value, time) for place, value, time in sheet.rows
        ]
        if conflicts := answers.add(given):
            message = (
                f"{path}: {conflicts} of {listener.label}'s answers differ from earlier ones, which stand."
            )
            warnings.warn(message, VoicewrightWarning, stacklevel=1)


def _checked(path: Path, design: Design) -> list[Sheet]:
    text = TextReader(encoding="utf-8").read(path, str(path))
    sheets = (
        [read_static(path, text, design)] if text.lstrip()[:1] == "{" else read_webmushra(path, text, design)
    )
    for sheet in sheets:
        trials = trials_of(design, sheet.seat)
        for place, value, _ in sheet.rows:
            if not (0 <= place < len(trials) and design.rules.accepts(value, len(trials[place].systems))):
                raise VoicewrightError(
                    f"{path}: the answer to trial {place + 1} is not one that this test offers. "
                    "Get the file again, unedited."
                )
    return sheets
