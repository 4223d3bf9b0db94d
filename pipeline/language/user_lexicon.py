"""A user's own lexicon: a word and its phones to a line, or Festival's entries."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...runtime.text.lexicon import Entry
from ...runtime.text.notation import Notation, Symbols
from ...runtime.text.pronouncer import LETTER, NAME
from ...runtime.text.syllables import MARKS, NO_STRESS
from ...runtime.text.writing import Writing
from .allophones import Allophones, Choices, choose, split_sounds
from .headwords import PUNCTUATION
from .pack import Pack, read_symbols
from .sheets import Row, read_rows, read_text

PHONES_TITLES = ("phones", "phonemes", "pronunciation", "ipa")
PROBABILITY = re.compile(r"\d+\.\d+|1")
"""The Montreal Forced Aligner puts up to four between a word and its phones."""
NOT_A_WORD = re.compile(r"(<\S+>|\[\S+\]|!sil) (spn|sil)", re.IGNORECASE)
"""The same aligner's entries for noise and silence."""
FESTIVAL_FILE = re.compile(r"""(?m)^\s*(?:\(lex\.add\.entry|'?\(\s*")""")
FESTIVAL_ENTRY = re.compile(
    r"""\( \s* "((?:[^"\\\n]|\\.)+)"                          # word
    \s+ ([^\s()]+ | \([^()]*\))                               # part of speech
    \s* \( ((?:[^()] | \( (?:[^()] | \([^()]*\))*+ \))*+) \)  # phones, or syllables
    \s* \)""",
    re.VERBOSE,
)
FESTIVAL_SYLLABLE = re.compile(r"\(\s*\(([^()]*)\)\s*(\d)\s*\)")
FESTIVAL_CONTEXTS = {"n": "noun", "v": "verb"}
"""By the first letter of a part of speech."""
ARPABET = re.compile(r"(?=.*[AEIOU][A-Z][012])[A-Z]{1,2}[012]?( [A-Z]{1,2}[012]?)+", re.IGNORECASE)
SPACED_PHONES = re.compile(r"\S{1,4}( \S{1,4})+")
IPA_SIGN = re.compile("^/.+/$|[\u0250-\u02b8ˈˌːðθ]")


class SwappedRow(Row):
    """A line that gives its phones before its word."""


def read_lexicon_rows(path: Path, table_path: Path | None, strongest: int = 1) -> list[Row]:
    """Rows of word, phones and context, after the phone table. `strongest` is Festival's main stress."""
    text = read_text(path)
    festival = FESTIVAL_FILE.search(text)
    rows = list(
        _festival_rows(path, text, strongest) if festival else _in_order(list(_plain_rows(path, text)))
    )
    if not rows:
        raise VoicewrightError(f"{path}: no entries. Give each line a word, a tab, and its phones.")
    if table_path is None:
        return rows
    table = _read_table(table_path)
    return [row._replace(cells=[row.cells[0], _translate(row.cells[1], table), row.cells[2]]) for row in rows]


def spelling_of(row: Row, writing: Writing) -> str:
    """Its word as it would stand in a cleaned text."""
    return " ".join(writing.clean(row.cells[0]).split())


def remarks_on(rows: list[Row], writing: Writing) -> list[tuple[int, str]]:
    """The first line of each kind that is not read as it is written, and a warning."""
    swapped: list[Row] = [row for row in rows if isinstance(row, SwappedRow)]
    unusable = [row for row in rows if spelling_of(row, writing) in PUNCTUATION]
    kinds = {
        "the first column holds phones, so the second was taken for the word. Swap the two columns.": swapped,
        "this entry is only punctuation, so it is never said. Remove it.": unusable,
    }
    return [
        (found[0].line, message + (f" So it is on {len(found):,} lines." if len(found) > 1 else ""))
        for message, found in kinds.items()
        if found
    ]


def to_entries(rows: list[Row], pack: Pack, known: Iterable[Entry]) -> tuple[list[Entry], dict[str, Choices]]:
    """The entries, and the sounds in them that are only approximated.

    A word listed both with and without its capital keeps the first for where it is a name. The language's
    `known` entries settle a sound that may stand for several phones.
    """
    allophones = Allophones(pack.meta["allophones"], pack.notation)
    ways: dict[str, list[Symbols]] = {}
    for entry in known:
        ways.setdefault(entry.word, []).append(entry.symbols)
    writing, notation = Writing(pack.meta["writing"]), pack.notation
    contexts = {LETTER, NAME, *pack.meta["contexts"]}
    spelt = {row.cells[0] for row in rows}
    in_ipa = is_in_ipa(rows, notation)
    in_names = not in_ipa or all(row.cells[1].isascii() for row in rows)
    entries = []
    approximated: dict[str, Choices] = {}
    for row in rows:
        written, phones, context = row.cells
        word = writing.lower(spelling_of(row, writing))
        named = NAME if written != word and written.istitle() and word in spelt else ""
        if in_names:
            _refuse_slips(row, pack, notation)
        symbols = read_symbols(row, phones, notation, ipa=in_ipa)
        if MARKS.issuperset(symbols):
            raise row.error(f"{written!r} has no phones. Write them after it, or remove the line.")
        by_name = all(map(notation.named, phones.split())) and not (in_ipa and notation.is_ipa(phones))
        sounds = phones.split() if by_name else split_sounds(phones)
        if any(lines := allophones.find(sounds)):
            read = notation.named if by_name else notation.read_ipa
            choices = [line.choices if line else (read(s),) for s, line in zip(sounds, lines, strict=True)]
            symbols = sum(choose(choices, ways.get(word, ())), ())
        if any(lines) or not by_name:
            approximated = allophones.approximated(sounds, by_name=by_name) | approximated
        entries.append(Entry(word, _tidy(symbols), context if context in contexts else named))
    return entries, approximated


def is_in_ipa(rows: list[Row], notation: Notation) -> bool:
    """Some names are IPA for other sounds, as English `y` is, so a file is taken as a whole."""
    strangers = sum(not all(map(notation.named, row.cells[1].split())) for row in rows)
    return strangers > len(rows) / 2


def _refuse_slips(row: Row, pack: Pack, notation: Notation) -> None:
    """Any small letters are IPA, so one mistyped name would have a whole line read as other sounds."""
    parts = row.cells[1].split()
    strangers = [part for part in parts if not notation.named(part)]
    names = (part for part in parts if len(part) > 1 and part in pack.phoneset)
    if strangers and row.cells[1].isascii() and any(pack.phoneset[name].ipa != name for name in names):
        raise row.error(f"{strangers[0]!r} is not a phone of this language. Correct it, or write all in IPA.")


def _tidy(symbols: Symbols) -> Symbols:
    return tuple(symbol for symbol in symbols if symbol != NO_STRESS) if "ˈ" in symbols else symbols


def _in_order(rows: list[Row]) -> list[Row]:
    """Short words can pass for phones, as in `de la`, so only ARPAbet tells of one line by itself."""
    first, second = ([_is_like_phones(row.cells[column]) for row in rows] for column in (0, 1))
    all_swapped = 2 * sum(first) > len(rows) > 2 * sum(second)
    return [
        SwappedRow(row.path, row.line, [row.cells[1], row.cells[0], row.cells[2]])
        if all_swapped or (ARPABET.fullmatch(row.cells[0]) and not phones)
        else row
        for row, phones in zip(rows, second, strict=True)
    ]


def _is_like_phones(cell: str) -> bool:
    parts = cell.split()
    short = SPACED_PHONES.fullmatch(cell) and 2 * sum(len(part) == 1 for part in parts) >= len(parts)
    return bool(short or ARPABET.fullmatch(cell) or IPA_SIGN.search(cell))


def _plain_rows(path: Path, text: str) -> Iterator[Row]:
    for number, line in enumerate(text.split("\n"), 1):
        line = re.sub(r"(^|\s)(#|;;).*", "", line).strip()
        if not line:
            continue
        separator = "\t" if "\t" in line else "[,;]" if re.match(r"[^\s,;]+[,;]", line) else r"\s+"
        cells = [cell.strip(' "') for cell in re.split(separator, line, maxsplit=int(separator == r"\s+"))]
        word, *rest = [cells[0], *(cell for cell in cells[1:] if cell and not PROBABILITY.fullmatch(cell))]
        if not rest:
            raise Row(path, number, cells).error(f"{word!r} has no phones. Put them after it, behind a tab.")
        if word.lower() in PHONES_TITLES and rest[0].lower() == "word":
            raise Row(path, number, cells).error("the phones come before the word. Swap the two columns.")
        if NOT_A_WORD.fullmatch(f"{word} {rest[0]}"):
            continue
        if word.lower() != "word" or rest[0].lower() not in PHONES_TITLES:
            yield Row(path, number, [re.sub(r"(?<=.)\(\d+\)$", "", word), rest[0], "".join(rest[1:2])])


def _festival_rows(path: Path, text: str, strongest: int) -> Iterator[Row]:
    """Entries such as ("evin" nil (((E2) 0) ((V1 I2 N1) 1))), bare or in lex.add.entry (Vural 2003, 4.6)."""
    text = re.sub(r'("(?:[^"\\\n]|\\.)*")|;.*', lambda found: found[1] or "", text)
    line, counted = 1, 0
    for opening in re.finditer(r'\(\s*"', text):
        line += text.count("\n", counted, opening.start())
        counted = opening.start()
        if not (found := FESTIVAL_ENTRY.match(text, counted)):
            raise Row(path, line, []).error(
                'expected ("word" nil (((phones) stress) ...)). Check its brackets.'
            )
        syllables = FESTIVAL_SYLLABLE.findall(found[3])
        if syllables and FESTIVAL_SYLLABLE.sub("", found[3]).strip():
            raise Row(path, line, []).error("a syllable is not of the form ((phones) stress). Correct it.")
        phones = _marked(syllables, strongest) if syllables else found[3]
        yield Row(path, line, [re.sub(r"\\(.)", r"\1", found[1]), phones, _context(found[2])])


def _context(part_of_speech: str) -> str:
    return "" if part_of_speech == "nil" else FESTIVAL_CONTEXTS.get(part_of_speech[0], "")


def _marked(syllables: list[tuple[str, str]], strongest: int) -> str:
    levels = {int(level) for _, level in syllables} - {0}
    main = strongest if strongest in levels else min(levels, default=-1)
    marks = ("ˈ" if int(level) == main else "ˌ" if int(level) else NO_STRESS for _, level in syllables)
    return " . ".join(f"{mark} {phones}" for mark, (phones, _) in zip(marks, syllables, strict=True))


def _read_table(path: Path) -> dict[str, str]:
    if not path.exists():
        raise VoicewrightError(f"{path}: no such phone table. Check the path.")
    return {row.cells[0]: row.cells[1] for row in read_rows(path, ("symbol", "phones"), required=1)}


def _translate(phones: str, table: Mapping[str, str]) -> str:
    return " ".join(table.get(symbol, symbol) for symbol in phones.split())
