"""How a build differs from the one before."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .progress import count

EDITS = ("rerecorded", "retranscribed", "relabelled")
"""What a change in each part of a take's fingerprint is called."""


def changed_takes(
    before: Mapping[str, Sequence[str]], after: Mapping[str, Sequence[str]]
) -> dict[str, list[Any]]:
    """From fingerprints by id: the ids `added`, `removed` and under each of EDITS, and pairs `renamed`."""
    gone = {before[take][0]: take for take in before if take not in after}
    new = [take for take in after if take not in before]
    renamed = {gone.pop(after[take][0]): take for take in new if after[take][0] in gone}
    kept = [take for take in after if take in before]
    return {
        "added": sorted(set(new).difference(renamed.values())),
        "removed": [take for take in before if take not in after and take not in renamed],
        "renamed": [list(pair) for pair in renamed.items()],
        **{edit: [t for t in kept if before[t][part] != after[t][part]] for part, edit in enumerate(EDITS)},
    }


def describe(changes: Mapping[str, list[Any]]) -> Iterator[str]:
    for kind, takes in changes.items():
        if takes:
            yield f"{kind}: {count([' as '.join(pair) for pair in takes] if kind == 'renamed' else takes)}"


def compare(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, Any]:
    """The `comparison` of build.json, from two builds' snapshots."""
    diphones, suspects, excluded = (
        _turnover(before[n], after[n]) for n in ("diphones", "suspects", "excluded")
    )
    earlier = {(row["model"], row["method"], row["measure"]): row["score"] for row in before["scores"]}
    return {
        "takes": changed_takes(before["takes"], after["takes"]),
        "used": {"before": before["used"], "after": after["used"]},
        "coverage": {
            "before": len(before["diphones"]),
            "after": len(after["diphones"]),
            "gained": diphones[1],
            "lost": diphones[0],
        },
        "scores": [
            {
                **{name: row[name] for name in ("model", "method", "measure")},
                "before": earlier.get((row["model"], row["method"], row["measure"])),
                "after": row["score"],
            }
            for row in after["scores"]
        ],
        "suspects": {
            "fixed": [take for take in suspects[0] if take not in after["excluded"]],
            "new": suspects[1],
        },
        "excluded": {"fixed": excluded[0], "new": excluded[1]},
    }


def _turnover(before: list[str], after: list[str]) -> tuple[list[str], list[str]]:
    """What went, and what came."""
    return sorted(set(before).difference(after)), sorted(set(after).difference(before))
