"""Describe a voice: its language, speaker, engines, size and credit. Every byte is checked.

Example:
  voicewright info out/voice.vw
"""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import Any

from ...runtime.voicefile.reader import VoiceFile
from ..memory import bounded_memory
from ..terminal import print_utf8, printable

MEGABYTE = 1e6
LABEL_WIDTH = 13


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("voice", metavar="VOICE", type=Path, help="a voice.vw file")
    parser.add_argument("--json", action="store_true", help="print JSON, for other programs")


@bounded_memory()
def run(args: argparse.Namespace) -> None:
    file = VoiceFile(args.voice)
    file.verify()
    with file.reading("voice"):
        facts = _facts(file)
        text = json.dumps(facts, indent=2, allow_nan=False) if args.json else _as_text(facts)
    print_utf8(text)


def _facts(file: VoiceFile) -> dict[str, Any]:
    return {
        "name": file.name,
        "language": file.code,
        "sample_rate": file.rate,
        "engines": file.engines,
        "default_engine": file.engines[0],
        "intonations": file.prosody.intonations,
        "phones": file.language.phoneset.names,
        "needs": [file.language.needs] if file.language.needs else [],
        "pitch": round(file.meta["speaker"]["pitch_median"], 1),
        "takes": file.meta["takes"],
        "seconds": round(file.meta["seconds"], 1),
        "credit": file.credit,
        "priors_credit": str(file.meta.get("priors_credit", "")),
        "bytes": file.path.stat().st_size,
        "section_bytes": {name: section.size for name, section in file.sections.items()},
    }


def _as_text(facts: dict[str, Any]) -> str:
    parts = ", ".join(f"{name} {size / MEGABYTE:.1f}" for name, size in facts["section_bytes"].items())
    rows = {
        "name": facts["name"],
        "language": facts["language"] + "".join(f", with voicewright[{extra}]" for extra in facts["needs"]),
        "sample rate": f"{facts['sample_rate']} Hz",
        "pitch": f"{facts['pitch']:.0f} Hz",
        "recordings": f"{facts['takes']} takes, {facts['seconds'] / 60:.1f} minutes",
        "engines": _default_first(facts["engines"]),
        "intonation": _default_first(facts["intonations"]),
        "phones": " ".join(facts["phones"]),
        "size": f"{facts['bytes'] / MEGABYTE:.1f} MB ({parts})",
        "credit": facts["credit"].strip() or "none given",
        "priors from": facts["priors_credit"] or "none",
    }
    indent = "\n" + " " * LABEL_WIDTH
    return "\n".join(
        label.ljust(LABEL_WIDTH) + indent.join(map(printable, value.splitlines()))
        for label, value in rows.items()
    )


def _default_first(names: tuple[str, ...]) -> str:
    return ", ".join([f"{names[0]} (default)", *names[1:]])
