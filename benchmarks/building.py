"""The cost of a full build, and beside it those of rebuilding and of building from many times the audio.

python benchmarks/building.py CORPUS [--lang en] [--times 10] [--beside COMMAND] [--takes N] [--scratch DIR]
"""

from __future__ import annotations

import argparse
import json
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import soundfile
import soxr
from measuring import VOICEWRIGHT, Cost, measure, print_table

from voicewright.corpora import Take, read_corpus
from voicewright.corpora.audio import read_audio

REPLACED = 10
SPEED_SPREAD = 0.03
"""A copy is up to this much faster or slower, so that the copies last as long as the original on average."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path, help="a corpus of sentences, one to a file")
    parser.add_argument("--lang", default="en")
    parser.add_argument("--times", type=int, default=0, help="also build from this many perturbed copies")
    parser.add_argument("--beside", type=Path, help="another release's voicewright command, to compare with")
    parser.add_argument("--takes", type=int, help="use only this many takes, for a trial")
    parser.add_argument("--scratch", type=Path, help="where to work: it needs 0.6 GB for each hour")
    args = parser.parse_args()
    takes = read_corpus(args.corpus, lang=args.lang).takes[: args.takes]
    with tempfile.TemporaryDirectory(dir=args.scratch) as scratch:
        runs = rebuilds(takes, Path(scratch, "original"), args.lang)
        if args.beside:
            others = rebuilds(takes, Path(scratch, "other"), args.lang, [args.beside])
            runs |= {f"{name} (other release)": run for name, run in others.items()}
        if args.times:
            runs[f"{args.times} times the audio"] = scaled(
                takes, Path(scratch, "many"), args.lang, args.times
            )
    show(runs)


def rebuilds(
    takes: Sequence[Take], folder: Path, lang: str, command: Sequence = VOICEWRIGHT
) -> dict[str, tuple[Cost, dict]]:
    write_prompts(folder, {take.id: take.text for take in takes})
    copies = {take.id: folder / "corpus" / "wav" / f"{take.id}{take.audio.suffix}" for take in takes}
    for take in takes:
        shutil.copyfile(take.audio, copies[take.id])
    runs = {"full build": build(folder, lang, command), "nothing changed": build(folder, lang, command)}
    replaced = takes[:: len(takes) // REPLACED][:REPLACED]
    for seed, take in enumerate(replaced):
        copies[take.id].unlink()
        perturb(take, copies[take.id].with_suffix(".flac"), seed)
    runs[f"{REPLACED} takes replaced"] = _, summary = build(folder, lang, command)
    if summary["analysed"] != sorted(take.id for take in replaced):
        sys.exit(f"The rebuild analysed {summary['analysed']}, which are not the takes that were replaced.")
    return runs


def scaled(takes: Sequence[Take], folder: Path, lang: str, times: int) -> tuple[Cost, dict]:
    copies = {f"{take.id}_{number}": take for number in range(times) for take in takes}
    write_prompts(folder, {name: take.text for name, take in copies.items()})
    for seed, (name, take) in enumerate(copies.items()):
        perturb(take, folder / "corpus" / "wav" / f"{name}.flac", seed)
    return build(folder, lang)


def perturb(take: Take, path: Path, seed: int) -> None:
    recording, generator = read_audio(take.audio), np.random.default_rng(seed)
    speed = 1 + generator.uniform(-SPEED_SPREAD, SPEED_SPREAD)
    samples = soxr.resample(recording.samples, recording.rate * speed, recording.rate)
    soundfile.write(path, samples * generator.uniform(0.7, 0.95), recording.rate)


def write_prompts(folder: Path, texts: dict[str, str]) -> None:
    for name in ("etc", "wav"):
        (folder / "corpus" / name).mkdir(parents=True)
    lines = [f"( {take} {json.dumps(text, ensure_ascii=False)} )\n" for take, text in texts.items()]
    (folder / "corpus" / "etc" / "txt.done.data").write_text("".join(lines), encoding="utf-8")


def build(folder: Path, lang: str, command: Sequence = VOICEWRIGHT) -> tuple[Cost, dict]:
    cost = measure([*command, "build", folder / "corpus", "--lang", lang, "--out", folder / "out"])
    return cost, json.loads((folder / "out" / "build.json").read_text(encoding="utf-8"))


def show(runs: dict[str, tuple[Cost, dict]]) -> None:
    full = runs["full build"][0]
    print_table(
        ["build", "minutes", "analysed", "wall s", "× full", "CPU s", "× full", "peak MB"],
        [
            (name, summary["seconds"] / 60, len(summary["analysed"]), *against(cost, full), cost.megabytes)
            for name, (cost, summary) in runs.items()
        ],
    )
    spent = [{row["stage"]: row["cpu_seconds"] for row in summary["stages"]} for _, summary in runs.values()]
    print()
    print_table(["CPU s", *runs], [(stage, *(run.get(stage) for run in spent)) for stage in spent[0]])


def against(cost: Cost, full: Cost) -> tuple[float, ...]:
    return cost.wall, cost.wall / full.wall, cost.cpu, cost.cpu / full.cpu


if __name__ == "__main__":
    main()
