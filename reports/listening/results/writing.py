"""The files in a test's `results` folder."""

from __future__ import annotations

from pathlib import Path

from ....runtime.formats.files import replacing
from ...spreadsheets import write_csv
from .findings import TEMPLATES, Findings, Table

FOLDER = "results"
PAGE, PLOT = "index.html", "plot.svg"
TABLES = ("means", "comparisons", "votes", "discrimination", "grades", "correlations", "natural", "listeners")


def write_results(folder: Path, findings: Findings, answers: Table) -> None:
    """What an earlier run wrote and this one does not is removed."""
    results, tables = folder / FOLDER, [*findings.tables, answers]
    texts = {PAGE: TEMPLATES.get_template("results.html").render(findings=findings, tables=tables)}
    if findings.plot:
        texts[PLOT] = TEMPLATES.get_template("plot.svg.html").render(plot=findings.plot)
    for name in (PLOT, *(f"{table}.csv" for table in TABLES)):
        (results / name).unlink(missing_ok=True)
    for table in tables:
        write_csv(results / f"{table.name}.csv", list(table.columns), table.rows)
    for name, text in texts.items():
        with replacing(results / name) as file:
            file.write(text.encode(errors="replace"))
