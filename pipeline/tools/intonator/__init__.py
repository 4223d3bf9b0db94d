"""The intonator: a recording with another pitch contour (Chowdhury 2006, section 5.3.1)."""

from __future__ import annotations

import numpy as np

from ....runtime.quantities import Floats, Samples
from ....runtime.signal.esnola import esnola
from ...records import Analysis


def intonate(analysis: Analysis, contour: Floats) -> Samples:
    """Say it again by ESNOLA, with `contour` in hertz at each frame. Timing and polarity are kept."""
    said = esnola(analysis.samples, analysis.marks, analysis.voiced, analysis.rate, f0=contour)
    return np.asarray(said * np.float32(analysis.polarity))
