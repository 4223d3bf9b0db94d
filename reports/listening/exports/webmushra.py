"""The test as a configuration for webMUSHRA.

Everyone there gets the trials of one seat, which webMUSHRA shuffles. A page's id is its trial's place.
"""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from ....configs.errors import VoicewrightError, VoicewrightWarning
from ..folder import AUDIO, LEVEL_CHECK, Design, check_vacant
from ..trials import Trial, files_of, trials_of
from ..wording import read_wording
from .static import write_credit

SEAT = 0
PAGE_TYPES = {
    "mushra": "mushra",
    "abx": "paired_comparison",
    **dict.fromkeys(("mos", "stylisation", "jitter"), "likert_single_stimulus"),
}
LONGEST_STRICT = 12.0
"""Seconds. Unless told otherwise, webMUSHRA refuses a MUSHRA trial with a longer sound."""
MOST_STRICT = 12
"""Nor does it take more stimuli beside the reference."""
BUFFER_SAMPLES = 2048

Node = dict[str, Any]


def export_webmushra(folder: Path, design: Design, target: Path) -> list[Path]:
    """Write a `configs` folder to lay over webMUSHRA's own, and return each sitting's configuration."""
    if design.kind not in PAGE_TYPES:
        raise VoicewrightError(
            f"{folder}: webMUSHRA has no page for {design.kind} tests. Export it as static."
        )
    check_vacant(target)
    words, trials = read_wording(folder, design.rules), trials_of(design, SEAT)
    names = sorted({LEVEL_CHECK, *(name for trial in trials for name in files_of(design, trial))})
    seconds = {name: _copy_in_stereo(folder / AUDIO / name, target / _link(design, name)) for name in names}
    excesses = list(_excesses(design, trials, seconds)) if design.kind == "mushra" else []
    for excess in excesses:
        warnings.warn(f"{folder}: {excess}", VoicewrightWarning, stacklevel=1)
    paths = []
    for sitting in range(1, design.rules.sittings + 1):
        pages = [
            _page(design, place, trial, words, strict=not excesses)
            for place, trial in enumerate(trials)
            if trial.sitting == sitting
        ]
        ending = f"-sitting-{sitting}" if design.rules.sittings > 1 else ""
        paths.append(target / "configs" / f"{id_of(design)}{ending}.yaml")
        paths[-1].write_text("".join(_yaml(_configuration(design, words, pages))), encoding="utf-8")
    write_credit(target, design)
    return paths


def id_of(design: Design) -> str:
    return f"test-{design.id}"


def _link(design: Design, name: str) -> str:
    return f"configs/resources/audio/{id_of(design)}/{name}"


def key_of(name: str) -> str:
    """A letter first, so that no reader takes it for a number."""
    return f"s{Path(name).stem}"


def _copy_in_stereo(source: Path, target: Path) -> float:
    """webMUSHRA would play one channel to the left ear alone. Returns the length in seconds."""
    try:
        samples, rate = soundfile.read(source, dtype="int16")
    except soundfile.SoundFileError as error:
        raise VoicewrightError(f"{source}: cannot be read. Restore it, or create the test again.") from error
    target.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(target, np.column_stack([samples, samples]), rate)
    return float(len(samples) / rate)


def _excesses(design: Design, trials: Sequence[Trial], seconds: dict[str, float]) -> Iterator[str]:
    """Where a MUSHRA test passes the limits that webMUSHRA checks."""
    lengths = {trial.sentence: max(seconds[name] for name in files_of(design, trial)) for trial in trials}
    long = [
        f"{design.sentences[number].id} ({length:.1f} s)"
        for number, length in sorted(lengths.items())
        if length > LONGEST_STRICT
    ]
    cure = "The export turns that check off. To keep to it, create the test with"
    if long:
        yield (
            f"webMUSHRA's limit for a trial is {LONGEST_STRICT:g} s, and these sentences pass it: "
            f"{', '.join(long)}. {cure} shorter ones."
        )
    if (stimuli := len(design.systems) - 1) > MOST_STRICT:
        yield (
            f"webMUSHRA's limit for a trial is {MOST_STRICT} sounds beside the reference, "
            f"and this test has {stimuli}. {cure} fewer systems."
        )


def _configuration(design: Design, words: Node, pages: Sequence[Node]) -> Node:
    title = escape(words["title"])
    volume = {"stimulus": _link(design, LEVEL_CHECK), "defaultVolume": 1.0}
    name = {"type": "text", "name": "listener", "label": escape(words["name"])}
    finish = {"showResults": False, "writeResults": True, "questionnaire": [name]}
    return {
        "testname": words["title"],
        "testId": id_of(design),
        "bufferSize": BUFFER_SAMPLES,
        "stopOnErrors": True,
        "showButtonPreviousPage": False,
        "remoteService": "service/write.php",
        "pages": [
            {"type": "generic", "id": "welcome", "name": title, "content": escape(words["instructions"])},
            {"type": "volume", "id": "volume", "name": title, "content": escape(words["volume"]), **volume},
            ["random", *pages],
            {"type": "finish", "name": title, "content": escape(words["thanks"]), **finish},
        ],
    }


def _page(design: Design, place: int, trial: Trial, words: Node, *, strict: bool) -> Node:
    """webMUSHRA itself hides a copy of the reference among the stimuli."""
    page: Node = {"type": PAGE_TYPES[design.kind], "id": f"trial{place}", "name": escape(words["title"])}
    page["content"] = "" if design.kind == "abx" else escape(words["question"])
    files, repeated = files_of(design, trial), design.rules.repeated
    if repeated is None:
        points = [{"value": n, "label": escape(label)} for n, label in enumerate(words["choices"], 1)]
        page |= {"mustRate": True, "mustPlayback": "ended", "response": points}
    else:
        page |= {"reference": _link(design, files[repeated]), "showWaveform": False, "enableLooping": False}
        files = [name for name, s in zip(files, trial.systems, strict=True) if s != trial.systems[repeated]]
    if design.kind == "mushra":
        page |= {"strict": strict, "createAnchor35": False, "createAnchor70": False, "randomize": True}
    return page | {"stimuli": {key_of(name): _link(design, name) for name in sorted(files)}}


def _yaml(node: Node | list[Any], indent: str = "") -> Iterator[str]:
    """Block style with JSON's scalars, which is all that webMUSHRA's own examples use."""
    entries = (
        [(f"{key}:", v) for key, v in node.items()] if isinstance(node, dict) else [("-", v) for v in node]
    )
    for opening, value in entries:
        if not isinstance(value, dict | list):
            yield f"{indent}{opening} {json.dumps(value, ensure_ascii=False)}\n"
        elif opening == "-" and isinstance(value, dict):
            first, *rest = _yaml(value, f"{indent}  ")
            yield from (f"{indent}- {first.lstrip()}", *rest)
        else:
            yield from (f"{indent}{opening}\n", *_yaml(value, f"{indent}  "))
