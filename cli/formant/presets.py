"""List the preset sounds, with their poles and zeros in hertz.

Example:
  voicewright formant presets --talker female2
"""

from __future__ import annotations

import argparse

from ..tracks import TALKERS

SHOWN = (
    *(f"{kind}{number}" for kind in ("F", "BW") for number in range(1, 4)),
    *(f"{kind}{number}" for kind in ("FZ", "BZ") for number in range(1, 6)),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--talker", choices=TALKERS, default=TALKERS[0], help="default: %(default)s")


def run(args: argparse.Namespace) -> None:
    from ...pipeline.tools.stimuli import presets

    print("name", "IPA", "manner", *SHOWN, sep="\t")
    for name, sound in presets.SOUNDS.items():
        values = presets.filter_values(name, presets.TALKERS[args.talker])
        print(name, sound.ipa, sound.manner, *(f"{values[n]:g}" for n in SHOWN if n in values), sep="\t")
