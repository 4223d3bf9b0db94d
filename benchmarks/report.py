"""Measure the QA report: the CPU time to write it, its size, and how long Chromium takes to open it.

The larger corpus repeats the build's takes under new ids, and makes every tenth a suspect.

    python benchmarks/report.py OUT
"""

from __future__ import annotations

import argparse
import json
import shutil
import tempfile
import time
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from measuring import MEGABYTE, print_table
from playwright.sync_api import sync_playwright

from voicewright.pipeline.records import AlignedCorpus, OnDemand
from voicewright.reports import qa
from voicewright.tasks.cache.results import open_corpus

LOAD_SECONDS = "performance.getEntriesByType('navigation')[0].loadEventStart / 1000"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="a finished build")
    parser.add_argument("--takes", type=int, default=10_000, help="the size of the larger corpus")
    args = parser.parse_args()
    for name in qa.SECTIONS:  # In a build, the stages before it have imported most of what these need.
        import_module(f"{qa.__name__}.sections.{name}")
    summary = json.loads((args.out / "build.json").read_text(encoding="utf-8"))
    suspects = [{"id": f"t{number}", "reason": "made up."} for number in range(0, args.takes, 10)]
    cases = [
        (open_corpus(args.out), summary),
        (repeated(open_corpus(args.out), args.takes), summary | {"used": args.takes, "suspects": suspects}),
    ]
    rows = []
    for corpus, findings in cases:
        with tempfile.TemporaryDirectory() as scratch:
            page, started = Path(scratch, "index.html"), time.process_time()
            qa.write_report(page.parent, args.out / "voice.vw", corpus, findings)
            cpu = time.process_time() - started
            sizes = page.stat().st_size, sum(file.stat().st_size for file in page.parent.rglob("*"))
            counts = len(corpus.takes), len(findings["suspects"])
            rows.append([*counts, cpu, *(size / MEGABYTE for size in sizes), seconds_to_open(page)])
    print_table(["takes", "suspects", "CPU s to write", "page MB", "folder MB", "s to open"], rows)


def repeated(corpus: AlignedCorpus, count: int) -> AlignedCorpus:
    takes = corpus.takes
    return replace(corpus, takes=OnDemand(lambda n: replace(takes[n % len(takes)], id=f"t{n}"), range(count)))


def seconds_to_open(path: Path) -> float:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(offline=True)
        page.goto(path.as_uri())
        return float(page.evaluate(LOAD_SECONDS))


if __name__ == "__main__":
    main()
