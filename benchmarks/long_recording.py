"""How well a long studio recording is split into takes.

A corpus's takes are joined into one recording, with skipped prompts, false starts, misreadings, retakes
and talk that is not in the script. A prompt is right if the take chosen for it is a sound reading, whole
and alone.
"""

from __future__ import annotations

import argparse
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import soundfile
from measuring import print_table

from voicewright.configs.sections.corpus import CorpusSettings
from voicewright.configs.sections.text import TextSettings
from voicewright.corpora import Take, read_corpus
from voicewright.corpora.audio import read_audio
from voicewright.pipeline.analysis.frames import frame_power
from voicewright.pipeline.analysis.normalise import speech_span
from voicewright.pipeline.splitting import split_sessions
from voicewright.pipeline.splitting.choice import with_takes
from voicewright.runtime.quantities import Samples, Seconds
from voicewright.tasks.cache.languages import compile_language

EVENTS = {"plain": 0.7, "skip": 0.06, "false start": 0.06, "misread": 0.06, "clipped": 0.03, "twice": 0.03}
EVENTS |= {"talk": 0.03, "pick-up": 0.03}
TOLERANCE = 0.1
"""Seconds by which a take may miss the faint ends of its speech."""

Truth = dict[str | None, list[list[Seconds]]]
"""By id, where the speech of each sound reading starts and ends."""


def perform(
    takes: Sequence[Take], others: Sequence[Take], rng: np.random.Generator
) -> Iterator[tuple[str | None, Samples]]:
    """Yield (id, samples) in the order recorded. The id is None for all but a sound reading."""
    late = []
    for take in takes:
        sound = read_audio(take.audio).samples
        talk = read_audio(others[rng.integers(len(others))].audio).samples
        event = rng.choice(list(EVENTS), p=list(EVENTS.values()))
        half = len(sound) // 2
        if event in ("skip", "pick-up"):
            late += [(take.id, sound)] * (event == "pick-up")
            continue
        slip = talk[len(talk) // 2 :][: half // 3]
        extra = {
            "false start": [(None, sound[:half])],
            "misread": [(None, np.concatenate([sound[:half], slip, sound[half + half // 3 :]]))],
            "clipped": [(None, np.clip(4 * sound / np.abs(sound).max(), -1, 1) * np.abs(sound).max())],
            "twice": [(take.id, sound)],
            "talk": [(None, talk)],
        }.get(event, [])
        yield from [*extra, (take.id, sound)][:: 1 if event == "false start" or rng.random() < 0.7 else -1]
    yield from late


def record_session(
    folder: Path,
    takes: Sequence[Take],
    others: Sequence[Take],
    rng: np.random.Generator,
    longest_gap: Seconds,
) -> Truth:
    """Write the recording and its prompts."""
    rate, truth = read_audio(takes[0].audio).rate, {}
    with soundfile.SoundFile(folder / "session.wav", "w", rate, 1) as file:
        for id, sound in perform(takes, others, rng):
            start = file.tell() / rate
            truth.setdefault(id, []).append([start + time for time in speech_span(frame_power(sound, rate))])
            file.write(
                np.concatenate([sound, rng.normal(0, 3e-4, int(rng.uniform(0.2, 1) * longest_gap * rate))])
            )
    (folder / "prompts.txt").write_text(
        "".join(f"{take.id}\t{take.text}\n" for take in takes), encoding="utf-8"
    )
    return truth


def is_right(take: Take, truth: Truth) -> bool:
    start, end = take.span
    heard = [
        (id, span)
        for id, spans in truth.items()
        for span in spans
        if span[0] + TOLERANCE < end and span[1] - TOLERANCE > start
    ]
    return (
        len(heard) == 1
        and heard[0][0] == take.id
        and start - TOLERANCE <= heard[0][1][0]
        and heard[0][1][1] <= end + TOLERANCE
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--lang", default="en")
    parser.add_argument("--prompts", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--gap", type=float, default=1.5, help="the longest silence added after a take, in seconds"
    )
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the recording and its prompts")
    args = parser.parse_args()
    rng = np.random.default_rng(args.seed)
    takes = read_corpus(args.corpus, lang=args.lang).takes
    takes = [takes[number] for number in rng.permutation(len(takes))]
    script, others = takes[: args.prompts], takes[args.prompts :]
    language = compile_language(args.lang, TextSettings(), texts=[take.text for take in script])
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        truth = record_session(folder, script, others, rng, args.gap)
        manifest, began = read_corpus(folder), time.process_time()
        found = with_takes(manifest, split_sessions(manifest.sessions, language), CorpusSettings()).takes
        row = {
            "minutes": soundfile.info(folder / "session.wav").duration / 60,
            "CPU s": time.process_time() - began,
        }
    right = sum(is_right(take, truth) for take in found)
    missed = len(truth.keys() - {None} - {take.id for take in found})
    counts = {
        "prompts read": len(truth.keys() - {None}),
        "right": right,
        "wrong": len(found) - right,
        "missed": missed,
    }
    print_table([*counts, *row], [[*counts.values(), *row.values()]])


if __name__ == "__main__":
    main()
