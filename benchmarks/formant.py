"""Measure the `formant` engine beside eSpeak NG, the other formant synthesizer: word errors and speed.

python benchmarks/formant.py VOICE SENTENCES.txt [--judge COMMAND] [--alone]

COMMAND is given the sentences and a folder of WAVs, and prints JSON with a `wer`.
"""

from __future__ import annotations

import argparse
import shutil
import tempfile
from pathlib import Path

import soundfile
from measuring import measure, print_table, read_sentences, say_lines, scores

from voicewright.runtime.voicefile.archive import read_archive


def speak_espeak(sentences: Path, folder: Path) -> float:
    """CPU seconds for one process that speaks them all. The files for the judge each take another."""
    for number, line in enumerate(read_sentences(sentences), 1):
        measure(["espeak-ng", "-v", "en-us", "--stdin", "-w", folder / f"{number:04}.wav"], stdin=line)
    return measure(["espeak-ng", "-v", "en-us", "-f", sentences, "-w", folder.with_suffix(".wav")]).cpu


def results(folder: Path, cpu: float, sentences: Path, judge: str | None) -> list[float | None]:
    seconds = sum(soundfile.info(path).duration for path in folder.glob("*.wav"))
    return [scores(judge, sentences, folder)["wer"] if judge else None, seconds / cpu]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice", type=Path)
    parser.add_argument("sentences", type=Path)
    parser.add_argument("--judge", metavar="COMMAND")
    parser.add_argument("--alone", action="store_true", help="leave eSpeak NG out")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        ours, peer = Path(scratch, "ours"), Path(scratch, "espeak")
        cpu = measure(say_lines(args.voice, "formant", args.sentences, ours)).cpu
        size = read_archive(args.voice)["formant"].size
        rows = [["formant", *results(ours, cpu, args.sentences, args.judge), size]]
        if not args.alone and shutil.which("espeak-ng"):
            peer.mkdir()
            cpu = speak_espeak(args.sentences, peer)
            rows.append(["eSpeak NG", *results(peer, cpu, args.sentences, args.judge), None])
    print_table(["system", "WER", "times real time", "bytes of parameters"], rows)


if __name__ == "__main__":
    main()
