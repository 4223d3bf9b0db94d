"""The track file: a line for each parameter, with one value or with TIME:VALUE breakpoints."""

from __future__ import annotations

import re
import textwrap
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from ...configs.errors import VoicewrightError
from ..formats.wav import open_output
from ..quantities import Floats
from .parameters import PARAMETERS, TABLE_RATE
from .track import Milliseconds, Track, steady

DURATION = "duration"
SHORTEST: Milliseconds = 5
LONGEST: Milliseconds = 120_000
MAX_FILE_BYTES = 8 << 20
"""Room for a dozen parameters that change every 5 ms of the longest track."""
WHOLE_NUMBERS = ("SR", "NF", "NZ")
DECIMALS = 3
LINE_WIDTH = 100
NUMBER = re.compile(r"[-+]?(\d{1,12}(\.\d*)?|\.\d+)")

OTHER_NAMES = {"AVS": "AS", "FO": "F0", "GO": "G0", "FMP": "FNP", "FMZ": "FNZ", "DURATION": DURATION}
OTHER_NAMES |= {f"B{n}": f"BW{n}" for n in range(1, 7)}
"""As Klatt, or the thesis, also spells them."""


@dataclass
class _Entry:
    """A parameter as written. Each word comes with its place, which is a file and a line."""

    name: str
    place: str
    words: list[tuple[str, str]] = field(default_factory=list)


def read_track(path: Path) -> Track:
    return parse_track(read_text(path), str(path))


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
        if len(data) > MAX_FILE_BYTES:
            raise VoicewrightError(f"{path}: larger than a track file can be. Check the path.")
        return data.decode("utf-16" if data[:2] in {b"\xff\xfe", b"\xfe\xff"} else "utf-8-sig")
    except OSError as error:
        raise VoicewrightError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    except UnicodeError as error:
        raise VoicewrightError(f"{path}: not a track file. Give one, saved as UTF-8 text.") from error


def write_track(path: Path, track: Track) -> None:
    """A track that could not be read again is refused."""
    text = format_track(track)
    parse_track(text, f"{path} (not written)")
    with open_output(path) as file:
        file.write(text.encode(errors="replace"))


def parse_track(text: str, source: str) -> Track:
    entries, notes = _entries(text, source)
    if DURATION not in entries:
        raise VoicewrightError(f"{source}: no duration. Add a line such as `duration 500`, in milliseconds.")
    duration = _single(entries.pop(DURATION), (SHORTEST, LONGEST), "ms")
    rate = TABLE_RATE
    if "SR" in entries:
        rate = round(_single(entries["SR"], PARAMETERS["SR"].limits(rate), "Hz"))
    return Track(duration, {name: _curve(entry, duration, rate) for name, entry in entries.items()}, notes)


def format_track(track: Track) -> str:
    lines = [*(f"# {note}".rstrip() for note in track.notes), f"{DURATION} {_text(track.duration)}"]
    for name in (name for name in PARAMETERS if name in track.curves):
        points = track.curves[name]
        words = [f"{_text(time)}:{_text(value)}" for time, value in points]
        said = _text(points[0, 1]) if len(points) == 1 else " ".join(words)
        lines += textwrap.wrap(said, LINE_WIDTH, initial_indent=f"{name:<5}", subsequent_indent=" " * 5)
    return "\n".join(lines) + "\n"


def parameter_name(word: str) -> str:
    """The usual spelling of a name that a user gave."""
    return OTHER_NAMES.get(word.upper(), word.upper())


def _text(number: float) -> str:
    return f"{number:.{DECIMALS}f}".rstrip("0").rstrip(".")


def _entries(text: str, source: str) -> tuple[dict[str, _Entry], tuple[str, ...]]:
    entries: dict[str, _Entry] = {}
    notes, entry = [], None
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        said, mark, note = line.partition("#")
        place, words = f"{source}:{number}", said.split()
        if words and (entry is None or not NUMBER.match(words[0])):
            entry = _new_entry(words.pop(0), place, entries)
        if entry:
            entry.words += [(word, place) for word in words]
        if mark:
            notes.append(f"{entry.name}: {note.strip()}" if entry and said.strip() else note.strip())
    return entries, tuple(notes)


def _new_entry(word: str, place: str, entries: dict[str, _Entry]) -> _Entry:
    name = parameter_name(word)
    if name != DURATION and name not in PARAMETERS:
        close = get_close_matches(name, PARAMETERS, 1)
        cure = f"Did you mean {close[0]}?" if close else "`voicewright formant parameters` lists them."
        raise VoicewrightError(f"{place}: there is no parameter {word[:30]!r}. {cure}")
    if name in entries:
        raise VoicewrightError(f"{place}: {name} was already given at {entries[name].place}. Keep one.")
    return entries.setdefault(name, _Entry(name, place))


def _curve(entry: _Entry, duration: Milliseconds, rate: int) -> Floats:
    name, parameter = entry.name, PARAMETERS[entry.name]
    limits = parameter.limits(rate)
    unit = parameter.unit + (f" at SR {rate}" if parameter.kind in {"frequency", "bandwidth"} else "")
    if parameter.kind == "fixed" or (len(entry.words) <= 1 and not any(":" in w for w, _ in entry.words)):
        return steady(_single(entry, limits, unit))
    points: list[tuple[float, float]] = []
    for word, place in entry.words:
        when, colon, what = word.partition(":")
        if not colon:
            raise VoicewrightError(f"{place}: {name} has {word[:30]!r} for a breakpoint. Write TIME:VALUE.")
        time = _number(when, f"a time of {name}", place, (0, duration), "ms, the duration")
        if points and time <= points[-1][0]:
            raise VoicewrightError(
                f"{place}: {name} has {time:g} ms after {points[-1][0]:g} ms. Put the times in order."
            )
        points.append((time, _number(what, name, place, limits, unit)))
    return np.array(points)


def _single(entry: _Entry, limits: tuple[float, float], unit: str) -> float:
    if not entry.words:
        raise VoicewrightError(f"{entry.place}: {entry.name} has no value. Give one, or remove the line.")
    if len(entry.words) > 1 or ":" in entry.words[0][0]:
        raise VoicewrightError(f"{entry.words[-1][1]}: {entry.name} cannot change in time. Give one number.")
    word, place = entry.words[0]
    return _number(word, entry.name, place, limits, unit)


def _number(word: str, name: str, place: str, limits: tuple[float, float], unit: str) -> float:
    if not NUMBER.fullmatch(word):
        raise VoicewrightError(f"{place}: {name} is {word[:30]!r}. Write a number, such as 12 or 12.5.")
    value, (low, high) = round(float(word), DECIMALS), (round(limit, DECIMALS) for limit in limits)
    if not low <= value <= high:
        allowed = f"{_text(low)} to {_text(high)} {unit}".rstrip()
        raise VoicewrightError(f"{place}: {name} is {word}, out of range. Keep it from {allowed}.")
    if name in WHOLE_NUMBERS and not value.is_integer():
        raise VoicewrightError(f"{place}: {name} is {word}. Give a whole number.")
    return value
