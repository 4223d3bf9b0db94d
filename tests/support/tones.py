"""The pitch contour of one spoken syllable, by Praat."""

import numpy as np
import parselmouth

PLACES = np.linspace(0.1, 0.95, 8)
"""Shares of the voiced stretch."""


def contour_of(path):
    """Hertz at each of PLACES."""
    track = parselmouth.Sound(str(path)).to_pitch(time_step=0.005, pitch_floor=55, pitch_ceiling=300)
    hertz = track.selected_array["frequency"]
    voiced = np.flatnonzero(hertz)
    return np.interp(voiced[0] + PLACES * (voiced[-1] - voiced[0]), voiced, hertz[voiced])


def distances(contours, others):
    """RMS semitones between each contour and each other one."""
    return np.sqrt(np.square(12 * np.log2(np.array(contours)[:, None] / np.array(others))).mean(axis=2))
