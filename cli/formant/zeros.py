"""Turn the amplitudes of Klatt's parallel formants into zeros, and print them as lines of a track.

Give any of SR, F1 to F6, BW1 to BW6, and A1 to A6 in decibels. The rest have their defaults.

Example:
  voicewright formant zeros F1=300 F2=1840 F3=2750 BW1=200 BW2=100 BW3=300 A3=57 A4=48 A5=48 A6=46
"""

from __future__ import annotations

import argparse

from ...runtime.formant.parameters import FORMANTS, PARAMETERS, TABLE_RATE, ZEROS
from ..arguments import bounded


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("values", nargs="+", metavar="NAME=VALUE")


def run(args: argparse.Namespace) -> None:
    from ...pipeline.tools.stimuli.zeros import AMPLITUDES, zeros_from_amplitudes
    from ...runtime.formant.trackfile import parameter_name

    known = {name: PARAMETERS[name] for pair in FORMANTS for name in pair} | {"SR": PARAMETERS["SR"]}
    known |= dict.fromkeys(AMPLITUDES, PARAMETERS["AF"])
    words = {parameter_name(name): text for name, _, text in (word.partition("=") for word in args.values)}
    given: dict[str, float] = {"SR": TABLE_RATE}
    for name in sorted(words, key=lambda name: name != "SR"):
        if name not in known:
            raise argparse.ArgumentError(None, f"{name} is not one of {', '.join(known)}")
        try:
            given[name] = bounded(float, *known[name].limits(round(given["SR"])))(words[name])
        except argparse.ArgumentTypeError as error:
            raise argparse.ArgumentError(None, f"{name}: {error}") from error
    zeros = zeros_from_amplitudes(given, round(given["SR"]))
    print(f"NZ   {len(ZEROS)}")
    for name, hertz in zeros.items():
        print(f"{name:<5}{hertz:.0f}")
