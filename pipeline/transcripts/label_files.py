"""A take's alignment as label files, which the user can correct and give back."""

from __future__ import annotations

from ...corpora.labels import Labels, format_lab, format_textgrid
from ...runtime.quantities import Seconds
from ..records import Alignment, Analysis
from .indexed import with_unindexed_marked
from .transcripts import Transcript


def label_files(
    transcript: Transcript, alignment: Alignment, analysis: Analysis, *, start: Seconds, stamp: str
) -> dict[str, bytes]:
    """Each file by its ending, in the time of the original recording, in which the take is at `start`."""
    edges, end = alignment.edges + analysis.offset + start, start + analysis.original_duration
    labels = Labels.of_utterance(alignment.utterance, edges, start=start, end=end, stamp=stamp)
    if not transcript.whole:
        labels = with_unindexed_marked(labels, transcript.targets)
    return {"TextGrid": format_textgrid(labels).encode(), "lab": format_lab(labels).encode()}
