"""A pack's homographs, the cues that tell their readings apart, and the sets of words that cues name."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ...runtime.linguistics.utterance import WORD_CLASSES
from ...runtime.text.affixes import Affixes
from ...runtime.text.cues import BUILT_IN, Pattern
from ...runtime.text.lexicon import Entry
from ...runtime.text.writing import Writing
from .sheets import Row, read_rows


def read_cues(folder: Path, writing: Writing, contexts: Mapping[str, Any]) -> dict[str, Any]:
    """The runtime's view of both files. The contexts that cues give join those of pack.toml."""
    sets = _read_word_sets(folder / "word_sets.tsv", writing)
    cues = _read_patterns(folder / "cues.tsv", writing, [name for name, _ in sets])
    cued: dict[str, Any] = {name: {"after": [], "before": []} for names, _ in cues for name in names.split()}
    return {"word_sets": sets, "cues": cues, "contexts": {**cued, **contexts}}


def _read_word_sets(path: Path, writing: Writing) -> list[list[str]]:
    """Each set's name and members, in the order of the file."""
    sets: dict[str, list[str]] = {}
    for row in read_rows(path, ("name", "words"), required=2):
        name, members = row.cells[0], writing.lower(writing.clean(row.cells[1])).split()
        _check_names(row, members, sets)
        sets.setdefault(writing.lower(name), []).extend(members)
    return [[name, " ".join(members)] for name, members in sets.items()]


def _read_patterns(path: Path, writing: Writing, sets: Collection[str]) -> list[list[str]]:
    """Patterns are stored as text, so they are parsed here only to find their mistakes."""
    cues = []
    for row in read_rows(path, ("contexts", "pattern"), required=2):
        written = writing.lower(writing.clean(row.cells[1]))
        try:
            steps = Pattern.parse(written).steps()
        except ValueError as error:
            raise row.error(f"{error}. Correct it.") from None
        for step in steps:
            _check_names(row, sorted(step.one_of | step.also | step.none_of), sets)
        cues.append([row.cells[0], written])
    return cues


def read_homographs(path: Path, read_entry: Callable[[Row], Entry], affixes: Affixes) -> Iterator[Entry]:
    """Two entries for each line, and two more for each of its suffixes."""
    for row in read_rows(path, ("word", "usual phones", "context", "phones there", "suffixes"), required=4):
        word, usual, context, other, suffixes = row.cells
        for cells in ([word, other, context], [word, usual, ""]):
            entry = read_entry(row._replace(cells=cells))
            yield entry
            for suffix in suffixes.split():
                if not suffix.startswith("-") or not (ways := affixes.attach(suffix, "", [entry.symbols])):
                    raise row.error(f"affixes.tsv has no suffix {suffix} that suits {word!r}. Add it there.")
                yield Entry(entry.word + suffix[1:], ways[0], entry.context)


def _check_names(row: Row, labels: Iterable[str], sets: Collection[str]) -> None:
    for label in (label.removeprefix("!") for label in labels):
        if label.startswith("<") and label not in {*BUILT_IN, *(f"<{n}>" for n in (*WORD_CLASSES, *sets))}:
            raise row.error(
                f"{label} is neither a class nor a set. Define it in word_sets.tsv before its use."
            )
