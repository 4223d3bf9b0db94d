"""The takes that were left out, and the build's warnings."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from ..build import Build

TITLE = "Exclusions and warnings"
MOST_ROWS = 200
"""Of each list. The rest follow as plain lines, which keep the page small and quick to open."""
KINDS = {
    "word": "Words whose pronunciation was guessed",
    "phones": "Rare phones",
    "diphones": "Missing diphones",
}


def context(build: Build) -> dict[str, Any]:
    warnings: dict[str, list[str]] = defaultdict(list)
    for note in build.summary["notes"]:
        warnings["Notes"].append(note)
    for problem in build.summary.get("problems", ()):
        warnings[KINDS.get(problem["kind"], problem["kind"].capitalize())].append(problem["message"])
    return {"excluded": build.summary["excluded"], "warnings": warnings, "most": MOST_ROWS}
