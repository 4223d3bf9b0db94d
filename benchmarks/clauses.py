"""The share of sentences whose phones are those that eSpeak NG gives when it reads the sentence whole.

Files hold prose, fortunes or Festvox prompts. The reference calls the library directly, with none of our
code. Stress, spaces and eSpeak NG's marks of variants and of other languages are not compared.

Example:
  python benchmarks/clauses.py fr poems/*.txt
"""

from __future__ import annotations

import argparse
import ctypes
import re
import shlex
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import espeakng_loader
from measuring import VOICEWRIGHT, measure, print_table

SYNCHRONOUS, UTF8, IPA = 2, 1, 2
WORDS = range(4, 61)
"""In a sentence that is used."""
SENTENCE_END = r"(?<=[^\W\d]{3}[.?!]) (?=[^\Wa-zа-я\d])"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("lang")
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--count", type=int, default=500, help="sentences, chosen by their checksums")
    parser.add_argument("--program", type=shlex.split, default=VOICEWRIGHT, help="another voicewright")
    parser.add_argument("--differences", action="store_true", help="also print the sentences that differ")
    args = parser.parse_args()
    found = {sentence for path in args.files for sentence in sentences(path)}
    chosen = sorted(found, key=lambda sentence: zlib.crc32(sentence.encode()))[: args.count]
    run = measure([*args.program, "phonemize", "--lang", args.lang], stdin="\n".join(chosen))
    ours = (comparable(line.partition("\t")[2]) for line in run.output.splitlines())
    rows = zip(chosen, ours, map(comparable, reference(chosen, args.lang)), strict=True)
    different = [row for row in rows if row[1] != row[2]]
    for row in different if args.differences else ():
        print(*row, sep="\n  ")
    same = f"{100 * (1 - len(different) / len(chosen)):.1f}"
    print_table(["language", "sentences", "the same %"], [[args.lang, len(chosen), same]])


def sentences(path: Path) -> Iterator[str]:
    text = path.read_text(encoding="utf-8")
    # A plus sign in a Festvox prompt marks stress.
    text = re.sub(r'(?m)^\( *\S+ "(.*)" *\)$', lambda prompt: prompt[1].replace("+", "") + "\n", text)
    for paragraph in re.split(r"\n\s*%?\s*\n", text):
        parts = re.split(SENTENCE_END, " ".join(paragraph.split()))
        yield from (part for part in parts if len(part.split()) in WORDS)


def reference(texts: Sequence[str], lang: str) -> Iterator[str]:
    library = ctypes.CDLL(espeakng_loader.get_library_path())
    library.espeak_Initialize(SYNCHRONOUS, 0, espeakng_loader.get_data_path().encode(), 0)
    library.espeak_TextToPhonemes.restype = ctypes.c_char_p
    if library.espeak_SetVoiceByName(lang.encode()):
        raise SystemExit(f"eSpeak NG has no voice {lang!r}")
    for text in texts:
        rest, clauses = ctypes.c_char_p(f"{text}\n".encode()), []
        while rest.value is not None:
            clauses.append(library.espeak_TextToPhonemes(ctypes.byref(rest), UTF8, IPA).decode())
        yield " ".join(clauses)


def comparable(phones: str) -> str:
    return re.sub(r'\([a-z-]+\)|[\sˈˌ"^_-]', "", phones)


if __name__ == "__main__":
    main()
