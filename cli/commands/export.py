"""Write a voice, or the takes that it was made from, in a form that other programs use.

Example:
  voicewright export festival out/voice.vw --out festival-voice
  voicewright export units out/voice.vw --engine diphone --out diphones
  voicewright export speech-dispatcher out/voice.vw --out ~/.local/libexec/speech-dispatcher-modules
  voicewright export corpus out --out dataset
"""

from __future__ import annotations

import argparse
import shlex
from collections.abc import Iterable
from pathlib import Path

from ...runtime.formats.files import replacing
from ...runtime.voicefile.reader import VoiceFile
from ..terminal import printable

FORMS = {
    "festival": "the diphone inventory as a Festival voice",
    "units": "an engine's inventory as labelled WAV files",
    "speech-dispatcher": "an output module, for screen readers",
    "corpus": "the takes that were used, cut and restored, in the LJSpeech layout",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "form", choices=list(FORMS), help="; ".join(f"{name}: {what}" for name, what in FORMS.items())
    )
    parser.add_argument(
        "voice", metavar="VOICE", type=Path, help="a voice.vw file, or for corpus the build's folder"
    )
    parser.add_argument("-o", "--out", metavar="DIR", type=Path, required=True, help="the folder to write in")
    parser.add_argument("--engine", metavar="E", help="for units: whose inventory (default: the voice's own)")


def run(args: argparse.Namespace) -> None:
    if args.engine and args.form != "units":
        raise argparse.ArgumentError(None, "--engine goes with `export units`")
    if args.form == "corpus":
        _corpus(
            args.voice.parent if args.voice.is_file() and args.voice.name == "voice.vw" else args.voice,
            args.out,
        )
        return
    file = VoiceFile(args.voice)
    file.verify()
    with file.reading(args.engine or "inventory"):
        if args.form == "festival":
            _festival(file, args.out)
        elif args.form == "units":
            _units(file, args.engine or file.engines[0], args.out)
        else:
            _speech_dispatcher(file, args.out)


def _corpus(out: Path, folder: Path) -> None:
    from ...reports.build.progress import count
    from ...tasks.outputs.exporting import export_corpus

    written, unused = export_corpus(out, folder)
    print(f"Wrote {len(written):,} takes in {folder}: metadata.csv and wavs/.")
    if unused:
        print(printable(f"Left out {count(unused)}, which the build found faulty and took no sound from."))


def _festival(file: VoiceFile, folder: Path) -> None:
    from ...pipeline.tools.export.festival import festival_files, festival_name

    _write(folder, festival_files(file, folder.absolute()))
    name = festival_name(file)
    print(f"Wrote the Festival voice {name}. To load it:")
    print(" ", shlex.join(["festival", "-i", str(folder / "festvox" / f"{name}.scm"), f"(voice_{name})"]))


def _units(file: VoiceFile, engine: str, folder: Path) -> None:
    from ...pipeline.tools.export.units import unit_files

    _write(folder, unit_files(file, engine))
    print(f"Wrote the units of the {engine} engine in {folder}.")


def _speech_dispatcher(file: VoiceFile, folder: Path) -> None:
    from ..screen_reader.installing import install

    print(install(file, folder))


def _write(folder: Path, files: Iterable[tuple[str, bytes]]) -> None:
    for name, content in files:
        with replacing(folder / name) as written:
            written.write(content)
