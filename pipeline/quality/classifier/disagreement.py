"""Where the classifier hears another type of signal than a take's labels claim."""

from __future__ import annotations

from ....runtime.linguistics.phones import PhoneSet
from ....runtime.quantities import Ints
from ...records import Alignment, Analysis
from .model import Classifier
from .segments import NO_CLASS, segments_of, signal_types


def disagreement(
    classifier: Classifier, analysis: Analysis, alignment: Alignment, phoneset: PhoneSet
) -> tuple[Ints, int]:
    """The places of the phones that belie their label's type of signal, and how many phones were judged."""
    segments = segments_of(analysis, alignment, phoneset, classifier.speaker)
    heard = signal_types(classifier.classify(segments.windows))
    judged = heard != NO_CLASS
    return segments.places[judged & (heard != signal_types(segments.classes))], int(judged.sum())
