"""Score the default voice from little speech, and from speech that was recorded at home.

python benchmarks/home.py SHARED --work DIR --judge "judge" [--rows slt_5,home_nl]

SHARED holds data/ and tools/at_home.py. No voice is built with a prior that has heard its speaker. Corpora,
priors, builds and scores are kept in DIR, so a second run resumes. Delete DIR/priors to train those again.
"""

from __future__ import annotations

import argparse
import json
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from measuring import VOICEWRIGHT, Command, print_table

from voicewright.configs.digests import Input, digest
from voicewright.configs.priors import LISTING, NAMES, prior_path
from voicewright.configs.priors.listing import read_listing
from voicewright.corpora import read_corpus
from voicewright.tasks.priors import copy_takes

RUSSIAN = Path("/usr/share/festival/voices/russian/msu_ru_nsh_clunits")
"""Where Debian's festvox-ru puts its recordings."""
SENTENCES = {"en": "en_harvard.txt", "nl": "nl.txt"}
SCORED_RECORDINGS = 40


@dataclass(frozen=True)
class Row:
    title: str
    corpus: str
    speaker: str | None
    """As the priors' list has it, if it does."""
    first_release: tuple[float | None, float]
    target: tuple[float | None, float]
    """Both are a WER and a MOS."""
    takes: int | None = None
    lang: str = "en"


ROWS = {
    "slt_5": Row(
        "arctic_slt, its first 100 takes (5 min)", "arctic_slt", "slt", (35.3, 3.85), (29, 4.0), 100
    ),
    "home_en_5": Row(
        "home_en, its first 100 takes (5 min)", "home_en", "kathleen", (29.7, 3.83), (24, 4.0), 100
    ),
    "at_home": Row("arctic_slt in simulated rooms (20 min)", "at_home", "slt", (50.9, 2.85), (33, 3.8)),
    "home_en": Row("home_en (20 min)", "home_en", "kathleen", (20.2, 3.93), (17, 4.1)),
    "home_nl": Row("home_nl (15 min)", "home_nl", "flemishguy", (None, 3.54), (None, 3.9), lang="nl"),
    "asterisk": Row("the Asterisk demo (24 min)", "asterisk_en", None, (42.8, 3.35), (33, 3.7)),
    "slt": Row("arctic_slt (57 min)", "arctic_slt", "slt", (24.7, 4.12), (23, 4.15)),
}


@dataclass(frozen=True)
class Bench:
    shared: Path
    work: Path
    judge: str

    def corpus(self, name: str) -> Path:
        """WORK/corpora/NAME, which is linked, made or fetched unless it is there."""
        folder = self.work / "corpora" / name
        if folder.exists():
            return folder
        folder.parent.mkdir(parents=True, exist_ok=True)
        if name == "at_home":
            unfinished = folder.with_suffix(".partial")
            run([sys.executable, self.shared / "tools/at_home.py", self.corpus("arctic_slt"), unfinished])
            unfinished.rename(folder)
        elif name.startswith("asterisk"):
            run([*VOICEWRIGHT, "corpus", "get", name.replace("_", "-"), folder])
        elif (source := RUSSIAN if name == "festvox_ru" else self.shared / "data" / name).is_dir():
            folder.symlink_to(source)
        else:
            sys.exit(f"{source}: no such folder. Put that corpus there, or in {folder}.")
        return folder

    def priors(self, speaker: str | None) -> Path | str:
        """The value of voice.prior for priors that have not heard this speaker."""
        if speaker is None:
            return "shipped"
        folder = self.work / "priors" / f"without_{speaker}"
        if not all((path := prior_path(folder, name)) and path.exists() for name in NAMES):
            for name in read_listing(LISTING):
                self.corpus(name)
            places = self.work / "corpora", "--work", self.work / "training", "--out", folder
            run([*VOICEWRIGHT, "prior", *places, "--without", speaker, "--reuse"])
        return folder

    def voice(self, name: str, row: Row) -> Path:
        corpus, out, settings = self.corpus(row.corpus), self.work / name, self.work / f"{name}.toml"
        if row.takes:
            corpus = copy_takes(corpus, self.work / "corpora" / name, row.takes)
        settings.write_text(
            f"[voice]\nprior = {json.dumps(str(self.priors(row.speaker)))}\n", encoding="utf-8"
        )
        options = "--lang", row.lang, "--out", out, "--config", settings, "--engines", "units"
        run([*VOICEWRIGHT, "build", corpus, *options, "--recalibrate"])
        return out / "voice.vw"

    def score_voice(self, name: str, row: Row) -> dict[str, float]:
        sentences, speech = self.shared / "data/sentences" / SENTENCES[row.lang], self.work / f"{name}.speech"
        shutil.rmtree(speech, ignore_errors=True)
        run([*VOICEWRIGHT, "say", self.voice(name, row), "--lines", sentences, "--out-dir", speech])
        return self._scores(sentences, speech, *([] if row.lang == "en" else ["--only", "mos"]))

    def score_recordings(self, row: Row) -> float | None:
        """The MOS of a corpus's first takes, if the judge can read them."""
        takes = read_corpus(self.corpus(row.corpus)).takes[:SCORED_RECORDINGS]
        if any(take.audio.suffix not in {".wav", ".flac"} for take in takes):
            return None
        copy = copy_takes(self.corpus(row.corpus), self.work / f"{row.corpus}.recordings", len(takes))
        return self._scores(copy / "metadata.csv", copy / "wav", "--only", "mos")["mos"]

    def _scores(self, sentences: Path, sounds: Path, *options: str) -> dict[str, float]:
        """The judge is slow, so it is asked only once about the same sound."""
        heard = [Input.of(path).digest for path in (sentences, *sorted(sounds.iterdir()))]
        kept = self.work / "scores" / f"{digest(self.judge, options, heard)}.json"
        if not kept.exists():
            found = json.loads(run([*shlex.split(self.judge), sentences, sounds, *options]))
            kept.parent.mkdir(exist_ok=True)
            kept.write_text(json.dumps(found), encoding="utf-8")
        return dict(json.loads(kept.read_text(encoding="utf-8")))


def run(command: Command) -> str:
    """What it prints. If it fails, stop and show its errors."""
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        sys.exit(f"{shlex.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def pair(wer: float | None, mos: float) -> str:
    return f"MOS {mos:.2f}" if wer is None else f"{wer:.1f} / {mos:.2f}"


def cells(bench: Bench, name: str) -> list[object]:
    row = ROWS[name]
    found, (most_wer, least_mos) = bench.score_voice(name, row), row.target
    missed = {"WER": most_wer is not None and found["wer"] > most_wer, "MOS": found["mos"] < least_mos}
    now, misses = pair(found.get("wer"), found["mos"]), " and ".join(filter(missed.get, missed))
    print(f"{name}: {now}", file=sys.stderr)
    return [row.title, pair(*row.first_release), now, bench.score_recordings(row), pair(*row.target), misses]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("shared", type=Path)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--judge", required=True, help="given SENTENCES and a folder, it prints wer and mos")
    parser.add_argument("--rows", type=lambda text: text.split(","), default=ROWS, help=", ".join(ROWS))
    args = parser.parse_args()
    if unknown := set(args.rows) - set(ROWS):
        parser.error(f"there is no row {unknown.pop()!r}. Choose from {', '.join(ROWS)}.")
    bench = Bench(args.shared.resolve(), args.work.resolve(), args.judge)
    header = ["corpus", "0.1.0", "WER / MOS", "the recordings' MOS", "target", "missed"]
    print_table(header, [cells(bench, name) for name in args.rows])


if __name__ == "__main__":
    main()
