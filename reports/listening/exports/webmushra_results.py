"""The CSV files in which webMUSHRA's `service/write.php` keeps results.

It appends a row for each response when a listener finishes a sitting. Only mushra.csv has a `session_uuid`,
and only in later releases, so elsewhere a name's second answer to a page belongs to a second session.
"""

from __future__ import annotations

import csv
import hashlib
import io
import json
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ....configs.errors import VoicewrightError, VoicewrightWarning
from ..answers import WEBMUSHRA
from ..folder import Design
from ..kinds import Value
from ..trials import Trial, trials_of
from .sheet import Sheet
from .webmushra import SEAT, id_of, key_of

UNDOUBLED_QUOTE = re.compile(r'(?<=\\)"(?![,\r\n]|\Z)')
"""PHP's fputcsv doubles the quotes inside a field, except after a backslash."""
UNANSWERED = {"NA", "unknown"}
"""In lss.csv and in paired_comparison.csv."""

Row = Mapping[str, str]
Session = dict[int, list[Row]]
"""The rows of each page, by its trial's place."""


def read_webmushra(path: Path, text: str, design: Design) -> list[Sheet]:
    """A sheet for each session: one listener's one sitting."""
    trials = trials_of(design, SEAT)
    try:
        sheets = [_sheet(design, trials, session) for session in _sessions(_rows(path, text, design), trials)]
    except (LookupError, ValueError, TypeError, csv.Error) as error:
        raise VoicewrightError(
            f"{path}: is not what webMUSHRA writes for this test ({error!r:.80}). Copy it again, unedited."
        ) from error
    if repeats := len(sheets) - len({sheet.token for sheet in sheets}):
        message = (
            f"{path}: {repeats} of its {len(sheets)} sessions were sent before, and are not counted again."
        )
        warnings.warn(message, VoicewrightWarning, stacklevel=1)
    return sheets


def _rows(path: Path, text: str, design: Design) -> Iterator[Row]:
    reader = csv.DictReader(io.StringIO(UNDOUBLED_QUOTE.sub('""', text)), restval="")
    if "trial_id" not in (reader.fieldnames or ()):
        raise VoicewrightError(f"{path}: holds no answers. Give a listener's file, or a CSV of webMUSHRA's.")
    for row in reader:
        if all(column == cell for column, cell in row.items()):
            continue  # Two listeners who finish first, at once, each write the header.
        if row["session_test_id"] != id_of(design):
            raise VoicewrightError(f"{path}:{reader.line_num}: is from another test. Give it to that one.")
        yield row


def _sessions(rows: Iterator[Row], trials: Sequence[Trial]) -> list[Session]:
    """write.php takes no lock, so a session's rows need not be neighbours."""
    sessions: dict[tuple[object, ...], Session] = defaultdict(lambda: defaultdict(list))
    seen: Counter[tuple[object, ...]] = Counter()
    for row in rows:
        place = int(row["trial_id"].removeprefix("trial"))
        who = row["listener"], row.get("session_uuid"), trials[place].sitting
        response = who, place, row.get("rating_stimulus")
        seen[response] += 1
        sessions[who, seen[response]][place].append(row)
    return list(sessions.values())


def _sheet(design: Design, trials: Sequence[Trial], session: Session) -> Sheet:
    """Rows hold the milliseconds spent on each page, so they identify a session that has no id."""
    rows = [row for page in session.values() for row in page]
    cells = json.dumps(sorted(list(row.values()) for row in rows))
    token = rows[0].get("session_uuid") or hashlib.sha256(cells.encode()).hexdigest()
    values = ((place, _value(design, trials[place], page)) for place, page in session.items())
    answers = [(place, value, "") for place, value in values if value is not None]
    return Sheet(f"{WEBMUSHRA} {token}", rows[0]["listener"].strip(), WEBMUSHRA, SEAT, answers)


def _value(design: Design, trial: Trial, rows: Sequence[Row]) -> Value | None:
    if design.kind == "mushra":
        reference, *hidden = trial.systems
        scores = {row["rating_stimulus"]: int(row["rating_score"]) for row in rows}
        keys = ("reference" if s == reference else key_of(design.file_of(trial.sentence, s)) for s in hidden)
        return [scores[key] for key in keys]
    answer = rows[0]["choice_answer" if design.kind == "abx" else "stimuli_rating"].strip()
    if answer in UNANSWERED:
        return None
    if design.kind == "abx":
        right = trial.systems.index(trial.systems[-1]) + 1
        return {"correct": right, "incorrect": 3 - right}[answer]
    return int(answer)
