"""The pitch contour of one spoken syllable, by Praat."""

import numpy as np
import parselmouth

PLACES = np.linspace(0.1, 0.95, 8)
"""Shares of the voiced stretch."""
FAINT = 0.15
"""Of the peak amplitude. What is fainter may be a formant's ringing, which Praat would take for pitch."""


def contour_of(path):
    """Hertz at each of PLACES."""
    track = parselmouth.Sound(str(path)).to_pitch_ac(
        time_step=0.005, pitch_floor=55, pitch_ceiling=300, silence_threshold=FAINT
    )
    hertz = track.selected_array["frequency"]
    voiced = np.flatnonzero(hertz)
    return np.interp(voiced[0] + PLACES * (voiced[-1] - voiced[0]), voiced, hertz[voiced])


def distances(contours, others):
    """RMS semitones between each contour and each other one."""
    return np.sqrt(np.square(12 * np.log2(np.array(contours)[:, None] / np.array(others))).mean(axis=2))
