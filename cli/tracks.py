"""What the commands for formant tracks and spectra share: their arguments, and writing sounds."""

from __future__ import annotations

import argparse
import math
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ..configs.errors import VoicewrightWarning
from .arguments import bounded

if TYPE_CHECKING:
    from ..runtime.formant.track import Track

TALKERS = ("male1", "male2", "female1", "female2")


def add_seed_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed", type=bounded(int, 0, 2**32 - 1), default=0, metavar="N", help="for the noise (default: 0)"
    )


def add_prediction_arguments(parser: argparse.ArgumentParser, *, highest: int) -> None:
    parser.add_argument(
        "--ceiling",
        type=bounded(int, 3000, highest),
        metavar="HZ",
        help="the highest frequency analysed (default: 5000, or 5500 for a pitch over 165 Hz)",
    )
    parser.add_argument(
        "--order",
        type=bounded(int, 6, 60),
        metavar="N",
        help="of the linear predictor (default: 12, or 2 more than twice a given ceiling's kilohertz)",
    )


def write_sounds(tracks: Mapping[Path, Track], seed: int) -> None:
    """If any would clip, all are turned down alike, so that their relative levels stay as written."""
    from ..runtime.formant.synthesis import safe_gain, synthesize
    from ..runtime.formats.wav import write_wav

    sounds = {path: synthesize(track, seed) for path, track in tracks.items()}
    gain = min(map(safe_gain, sounds.values()))
    if gain < 1:
        excess = -20 * math.log10(gain)
        message = f"the sound would clip, so it was turned down by {excess:.1f} dB. Lower G0, or the sources."
        warnings.warn(message, VoicewrightWarning, stacklevel=1)
    for path, samples in sounds.items():
        write_wav(path, samples * gain, tracks[path].rate)
