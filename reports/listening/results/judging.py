"""Everything that a test's answers show."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..answers import WEBMUSHRA, Answer, Answers, Listener
from ..folder import Design
from .findings import Cell, Findings, Table
from .intonation import intonation_findings
from .jitter import jitter_findings
from .pairs import pair_findings
from .panel import Panel, Selection
from .ratings import rating_findings
from .scores import Score, score_table, scores_of
from .statistics import Scores
from .word_errors import normalizer_of

NO_ANSWERS = "No listener has answered yet."
NOBODY_KEPT = "Every listener is excluded, so there are no results. --no-screening keeps those who fail."
ANSWER_COLUMNS = (
    *("listener", "name", "verdict", "source", "sitting", "order", "time", "sentence", "text"),
    *("played", "answer", "system", "score", "out of"),
)


def judge(folder: Path, design: Design, answers: Answers, selection: Selection) -> tuple[Findings, Table]:
    """The findings, and a row for every score of every listener, excluded or not."""
    listeners, given = answers.everything()
    normalize = normalizer_of(folder) if given else str
    scored = [(answer, scores_of(design, answer, normalize)) for answer in given]
    scores = score_table(score for _, its in scored for score in its)
    panel = Panel(design, listeners, scores, selection)
    kept = scores[scores["listener"].isin(panel.kept)]
    if not kept.empty:
        findings = _findings(design, kept, panel.labels)
    else:
        findings = Findings(conclusions=[NOBODY_KEPT if given else NO_ANSWERS])
    if given:
        findings.conclusions.append(panel.headcount(given))
        findings.tables.append(panel.table(given))
    findings.title = f"{folder.resolve().name}: {design.rules.title}".encode(errors="replace").decode()
    rows = [row for listener in listeners for row in _rows(design, listener, panel, scored)]
    return findings, Table(
        name="answers", title="Answers", columns=dict.fromkeys(ANSWER_COLUMNS, ""), rows=rows
    )


def _findings(design: Design, scores: Scores, labels: dict[int, str]) -> Findings:
    if design.kind in {"ab", "abx"}:
        return pair_findings(design, scores, labels)
    if design.kind == "stylisation":
        return intonation_findings(scores, labels)
    if design.kind == "jitter":
        return jitter_findings(design, scores, labels)
    return rating_findings(design, scores)


def _rows(
    design: Design, listener: Listener, panel: Panel, scored: Sequence[tuple[Answer, list[Score]]]
) -> Iterator[list[Cell]]:
    who = listener.label, listener.name, panel.verdicts[listener.number], listener.source
    own = [(answer, scores) for answer, scores in scored if answer.listener == listener.number]
    for order, (answer, scores) in enumerate(own, 1):
        trial, sentence = answer.trial, design.sentences[answer.trial.sentence]
        # webMUSHRA lays out each page by itself, and does not say how.
        hidden = listener.source == WEBMUSHRA and design.rules.compares
        played = None if hidden else " | ".join(trial.systems)
        given = None if hidden or isinstance(answer.value, list) else answer.value
        what = trial.sitting, order, answer.time, sentence.id, sentence.text, played, given
        yield from ([*who, *what, score.system, score.value, score.out_of] for score in scores)
