"""Words pronounced right by each pack's rules and by eSpeak NG, Turkish stress, and Punjabi names.

Example:
  python benchmarks/pronunciation.py DATA/pronunciations --scorer "python score.py"
"""

from __future__ import annotations

import argparse
import re
import tempfile
import time
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from measuring import VOICEWRIGHT, measure, print_table, scores

from voicewright.runtime.text import espeak

LISTS = ("bn_google", "bn_wikipron", "hi_wikipron", "pa_wikipron", "tr_wikipron")
NAMES, STRESS = "pa_romanised", "tr_stress"
STRESSED_TEXT = Path(__file__).with_name("turkish_stress.txt")
TURKISH_VOWEL, IPA_VOWEL = "[aeıioöuüâîûAEIİOÖUÜ]", "[aɑeɛæiɪoɔuʊyʏøœɯ]"

Rows = Sequence[Sequence[str]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, help="the folder of word lists")
    parser.add_argument("--scorer", required=True, help="a command that takes `phones REF.tsv OUT.tsv`")
    parser.add_argument("--only", nargs="+", choices=(*LISTS, STRESS, NAMES), default=(*LISTS, STRESS, NAMES))
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        paths = [args.data / f"{name}.tsv" for name in LISTS if name in args.only]
        print_table(
            ["list", "system", "words", "right %", "right % of unseen", "phone error %", "CPU s"],
            [row for path in paths for row in pronunciation(path, args.scorer, Path(scratch))],
        )
        if STRESS in args.only:
            print()
            print_table(["system", "words", "right %", "not final", "right % of those"], turkish_stress())
        if NAMES in args.only:
            print()
            print_table(
                ["method", "spellings", "exact %", "exact % by writers", "CPU s"],
                spelling(args.data / f"{NAMES}.tsv", Path(scratch)),
            )


def pronunciation(path: Path, scorer: str, scratch: Path) -> Iterator[list[object]]:
    lang, rows = path.name[:2], read(path)
    words = sorted({row[0] for row in rows if lang == "tr" or not re.search("[A-Za-z]", row[0])})
    unseen = write(scratch / path.name, [row for row in rows if is_set_aside(row[0], lang)])
    ours = measure([*VOICEWRIGHT, "phonemize", "--lang", lang], stdin="\n".join(words))
    started = time.process_time()
    theirs = [[word, by_espeak(word, lang)] for word in words]
    answers = {
        "Voicewright": (ours.cpu, [line.split("\t") for line in ours.output.splitlines()]),
        "eSpeak NG": (time.process_time() - started, theirs),
    }
    for system, (cpu, answer) in answers.items():
        out = write(scratch / "out.tsv", answer)
        whole, part = (scores(scorer, "phones", reference, out) for reference in (path, unseen))
        figures = [whole["word_accuracy"], part["word_accuracy"], whole["phone_error"], cpu]
        yield [path.stem, system, int(whole["words"]), *figures]


def by_espeak(word: str, lang: str) -> str:
    # It marks a change of language as (en), which is no phone.
    return re.sub(r"\([a-z-]+\)", "", espeak.transcribe(word, lang)).replace(espeak.BETWEEN_PHONES, " ")


def turkish_stress() -> Iterator[list[object]]:
    """Each different marked word of the text, said alone. The word lists mark no stress."""
    text = re.sub(r"(?m)^#.*", "", STRESSED_TEXT.read_text(encoding="utf-8"))
    marked = sorted({word for word in re.findall(r"[\w']+", text) if "ˈ" in word})
    words = [word.replace("ˈ", "") for word in marked]
    ours = measure([*VOICEWRIGHT, "phonemize", "--syllables", "--lang", "tr"], stdin="\n".join(words))
    truth = [vowels_after_stress(word, TURKISH_VOWEL) for word in marked]
    answers = {
        "Voicewright": [vowels_after_stress(line, IPA_VOWEL) for line in ours.output.splitlines()],
        "eSpeak NG": [vowels_after_stress(by_espeak(word, "tr"), IPA_VOWEL) for word in words],
        "always final": [0] * len(words),
    }
    for system, answer in answers.items():
        right = [found == wanted for found, wanted in zip(answer, truth, strict=True)]
        hard = [hit for hit, wanted in zip(right, truth, strict=True) if wanted]
        yield [system, len(right), 100 * sum(right) / len(right), len(hard), 100 * sum(hard) / len(hard)]


def vowels_after_stress(word: str, vowel: str) -> int:
    """0 for final stress, and -1 for none."""
    return len(re.findall(vowel, word.partition("ˈ")[2])) - 1


def spelling(path: Path, scratch: Path) -> Iterator[list[object]]:
    """A tenth of the native words is held out, with every spelling of them."""
    rows = read(path)
    held_out = [row for row in rows if checksum(row[0]) % 10 == 1]
    training = write(scratch / "spellings.tsv", [row for row in rows if checksum(row[0]) % 10 != 1])
    trials: list[tuple[str, Rows, list[str | Path]]] = [
        ("rules, whole list", rows, []),
        ("rules, held-out tenth", held_out, []),
        ("trained on the rest, held-out tenth", held_out, ["--spellings", training]),
    ]
    for method, tested, options in trials:
        latin = "\n".join(row[1] for row in tested)
        cost = measure([*VOICEWRIGHT, "normalize", "--lang", "pa", *options], stdin=latin)
        pairs = zip(tested, cost.output.splitlines(), strict=True)
        right = [int(row[2]) for row, found in pairs if found == unicodedata.normalize("NFC", row[0])]
        writers = sum(int(row[2]) for row in tested)
        yield [method, len(tested), 100 * len(right) / len(tested), 100 * sum(right) / writers, cost.cpu]


def is_set_aside(word: str, lang: str) -> bool:
    """Words that are only scored, never studied: a fifth of the Punjabi list and a quarter of the others."""
    return checksum(word) % 5 == 4 if lang == "pa" else checksum(word) % 4 == 3


def checksum(word: str) -> int:
    return zlib.crc32(word.encode())


def read(path: Path) -> Rows:
    return [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]


def write(path: Path, rows: Rows) -> Path:
    path.write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")
    return path


if __name__ == "__main__":
    main()
