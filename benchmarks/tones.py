"""How closely a voice's tones follow those of its source, which is eSpeak NG's synthetic speech.

Each syllable is said alone, by eSpeak NG and by the voice, and Praat tracks both. A contour is right if the
source's nearest contour is that of the same tone.

Example:
  python benchmarks/tones.py vi voice.vw ma mà má mả mã mạ
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from measuring import print_table

from voicewright.runtime import Voice

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.espeak import record
from support.tones import contour_of, distances


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("lang")
    parser.add_argument("voice", type=Path)
    parser.add_argument("syllables", nargs="+", help="one of each tone")
    parser.add_argument("--engines", nargs="+", default=("units", "diphone"))
    parser.add_argument("--contours", action="store_true", help="also print each contour, in hertz")
    args = parser.parse_args()
    voice, rows = Voice(args.voice), []
    with tempfile.TemporaryDirectory() as scratch:
        paths = [Path(scratch, f"{number}.wav") for number in range(len(args.syllables))]
        record(dict(zip(paths, args.syllables, strict=True)), voice=args.lang)
        contours = {"source": [contour_of(path) for path in paths]}
        for engine in args.engines:
            for path, syllable in zip(paths, args.syllables, strict=True):
                voice.save(syllable, path, engine=engine)
            contours[engine] = [contour_of(path) for path in paths]
            apart = distances(contours[engine], contours["source"])
            right = int((apart.argmin(axis=1) == np.arange(len(paths))).sum())
            misses = apart.diagonal()
            rows.append([engine, f"{right} of {len(paths)}", f"{misses.mean():.2f}", f"{misses.max():.2f}"])
    print_table(["engine", "right", "mean RMS semitones", "worst"], rows)
    if args.contours:
        print_table(["syllable", *contours], list(map(shown, args.syllables, *contours.values())))


def shown(syllable: str, *contours: Sequence[float]) -> list[str]:
    return [syllable, *(" ".join(f"{hertz:.0f}" for hertz in contour) for contour in contours)]


if __name__ == "__main__":
    main()
