"""Score a table of texts that are hard to read, in any languages.

The table has a header, and four columns with tabs between them: a language, a text, a wrong reading and a
right one. A reading is words, IPA, a spelling with ˈ before its stressed syllable, or "stress on SYLLABLE".
A remark may follow it after a comma or in brackets. A row that matches neither reading is printed for you to
judge, since it may only describe what is right.

Example:
  python benchmarks/reading.py CASES.tsv
"""

from __future__ import annotations

import argparse
import re
import subprocess
import unicodedata
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from measuring import VOICEWRIGHT, print_table

RIGHT, WRONG, UNSETTLED = VERDICTS = ("right", "wrong", "to judge")
STRESS = "ˈ"
VOWEL = "[aeıioöuüâîû]"


class Case(NamedTuple):
    lang: str
    text: str
    wrong: str
    right: str


class Reading(NamedTuple):
    words: str
    as_caller: str
    phones: str
    """With syllable breaks and stress."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cases", type=Path)
    lines = parser.parse_args().cases.read_text(encoding="utf-8").splitlines()[1:]
    cases = [Case(*unicodedata.normalize("NFC", line).split("\t")) for line in lines]
    counts: dict[str, Counter[str]] = {case.lang: Counter() for case in cases}
    for lang, count in counts.items():
        own = [case for case in cases if case.lang == lang]
        for case, reading in zip(own, read(lang, [case.text for case in own]), strict=True):
            count[verdict := judge(case, reading)] += 1
            if verdict != RIGHT:
                print(f"{verdict}: {lang} {case.text}\n  wanted: {case.right}")
                print(*(f"  {name}: {value}" for name, value in reading._asdict().items()), sep="\n")
    counts["all"] = sum(counts.values(), Counter())
    print_table(["language", *VERDICTS], ([lang, *(n[v] for v in VERDICTS)] for lang, n in counts.items()))


def read(lang: str, texts: list[str]) -> list[Reading]:
    """Warnings and refusals go to the terminal, and a text that is refused has an empty reading."""
    answers = []
    for command in (["normalize"], ["normalize", "--caller"], ["phonemize", "--syllables"]):
        done = subprocess.run(
            [*VOICEWRIGHT, *command, "--lang", lang],
            input="\n".join(texts),
            stdout=subprocess.PIPE,
            stderr=None if command[0] == "phonemize" else subprocess.DEVNULL,
            encoding="utf-8",
            check=False,
        )
        lines = [line.rpartition("\t")[2] for line in done.stdout.splitlines()]
        answers.append(lines + [""] * (len(texts) - len(lines)))
    return [Reading(*row) for row in zip(*answers, strict=True)]


def judge(case: Case, reading: Reading) -> str:
    # Only a row about a caller, or all in capitals, may be put right by `--caller`.
    caller = "caller" in case.right or (case.text.isascii() and case.text.isupper())
    said = reading.as_caller if caller else reading.words
    if matches(case.right, case.text, said, reading.phones):
        return RIGHT
    return WRONG if matches(case.wrong, case.text, said, reading.phones) else UNSETTLED


def matches(wanted: str, text: str, words: str, phones: str) -> bool:
    wanted = re.split(r", | \(", wanted)[0]
    if wanted.startswith("stress on "):
        before, syllable, after = text.rpartition(wanted.removeprefix("stress on "))
        wanted = before + STRESS + syllable + after
    if STRESS in wanted and wanted.replace(STRESS, "") in text.split():
        stressed = len(re.findall(VOWEL, wanted.partition(STRESS)[0].lower()))
        return phones.partition(STRESS)[0].count(".") == stressed and STRESS in phones
    ignored = "[ ]" if " . " in wanted else "[ .]" if STRESS in wanted else "[ .ˈˌ]"
    return wanted == words or re.sub(ignored, "", wanted) == re.sub(ignored, "", phones)


if __name__ == "__main__":
    main()
