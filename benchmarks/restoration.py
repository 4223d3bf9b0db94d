"""Score a build's takes as they were recorded and as they were restored.

    python benchmarks/restoration.py CORPUS OUT --judge judge [--clean CORPUS]

`--clean` is a corpus with the same ids from which CORPUS was simulated.
"""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import soundfile
from measuring import print_table, scores

from voicewright.corpora import read_corpus
from voicewright.corpora.audio import read_audio
from voicewright.pipeline.records import AlignedTake
from voicewright.pipeline.restoration.examples import as_analysed
from voicewright.pipeline.restoration.room import NO_ECHO, measure_room
from voicewright.runtime.quantities import Samples
from voicewright.tasks.cache.results import open_corpus


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("out", type=Path, help="a finished build of it")
    parser.add_argument("--judge", required=True, help="a command that prints `mos` as JSON")
    parser.add_argument("--clean", type=Path)
    parser.add_argument("--takes", type=int, default=20, help="how many to score, evenly spread")
    args = parser.parse_args()
    built = open_corpus(args.out)
    takes = [built.takes[n] for n in np.linspace(0, len(built.takes) - 1, args.takes).astype(int).tolist()]
    sounds = {"recorded": recorded(args.corpus, takes), "restored": [take.analysis.samples for take in takes]}
    if args.clean:
        sounds["clean"] = recorded(args.clean, takes)
    rows = []
    for name, each in sounds.items():
        rooms = [measure_room(sound, built.speaker.rate) for sound in each]
        snr, echo = np.median([(room.snr, room.echo or NO_ECHO) for room in rooms], axis=0).tolist()
        rows.append([name, snr, -echo, opinion(args.judge, takes, each, built.speaker.rate)])
    print_table(["takes", "dB above noise", "dB above echo", "MOS"], rows)


def recorded(corpus: Path, takes: Sequence[AlignedTake]) -> list[Samples]:
    places = {take.id: (take.audio, take.span) for take in read_corpus(corpus).takes}
    return [as_analysed(read_audio(*places[take.id]), take.analysis) for take in takes]


def opinion(judge: str, takes: Sequence[AlignedTake], sounds: Sequence[Samples], rate: int) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        for number, sound in enumerate(sounds):
            soundfile.write(Path(scratch, f"{number:04}.wav"), sound, rate)
        texts = Path(scratch, "texts.txt")
        texts.write_text("\n".join(take.alignment.utterance.text for take in takes), encoding="utf-8")
        return scores(judge, texts, scratch)["mos"]


if __name__ == "__main__":
    main()
