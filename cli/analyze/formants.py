"""Track the first three formants of recordings.

Each NAME.track has the formants, their bandwidths, the pitch and the voicing every 10 ms. It can be
rendered, edited and merged by `voicewright formant`.

Example:
  voicewright analyze formants takes/*.wav --out-dir tracks
"""

from __future__ import annotations

import argparse

from ..recordings import add_file_arguments, write_each
from ..tracks import add_prediction_arguments

SUFFIX = ".track"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser, suffix=SUFFIX)
    add_prediction_arguments(parser, highest=10_000)


def run(args: argparse.Namespace) -> None:
    from ...configs.sections.analysis import AnalysisSettings
    from ...corpora.audio import Recording
    from ...pipeline.analysis.formants import choose_prediction
    from ...pipeline.analysis.single_file import track_file_pitch
    from ...pipeline.tools.stimuli.measured import measure_track
    from ...runtime.formant.trackfile import format_track

    def track(recording: Recording) -> str:
        samples, f0, _ = track_file_pitch(recording, AnalysisSettings())
        ceiling, order = choose_prediction(f0, recording.rate, ceiling=args.ceiling, order=args.order)
        return format_track(measure_track(samples, recording.rate, f0, ceiling=ceiling, order=order))

    write_each(args, track, suffix=SUFFIX)
