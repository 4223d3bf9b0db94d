"""Make a track from phones and their durations in milliseconds.

The phones are the presets, which `voicewright formant presets` lists, or those fitted to a voice.

Example:
  voicewright formant make a:200 S:150 a:200 --talker female1 -o asha.track
  voicewright formant make b:80 aa:250 --voice mine/voice.vw -o ba.track
"""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...configs.errors import VoicewrightError
from ..arguments import add_output_argument, bounded
from ..recordings import keep_input
from ..tracks import TALKERS

if TYPE_CHECKING:
    from ...runtime.formant.track import Track

PHONE_DURATION = bounded(float, 10, 10_000)
"""Milliseconds."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("phones", nargs="+", type=_phone, metavar="PHONE:MS")
    add_output_argument(parser, "track file")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--talker", choices=TALKERS, default=TALKERS[0], help="default: %(default)s")
    source.add_argument("--voice", type=Path, metavar="VOICE", help="a voice that has the formant engine")
    parser.add_argument(
        "--pitch", type=bounded(float, 30, 500), metavar="HZ", help="a steady pitch (default: the talker's)"
    )


def run(args: argparse.Namespace) -> None:
    from ...runtime.formant.track import steady
    from ...runtime.formant.trackfile import write_track

    names, durations = zip(*args.phones, strict=True)
    if args.voice:
        keep_input(args.voice, args.output)
        track = _from_voice(args.voice, names, durations, args.pitch)
    else:
        track = _from_presets(args.talker, names, durations)
    curves = {**track.curves, "F0": steady(args.pitch)} if args.pitch else track.curves
    note = " ".join(f"{name}:{duration:g}" for name, duration in args.phones)
    write_track(args.output, replace(track, curves=curves, notes=(note,)))


def _phone(text: str) -> tuple[str, float]:
    name, _, duration = text.rpartition(":")
    if not name:
        raise argparse.ArgumentTypeError(f"{text!r} is not a phone and its milliseconds, such as a:200")
    return name, PHONE_DURATION(duration)


def _from_presets(talker: str, names: tuple[str, ...], durations: tuple[float, ...]) -> Track:
    from ...pipeline.tools.stimuli import composing, presets

    return composing.compose([presets.sound_name(name) for name in names], durations, presets.TALKERS[talker])


def _from_voice(
    path: Path, names: tuple[str, ...], durations: tuple[float, ...], pitch: float | None
) -> Track:
    import numpy as np

    from ...runtime.engines.formant import FormantEngine
    from ...runtime.formant.track import MILLISECOND
    from ...runtime.voicefile.reader import VoiceFile

    voice = VoiceFile(path)
    engine, phoneset = voice.engine("formant"), voice.language.phoneset
    assert isinstance(engine, FormantEngine)
    numbers = {phone.ipa: n for n, phone in enumerate(phoneset.phones)}
    numbers |= {name: n for n, name in enumerate(phoneset.names)}
    if unknown := [name for name in names if name not in numbers]:
        raise VoicewrightError(
            f"{path}: has no phone {unknown[0]!r}. Choose from {' '.join(phoneset.names)}."
        )
    with voice.reading("formant"):
        f0 = np.array([pitch or voice.meta["speaker"]["pitch_median"]])
        return engine.track(
            np.array([numbers[name] for name in names]), np.array(durations) * MILLISECOND, f0
        )
