"""Compare the engines of a voice with each other and with Flite's kal16: size, speed, memory and scores.

python benchmarks/engines.py VOICE SENTENCES.txt [--engines diphone,lpc] [--judge "judge"]
"""

from __future__ import annotations

import argparse
import shutil
import tempfile
from pathlib import Path

from measuring import MEGABYTE, cheapest, print_table, say_lines, scores

from voicewright.runtime.voicefile.reader import VoiceFile


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice", type=Path)
    parser.add_argument("sentences", type=Path)
    parser.add_argument(
        "--engines", type=lambda text: text.split(","), help="default: all that the voice has"
    )
    parser.add_argument(
        "--judge", help="a command that, given SENTENCES and a folder, prints wer and mos as JSON"
    )
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    voice, rows = VoiceFile(args.voice), []
    with tempfile.TemporaryDirectory() as folder:
        flite = None
        if shutil.which("flite"):
            command = ["flite", "-voice", "kal16", "-f", args.sentences, "-o", Path(folder, "flite.wav")]
            flite = cheapest(command, repeats=args.repeats)
            rows.append(["Flite kal16", None, flite.cpu, 1.0, flite.megabytes, None, None])
        for engine in args.engines or voice.engines:
            out = Path(folder, engine)
            cost = cheapest(say_lines(args.voice, engine, args.sentences, out), repeats=args.repeats)
            found = scores(args.judge, args.sentences, out) if args.judge else {}
            size, ratio = voice.sections[engine].size / MEGABYTE, flite and cost.cpu / flite.cpu
            rows.append([engine, size, cost.cpu, ratio, cost.megabytes, found.get("wer"), found.get("mos")])
    print_table(["engine", "inventory MB", "CPU s", "times Flite's", "peak MB", "WER", "MOS"], rows)


if __name__ == "__main__":
    main()
