"""English homographs read right, on WikipediaHomographData (Gorman, Mazovetskiy and Nikolaev 2018).

A reading counts as the nearest of the set's pronunciations, and as wrong if two are as near.

Example:
  python benchmarks/homographs.py DATA/homographs
"""

from __future__ import annotations

import argparse
import csv
import re
import warnings
import zlib
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from measuring import print_table

from voicewright.configs.sections.text import TextSettings
from voicewright.runtime.linguistics.utterance import PRIMARY
from voicewright.runtime.text.language import Language
from voicewright.tasks.cache.languages import compile_language

VOWELS = "aeiouæɑɔəɛɪʊAI"
SAME_SOUND = {"ɚ": "əɹ", "ɝ": "əɹ", "ʌ": "ə", "ʤ": "dʒ", "ʧ": "tʃ", "r": "ɹ"}
DIPHTHONGS = {"oʊ": "o", "eɪ": "e", "aʊ": "A", "aɪ": "I"}
NEAR = {"ɪə": 0.25, "ɪi": 0.5, "uə": 0.5}
"""Vowels that the two notations often write for each other, and their distance. Other sounds are 1 apart."""


class Sentence(NamedTuple):
    homograph: str
    reading: str
    text: str
    earlier: int
    """How often the homograph stands in the text before the one that is labelled."""

    @property
    def is_set_aside(self) -> bool:
        """The pack's cues were written without looking at this half."""
        return zlib.crc32(self.text.encode()) % 2 == 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, help="the folder with sentences.tsv and wordids.tsv")
    sentences, readings = read_set(parser.parse_args().data)
    english = compile_language("en", TextSettings())
    warnings.simplefilter("ignore")
    right = {each for each in sentences if reading_of(each, english, readings) == each.reading}
    counts = Counter(each.reading for each in sentences)
    commonest = {max(ways, key=counts.__getitem__) for ways in readings.values()}
    parts = {
        "studied": [each for each in sentences if not each.is_set_aside],
        "set aside": [each for each in sentences if each.is_set_aside],
        "all": sentences,
    }
    rows = []
    for name, part in parts.items():
        ours, usual = sum(each in right for each in part), sum(each.reading in commonest for each in part)
        rows.append([name, len(part), 100 * ours / len(part), 100 * usual / len(part)])
    print_table(["part", "sentences", "right %", "commoner reading %"], rows)


def read_set(folder: Path) -> tuple[list[Sentence], dict[str, dict[str, str]]]:
    """The sentences, and each homograph's readings in IPA."""
    readings: dict[str, dict[str, str]] = defaultdict(dict)
    for row in _rows(folder / "wordids.tsv"):
        readings[row["homograph"]][row["wordid"]] = row["pronunciation"]
    sentences = []
    for row in _rows(folder / "sentences.tsv"):
        before = row["sentence"].encode()[: int(row["start"])].decode(errors="ignore").lower()
        earlier = re.findall("[a-z]+", before).count(row["homograph"])
        sentences.append(Sentence(row["homograph"], row["wordid"], row["sentence"], earlier))
    return sentences, readings


def reading_of(sentence: Sentence, english: Language, readings: Mapping[str, Mapping[str, str]]) -> str:
    """The name of the reading that is spoken. Empty if it is none of them, or cannot be told."""
    words = [w for w in english.words(sentence.text) if w.text.partition("'")[0] == sentence.homograph]
    if len(words) <= sentence.earlier:
        return ""
    said = "".join(
        "'" * (syllable.stress == PRIMARY) + "".join(english.phoneset[phone].ipa for phone in syllable.phones)
        for syllable in words[sentence.earlier].syllables
    )
    ways = readings[sentence.homograph]
    (least, name), (second, _), *_ = sorted((_distance(_sounds(said), _sounds(ways[n])), n) for n in ways)
    return name if least < second else ""


def _sounds(ipa: str) -> str:
    """One letter for each sound, and two marks before the main vowel, so that stress counts double."""
    for spelling, sound in (SAME_SOUND | DIPHTHONGS).items():
        ipa = ipa.replace(spelling, sound)
    return re.sub(f"'([^{VOWELS}]*)", r"\1''", re.sub(r"[ˌː\d]", "", ipa))


def _distance(a: str, b: str) -> float:
    row = [float(n) for n in range(len(b) + 1)]
    for i, x in enumerate(a, 1):
        previous, row = row, [i]
        for j, y in enumerate(b, 1):
            row.append(
                min(previous[j] + 1, row[-1] + 1, previous[j - 1] + NEAR.get(x + y, NEAR.get(y + x, x != y)))
            )
    return row[-1]


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


if __name__ == "__main__":
    main()
