"""Measure with Praat how ESNOLA keeps pitch and formants, from half to double pitch, beside PSOLA.

python benchmarks/esnola.py RECORDING... [--voice VOICE] [--ceiling 5500]
"""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
import parselmouth
from measuring import print_table

from voicewright.cli.recordings import analyse_file
from voicewright.runtime.engines import Request
from voicewright.runtime.linguistics.utterance import Syllable, Utterance, Word
from voicewright.runtime.quantities import FRAME_STEP, Floats, frame_times
from voicewright.runtime.signal.esnola import esnola
from voicewright.runtime.signal.psola import psola
from voicewright.runtime.speaking.plan import Plan
from voicewright.runtime.voicefile.reader import VoiceFile

FACTORS = (0.5, 0.7, 1.4, 2.0)
LOUD = 12.0
"""Frames within this many decibels of a recording's loudest count as vowels."""
HELD = np.array([0.1, 0.6, 0.1])
"""Seconds of a pause, a held vowel and a pause."""
HEADER = ["pitch factor", "F0 error %", "F1 error %", "F2 error %"]


def by_praat(samples: Floats, rate: int, times: Floats, ceiling: float) -> Floats:
    """Shape (len(times), 3): F0, F1 and F2, or NaN where Praat finds none."""
    sound = parselmouth.Sound(samples.astype(float), rate)
    pitch, formants = sound.to_pitch(0.01, 40, 700), sound.to_formant_burg(0.01, 5, ceiling)
    return np.array(
        [[pitch.get_value_at_time(t), *(formants.get_value_at_time(n, t) for n in (1, 2))] for t in times]
    )


def percent(measured: Floats, wanted: Floats) -> Floats:
    """A value that Praat could not find counts as wholly wrong."""
    return np.nan_to_num(100 * np.abs(measured / wanted - 1), nan=100)


def recordings(paths: list[Path], ceiling: float) -> None:
    errors: dict[tuple[str, float], list[Floats]] = {}
    for path in paths:
        take = analyse_file(path)
        frames = np.flatnonzero((take.f0 > 0) & (take.mfcc[:, 0] > take.mfcc[:, 0].max() - LOUD))[::2]
        wanted = by_praat(take.samples, take.rate, frames * FRAME_STEP, ceiling)
        for method in (esnola, psola):
            for factor in FACTORS:
                changed = method(take.samples, take.marks, take.voiced, take.rate, f0=take.f0 * factor)
                wanted[:, 0] = take.f0[frames] * factor
                measured = by_praat(changed, take.rate, frames * FRAME_STEP, ceiling)
                errors.setdefault((method.__name__, factor), []).append(percent(measured, wanted))
    rows = [[*key, *np.median(np.vstack(parts), axis=0).tolist()] for key, parts in errors.items()]
    print_table(["recordings, median of frames", *HEADER], rows)


def held_vowels(path: Path, ceiling: float) -> None:
    voice = VoiceFile(path)
    pitch, phones = voice.prosody.pitch, voice.language.phoneset.phones
    vowels = [p.name for p in phones if "vowel" in p.features and "diphthong" not in p.features]

    def hold(vowel: str, factor: float) -> Floats:
        utterance = Utterance.paused_at_punctuation([Word(vowel, (Syllable((vowel,)),))])
        plan = Plan(utterance, HELD, np.full(len(frame_times(HELD.sum())), pitch * factor), True, True)
        samples = voice.render(plan, "esnola", Request()).samples
        return np.nanmedian(by_praat(samples, voice.rate, np.arange(0.25, 0.55, 0.01), ceiling), axis=0)

    own, rows = np.array([hold(vowel, 1) for vowel in vowels]), []
    for factor in FACTORS:
        own[:, 0] = pitch * factor
        errors = percent(np.array([hold(vowel, factor) for vowel in vowels]), own)
        rows.append(["median", factor, *np.median(errors, axis=0).tolist()])
        rows.append(["worst", factor, *errors.max(axis=0).tolist()])
    print_table([f"the engine's {len(vowels)} vowels", *HEADER], sorted(rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recordings", nargs="+", type=Path)
    parser.add_argument("--voice", type=Path, help="also measure its esnola engine")
    parser.add_argument(
        "--ceiling", type=float, default=5500, help="of Praat's five formants: 5000 for a man"
    )
    args = parser.parse_args()
    recordings(args.recordings, args.ceiling)
    if args.voice:
        print()
        held_vowels(args.voice, args.ceiling)


if __name__ == "__main__":
    main()
