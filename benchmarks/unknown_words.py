"""Held-out words pronounced right, by a language that has learnt from the other nine tenths of a lexicon.

Without a lexicon, it is the CMU dictionary. A word is right if it matches any of its pronunciations.

Examples:
  python benchmarks/unknown_words.py
  python benchmarks/unknown_words.py DATA/pronunciations/bn_google.tsv --lang bn \\
      --phone-table DATA/pronunciations/bn_google_phonemes.txt --scorer "python score.py"
"""

from __future__ import annotations

import argparse
import os
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from unittest.mock import patch

from measuring import VOICEWRIGHT, measure, print_table, scores
from pronunciation import checksum, read, write

from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.language import cmu, compile_language
from voicewright.pipeline.language.pack import PACKS, read_pack
from voicewright.runtime.linguistics.utterance import PRIMARY, Pronunciation


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("lexicon", type=Path, nargs="?")
    parser.add_argument("--lang")
    parser.add_argument("--phone-table", type=Path)
    parser.add_argument("--scorer", help="a command that takes `phones REF.tsv OUT.tsv`")
    args = parser.parse_args()
    if args.lexicon is None:
        titles = [
            "words",
            "right %",
            "with main stress %",
            "one main stress %",
            "compiling CPU s",
            "ms a word",
        ]
        print_table(titles, [english()])
        return
    if not (args.lang and args.scorer):
        parser.error("a lexicon needs --lang and --scorer")
    with tempfile.TemporaryDirectory() as scratch:
        # An empty cache, so that the time includes training.
        os.environ["XDG_CACHE_HOME"] = scratch
        print_table(["method", "words", "right %", "phone error %", "CPU s"], compare(args, Path(scratch)))


def is_held_out(word: str) -> bool:
    return checksum(word) % 10 == 1


def english() -> list[object]:
    """The pack's own words are not tested. Unstressed AH is a phone of its own, so it has to be right too."""
    pack = read_pack(PACKS / "en")
    entries = cmu.read_dictionary(pack.notation)
    started = time.process_time()
    with patch.object(cmu, "read_dictionary", return_value=[e for e in entries if not is_held_out(e.word)]):
        pronouncer = compile_language("en", TextSettings()).pronouncer
    compiling = time.process_time() - started
    truth = defaultdict(list)
    for entry in entries:
        if is_held_out(entry.word) and not pronouncer.lexicon.find(entry.word):
            truth[entry.word].append(pronouncer.syllabify(entry.symbols))
    started = time.process_time()
    said = {word: pronouncer(word, frozenset()).ways[0] for word in truth}
    guessing = time.process_time() - started
    right = sum(_phones(said[word]) in map(_phones, ways) for word, ways in truth.items())
    stressed = sum(_stressed(said[word]) in map(_stressed, ways) for word, ways in truth.items())
    single = sum(_stressed(way)[1].count(True) == 1 for way in said.values())
    shares = [100 * count / len(truth) for count in (right, stressed, single)]
    return [len(truth), *shares, compiling, 1000 * guessing / len(truth)]


def _phones(syllables: Pronunciation) -> list[str]:
    return [phone for syllable in syllables for phone in syllable.phones]


def _stressed(syllables: Pronunciation) -> tuple[list[str], list[bool]]:
    return _phones(syllables), [syllable.stress == PRIMARY for syllable in syllables]


def compare(args: argparse.Namespace, scratch: Path) -> list[list[object]]:
    rows = read(args.lexicon)
    held_out = [row for row in rows if is_held_out(row[0])]
    reference = write(scratch / args.lexicon.name, held_out)
    training = write(scratch / "training.tsv", [row for row in rows if not is_held_out(row[0])])
    table = ["--phone-table", args.phone_table] if args.phone_table else []
    words = "\n".join(sorted({row[0] for row in held_out}))
    results: list[list[object]] = []
    for method, options in {"rules": [], "rules and model": ["--lexicon", training, *table]}.items():
        cost = measure([*VOICEWRIGHT, "phonemize", "--lang", args.lang, *options], stdin=words)
        answers = write(scratch / "out.tsv", [line.split("\t") for line in cost.output.splitlines()])
        found = scores(args.scorer, "phones", reference, answers)
        results.append([method, int(found["words"]), found["word_accuracy"], found["phone_error"], cost.cpu])
    return results


if __name__ == "__main__":
    main()
