"""Splitting each frame into a filter, a level and one period of residual."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....runtime.engines.pieces import Pieces
from ....runtime.quantities import Array, Decibels, Flags, Floats, Hertz, Ints
from ....runtime.signal.levels import decibels
from ....runtime.voicefile.archive import Section
from ...analysis.lpc import inverse_filter, lpc_at, lpc_order
from .excerpts import WINDOW, Excerpts

SILENT: Decibels = -120.0
BYTE = 127
COMMON_PHASE: Hertz = 1000.0
"""Below about this, the ear follows each harmonic by itself, and hears a jump in its phase as a thump."""


@dataclass(frozen=True)
class Frames:
    reflection: Floats
    level: Floats
    """Decibels that the residual has once it is filtered."""
    residual: Floats
    """Shape (frames, period), centred on the mark. Giving all one length is what normalises their pitch."""


def split_frames(excerpts: Excerpts) -> Frames:
    """Fit an LPC filter at each pitchmark, and keep one median period of its residual."""
    (count, width), period, order = excerpts.sound.shape, excerpts.period, lpc_order(excerpts.rate)
    centres = np.arange(count) * width + width // 2
    filters = lpc_at(excerpts.sound.reshape(-1), excerpts.rate, centres, order=order, window=WINDOW)
    first = width // 2 - period // 2
    needed = excerpts.sound[:, first - order : first + period]
    error = inverse_filter(needed.reshape(-1), np.arange(count + 1) * needed.shape[1], filters.polynomials)
    residual = error.reshape(needed.shape)[:, order:]
    power = np.mean(np.square(residual), axis=1) / np.prod(1 - np.square(filters.reflections), axis=1)
    return Frames(filters.reflections, decibels(power), residual)


def match_phases(residual: Floats, voiced: Flags, rate: int) -> Floats:
    """Give the low harmonics of all voiced frames the speaker's mean phase, so that any two join smoothly."""
    if not voiced.any():
        return residual
    spectra = np.fft.rfft(residual[voiced], norm="ortho")
    phases = _unit(spectra)
    common = (1.5 - np.fft.rfftfreq(residual.shape[1], 1 / rate) / COMMON_PHASE).clip(0, 1).astype(np.float32)
    phases = _unit(phases + common * (_unit(phases.mean(axis=0)) - phases))
    matched = residual.copy()
    matched[voiced] = np.fft.irfft(np.abs(spectra) * phases, residual.shape[1], norm="ortho")
    return matched


def filter_section(pieces: Pieces, frames: Frames, **excitation: Ints) -> Section:
    """What an LPC engine loads. Each array of `excitation` has a row for each frame."""
    areas = np.arctanh(frames.reflection)
    scale = (np.abs(areas).max(axis=0) / BYTE + 1e-9).astype(np.float32)
    rows = {"areas": np.rint(areas / scale).astype(np.int8), **excitation}
    section = Section.of_parts({"pieces": pieces.to_section()})
    section.arrays.update({name: np.insert(array, 0, 0, axis=0) for name, array in rows.items()})
    section.arrays.update(scale=scale, level=np.append(SILENT, frames.level).astype(np.float16))
    return section


def residual_section(pieces: Pieces, frames: Frames, rate: int) -> Section:
    """The residual takes one byte a sample. Its noise is 40 dB down at every frequency once filtered."""
    rows = match_phases(frames.residual, pieces.voiced[1:], rate)
    rows = rows * (BYTE / np.abs(rows).max(axis=1, initial=1e-12))[:, None]
    return filter_section(pieces, frames, residual=np.rint(rows).astype(np.int8))


def _unit(values: Array) -> Array:
    return np.asarray(values * (1 / (np.abs(values) + np.float32(1e-12))))
