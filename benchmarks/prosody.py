"""A voice's held-out prosody scores, and how well each engine obeys the user, as Praat measures it.

Example:
  python benchmarks/prosody.py OUT/voice.vw benchmarks/sentences.txt
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import parselmouth
from measuring import print_table, read_sentences

from voicewright.runtime import Speech, Voice
from voicewright.runtime.quantities import Floats, Seconds
from voicewright.runtime.voicefile.reader import VoiceFile

PITCHES = (0.75, 1.3)
"""Multiples of the speaker's median."""
RATES = (0.7, 1.5)
ENDING_FRAMES = 8
"""Voiced frames of 10 ms that make up a sentence's end."""
SOUNDING_DB = 35
"""Speech runs from the first to the last frame within this of the loudest."""


@dataclass(frozen=True)
class Heard:
    """Speech, and what Praat finds in it."""

    speech: Speech
    times: Floats
    hertz: Floats
    """Of the voiced frames."""
    length: Seconds

    @classmethod
    def of(cls, speech: Speech) -> Heard:
        sound = parselmouth.Sound(speech.samples.astype(np.float64), speech.sample_rate)
        pitch, intensity = sound.to_pitch(time_step=0.01, pitch_floor=60), sound.to_intensity()
        hertz, levels = pitch.selected_array["frequency"], intensity.values[0]
        sounding = intensity.xs()[levels > levels.max() - SOUNDING_DB]
        return cls(speech, pitch.xs()[hertz > 0], hertz[hertz > 0], float(np.ptp(sounding)))

    @property
    def ending(self) -> float:
        return float(np.median(self.hertz[-ENDING_FRAMES:]))

    def word(self, place: int) -> tuple[float, Seconds]:
        """A word's median hertz, and its length."""
        word = self.speech.words[place]
        inside = self.hertz[(self.times >= word.start) & (self.times < word.end)]
        return float(np.median(inside)) if len(inside) else np.nan, word.end - word.start


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("voice", type=Path)
    parser.add_argument("sentences", type=Path, help="one a line; plain statements are taken from it")
    parser.add_argument("--count", type=int, default=20, help="how many sentences to speak")
    args = parser.parse_args()
    file, voice = VoiceFile(args.voice), Voice(args.voice)
    lines = read_sentences(args.sentences)
    scores = file.sections["prosody"].meta["scores"]
    columns = ("model", "method", "measure", "score", "baseline", "used")
    print_table(columns, ([score[column] for column in columns] for score in scores))
    print()
    print_table(("intonation", "CPU ms to plan a sentence"), planning_times(file, lines))
    print()
    statements = [line[:-1] for line in lines if is_plain_statement(file, line)][: args.count]
    header = (
        "engine",
        "pitch error %",
        "worst",
        "rate error %",
        "worst",
        "emphasis higher",
        "longer",
        "question higher",
    )
    print_table(
        header, (obedience(voice, engine, statements, file.prosody.pitch) for engine in voice.engines)
    )


def is_plain_statement(file: VoiceFile, line: str) -> bool:
    """Whether it is spoken word for word, and a question mark would make a yes-no question of it."""
    words = file.language.words(line)
    asks = any(word.word_class == "question" or word.punctuation for word in words[:-1])
    return line.endswith(".") and len(words) == len(line.split()) and not asks


def planning_times(file: VoiceFile, lines: Sequence[str]) -> Iterator[tuple[str, float]]:
    sentences = [words for line in lines for words in file.language.sentences(line)]
    for model in file.prosody.intonations:
        started = time.process_time()
        for words in sentences:
            file.prosody.plan(words, intonation=model)
        yield model, 1000 * (time.process_time() - started) / len(sentences)


def obedience(voice: Voice, engine: str, statements: Sequence[str], median: float) -> list[object]:
    pitch_errors, rate_errors, changes = [], [], []
    for text in statements:
        plain = Heard.of(voice.say(f"{text}.", engine=engine))
        for pitch in np.multiply(PITCHES, median).tolist():
            heard = Heard.of(voice.say(f"{text}.", engine=engine, pitch=pitch))
            pitch_errors.append(100 * abs(float(np.median(heard.hertz)) / pitch - 1))
        for rate in RATES:
            heard = Heard.of(voice.say(f"{text}.", engine=engine, rate=rate))
            rate_errors.append(100 * abs(plain.length / heard.length / rate - 1))
        words = text.split()
        place = words.index(max(words, key=len))
        words[place] = f"*{words[place]}*"
        emphasised = Heard.of(voice.say(f"{' '.join(words)}.", engine=engine)).word(place)
        asked = Heard.of(voice.say(f"{text}?", engine=engine))
        changes.append([*np.greater(emphasised, plain.word(place)), asked.ending > plain.ending])
    errors = [float(summary(found)) for found in (pitch_errors, rate_errors) for summary in (np.mean, np.max)]
    return [engine, *errors, *(f"{count} of {len(changes)}" for count in np.sum(changes, axis=0))]


if __name__ == "__main__":
    main()
