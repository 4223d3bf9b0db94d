"""Pass recordings through the period-token codec, and score its size and its word error rate."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from measuring import print_table, scores

from voicewright.cli.main import main as voicewright
from voicewright.corpora import read_corpus
from voicewright.corpora.audio import read_audio
from voicewright.runtime.formats.wav import write_wav


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument(
        "--judge", required=True, help="a command that takes SENTENCES WAVS, and prints a WER"
    )
    parser.add_argument("--sentences", type=int, default=30)
    parser.add_argument("--ratios", nargs="+", default=["0.15", "0.25"])
    args = parser.parse_args()
    takes = [take for take in read_corpus(args.corpus).takes if not any(map(str.isdigit, take.text))]
    takes = takes[:: max(len(takes) // args.sentences, 1)][: args.sentences]

    with tempfile.TemporaryDirectory() as scratch:
        texts, originals = Path(scratch, "sentences.txt"), Path(scratch, "originals")
        texts.write_text("".join(f"{take.text}\n" for take in takes), encoding="utf-8")
        for number, take in enumerate(takes, 1):
            recording = read_audio(take.audio, take.span)
            write_wav(originals / f"{number:04}.wav", recording.samples, recording.rate)
        folders = {"the recordings": (originals, 1.0)}
        for ratio in args.ratios:
            folders[f"`--ratio {ratio}`"] = (
                Path(scratch, ratio),
                _pass_through(originals, Path(scratch, ratio), ratio),
            )
        rows = [
            (name, size, scores(args.judge, texts, wavs)["wer"]) for name, (wavs, size) in folders.items()
        ]
    print_table(["", "size ratio", "WER"], rows)


def _pass_through(originals: Path, out: Path, ratio: str) -> float:
    """Encode and decode each file, and return the size of the tokens as a share of the WAVs'."""
    tokens, before, after = out.with_name("tokens.vwp"), 0, 0
    for path in sorted(originals.iterdir()):
        failed = voicewright(["codec", "encode", str(path), "-o", str(tokens), "--ratio", ratio])
        if failed or voicewright(["codec", "decode", str(tokens), "-o", str(out / path.name)]):
            raise SystemExit(1)
        before, after = before + path.stat().st_size, after + tokens.stat().st_size
    return after / before


if __name__ == "__main__":
    main()
