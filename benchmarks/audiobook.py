"""How well, and how fast, chapters with running text are cut into takes.

A corpus's sentences are joined into chapters, and their text into wrapped paragraphs. Some sentences are
missing from the text and some from the speech, and other talk is put in. A take is right if its text is what
is said in it, and a sentence is found if right takes hold all of its words.
"""

from __future__ import annotations

import argparse
import re
import resource
import shutil
import tempfile
import textwrap
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
from measuring import MAXRSS_UNIT, MEGABYTE, print_table

from voicewright.configs.sections.corpus import CorpusSettings
from voicewright.configs.sections.text import TextSettings
from voicewright.corpora import Manifest, Take, read_corpus
from voicewright.corpora.audio import read_audio
from voicewright.pipeline.analysis.frames import frame_power
from voicewright.pipeline.analysis.normalise import speech_span
from voicewright.pipeline.splitting.books.cutting import split_chapter
from voicewright.pipeline.splitting.books.learning import learn_reader
from voicewright.pipeline.splitting.books.stretches import with_chapters
from voicewright.pipeline.splitting.books.text import Text
from voicewright.pipeline.splitting.pieces import cut_into_pieces
from voicewright.runtime.quantities import Seconds
from voicewright.tasks.cache.languages import compile_language

MISSING = 0.05
"""The share of sentences that are not printed, that are not read, and that other talk follows."""
TOLERANCE = 0.15
"""Seconds by which a take may miss the faint ends of its speech."""
GAPS = (0.1, 0.7)
"""The least and the most silence added after a sentence, in seconds."""


class Said(NamedTuple):
    start: Seconds
    end: Seconds
    text: str
    printed: str
    """Empty for talk, and for a sentence that the text lacks."""
    audio: Path = Path()

    @property
    def is_true(self) -> bool:
        return words_of(self.printed) == words_of(self.text)


def perform(
    takes: Sequence[Take], talk: Sequence[Take], changed: float, rng: np.random.Generator
) -> Iterator[tuple[Take | None, str]]:
    """Yield what is said and what is printed, either of which may be nothing."""
    yield talk[rng.integers(len(talk))], ""
    for take in takes:
        text = with_a_word_changed(take.text, talk, rng) if rng.random() < changed else take.text
        event = rng.choice(["unread", "unprinted", "plain"], p=[MISSING, MISSING, 1 - 2 * MISSING])
        yield None if event == "unread" else take, "" if event == "unprinted" else text
        if rng.random() < MISSING:
            yield talk[rng.integers(len(talk))], ""


def with_a_word_changed(text: str, others: Sequence[Take], rng: np.random.Generator) -> str:
    words, other = text.split(), rng.choice(words_of(others[rng.integers(len(others))].text))
    place = rng.integers(max(len(words) - 1, 1))
    words[place : place + 1] = [[other], [other, words[place]], []][rng.integers(3)]
    return " ".join(words)


def record_chapter(
    path: Path, script: Sequence[tuple[Take | None, str]], rng: np.random.Generator
) -> list[Said]:
    said, rate = [], read_audio(script[0][0].audio).rate
    with soundfile.SoundFile(path, "w", rate, 1) as file:
        for take, printed in script:
            if take:
                sound, start = read_audio(take.audio).samples, file.frames / rate
                first, last = speech_span(frame_power(sound, rate))
                said.append(Said(start + first, start + last, take.text, printed, take.audio))
                file.write(np.concatenate([sound, rng.normal(0, 3e-4, int(rng.uniform(*GAPS) * rate))]))
    return said


def write_book(folder: Path, args: argparse.Namespace) -> dict[str, list[Said]]:
    """Returns what is said in each chapter. A corpus that is too small is read again, in another order."""
    rng = np.random.default_rng(args.seed)
    corpus = read_corpus(args.corpus, lang=args.lang).takes
    takes, talk = corpus[: -len(corpus) // 20], corpus[-len(corpus) // 20 :]
    order = (takes[n] for _ in count() for n in rng.permutation(len(takes)))
    truth, texts = {}, {}
    for number in range(1, args.chapters + 1):
        name = f"chapter{number:03}"
        script = list(perform(list(islice(order, args.sentences)), talk, args.changed, rng))
        truth[name] = record_chapter(folder / f"{name}.flac", script, rng)
        printed = [text for _, text in script if text]
        paragraphs = (" ".join(printed[start : start + 5]) for start in range(0, len(printed), 5))
        texts[name] = "\n\n".join([f"CHAPTER {number}", *map(textwrap.fill, paragraphs), ""])
    for name, text in ({"book": "".join(texts.values())} if args.one_text else texts).items():
        (folder / f"{name}.txt").write_text(text, encoding="utf-8")
    return truth


def write_separately(folder: Path, truth: dict[str, list[Said]]) -> None:
    """The true sentences as ordinary takes, for a voice to compare with."""
    folder.mkdir()
    for each in (each for chapter in truth.values() for each in chapter if each.is_true):
        shutil.copyfile(each.audio, folder / each.audio.name)
        (folder / f"{each.audio.stem}.txt").write_text(each.text, encoding="utf-8")


def words_of(text: str) -> list[str]:
    return re.findall(r"\w+", re.sub("[-']", "", text.lower()))


def heard_in(take: Take, chapter: Sequence[Said]) -> list[tuple[Said, int]] | None:
    """The sentences in a take, with how many words of each. None if its text is not what they say."""
    start, end = take.span
    heard = [each for each in chapter if each.start + TOLERANCE < end and each.end - TOLERANCE > start]
    owners = [(each, word) for each in heard for word in words_of(each.text)]
    words = words_of(take.text)
    for first in range(len(owners) - len(words) + 1):
        last = first + len(words)
        opens, closes = start < heard[0].start + TOLERANCE, end > heard[-1].end - TOLERANCE
        edges_fit = (first == 0) == opens and (last == len(owners)) == closes
        if edges_fit and [word for _, word in owners[first:last]] == words:
            return list(Counter(each for each, _ in owners[first:last]).items())
    return None


def score(takes: Sequence[Take], truth: dict[str, list[Said]]) -> dict[str, int]:
    heard = [heard_in(take, truth[take.audio.stem]) for take in takes]
    counts: Counter[Said] = Counter()
    for sentences in filter(None, heard):
        counts.update(dict(sentences))
    every = [each for chapter in truth.values() for each in chapter if each.printed]
    true = [each for each in every if each.is_true]
    return {
        "true sentences": len(true),
        "found": sum(counts[each] == len(words_of(each.text)) for each in true),
        "changed": len(every) - len(true),
        "takes": len(takes),
        "wrong": heard.count(None),
    }


def split(manifest: Manifest, lang: str) -> Sequence[Take]:
    """What a build does before it inspects the takes, in one process."""
    language = compile_language(lang, TextSettings(), texts=[take.text for take in manifest.listed])
    texts = [(book, Text.of(book.passages, language)) for book in manifest.books]
    chapters = [(chapter, text) for book, text in texts for chapter in book.chapters]
    reader = learn_reader([(chapter.audio, text) for chapter, text in chapters], language.phoneset)
    found = {each.id: split_chapter(cut_into_pieces(each.audio), text, reader) for each, text in chapters}
    return with_chapters(manifest, found, CorpusSettings()).takes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--lang", default="en")
    parser.add_argument("--chapters", type=int, default=10)
    parser.add_argument("--sentences", type=int, default=100, help="in each chapter")
    parser.add_argument("--one-text", action="store_true", help="write one text for all the chapters")
    parser.add_argument("--changed", type=float, default=0.0, help="the share printed with one wrong word")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the chapters and their text")
    parser.add_argument("--separate", type=Path, help="a new folder for the true sentences as takes")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        truth, began = write_book(folder, args), time.process_time()
        takes = split(read_corpus(folder, lang=args.lang), args.lang)
    row = {
        "minutes": sum(chapter[-1].end for chapter in truth.values()) / 60,
        "CPU s": time.process_time() - began,
        "MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * MAXRSS_UNIT / MEGABYTE,
        **score(takes, truth),
    }
    if args.separate:
        write_separately(args.separate, truth)
    print_table(list(row), [list(row.values())])


if __name__ == "__main__":
    main()
