"""The restoration of one take, stage by stage."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ...runtime.quantities import Array, Decibels, Floats, Hertz, Samples, Seconds
from ..records import Speaker
from .bands import per_hertz
from .room import NO_ECHO, lingering, measure_room, noise_floor
from .sittings import Sitting, is_faulty, treatments
from .stft import Transform, convolve, power_of
from .suppression import suppression_gains
from .survey import Survey
from .tone import equalise, tone_change

_PERIODS = 3.0
_WINDOWS: tuple[Seconds, Seconds] = (0.016, 0.032)
"""The shortest window that still parts the harmonics smears the speech least."""
_OVERLAP = 4
_NOISE_FRAMES, _NOISE_BINS = 7, 7
"""Enough for the noise's own peaks to even out, and still within a stop's closure."""
_ABOVE_SITTING: Decibels = 5.0
"""The most that the noise of a take with no pause is believed to exceed its sitting's."""
_TRIAL_BAND: Hertz = 300.0
"""The standard deviation of the bands in which the sitting's filter is tried on the take."""
_SURE_GAIN = 0.01
"""In mean log power. A filter that fits the room gains about ten times this, and any other loses."""
_MOST_UNDONE: Decibels = 8.0
"""Of the echo, by the filter. Noise hides what is left, so that a greater gain is not believed."""
_ROOM_ECHO, _ECHO_MARGIN = (-26.0, -19.0), (-12.0, 3.0)
"""Decibels added to the echo that is left, by the room's own. Its measure comes from its weakest moments, so
it lies below the mean. But turning down a faint echo harms the speech more than the echo did."""
_SNR, _DEEPEST = (30.0, 44.0), (24.0, 6.0)
"""Decibels by which a sound may be turned down. Cuts that a quiet room does not need make its joins uneven,
and the even trace that is left in a noisy one hides the chirps that deeper cuts would make."""
_OWN_TONE, _OWN_DETAIL = 0.75, 6
"""The share of a stray take's odd tone that is its room's and not its words', and the cepstra to match."""


def restore_take(samples: Samples, speaker: Speaker, survey: Survey, sittings: Sequence[Sitting]) -> Samples:
    """Undo the echo, turn down what is left of it and the noise, and match the tone.

    The samples are at the voice's rate. Their number and their timing stay as they are.
    """
    (treatment,) = treatments([survey], sittings)
    sitting = sittings[treatment.sitting]
    change = sitting.change
    if treatment.stray:
        change = change + _OWN_TONE * tone_change(survey.tone, sitting.tone, detail=_OWN_DETAIL)
    if not sitting.clean or is_faulty(survey, sitting):
        echo = (treatment.echo if treatment.stray else sitting.echo) or treatment.echo or NO_ECHO
        samples = _without_room(samples, speaker, survey, sitting, echo)
    return equalise(samples, speaker.rate, change, lowest=speaker.pitch_floor)


def _without_room(
    samples: Samples, speaker: Speaker, survey: Survey, sitting: Sitting, echo: Decibels
) -> Samples:
    frames = Transform.of(speaker.rate, float(np.clip(_PERIODS / speaker.pitch_median, *_WINDOWS)), _OVERLAP)
    snr = survey.room.snr if survey.room.has_pause else sitting.snr
    deepest = max(np.interp(snr, _SNR, _DEEPEST), np.interp(echo, _ROOM_ECHO, _DEEPEST[::-1]))
    margin = float(np.interp(echo, _ROOM_ECHO, _ECHO_MARGIN))
    spectra = frames.spectra(samples)
    if len(sitting.inverse):
        spectra = _undone(spectra, frames.spectra(convolve(samples, sitting.inverse)), frames)
        left = measure_room(frames.samples(spectra, len(samples)), speaker.rate).echo
        echo = float(np.clip(left or NO_ECHO, echo - _MOST_UNDONE, echo))
    power = power_of(spectra)
    late = 10 ** ((echo + margin) / 10) * lingering(_blurred(power), frames.step)
    gains = suppression_gains(power, _noise(power, frames, survey, sitting) + late, deepest=deepest)
    return frames.samples(spectra * gains, len(samples))


def _undone(heard: Array, filtered: Array, frames: Transform) -> Array:
    """The filtered sound in the bands where that has less echo. The speaker may have moved, or the room."""
    before, after = power_of(heard), power_of(filtered)
    floor = _floor(before, frames)
    gains = np.log((before + floor) / (after + floor)).mean(axis=0)
    trust = (gaussian_filter1d(gains, _TRIAL_BAND / frames.hertz[1]) / _SURE_GAIN).clip(0, 1)
    return np.asarray(heard + trust * (filtered - heard))


def _noise(power: Floats, frames: Transform, survey: Survey, sitting: Sitting) -> Floats:
    noise = _blurred(_floor(power, frames))
    if survey.room.has_pause:
        return noise
    most = per_hertz(sitting.noise + survey.room.level + _ABOVE_SITTING, frames.hertz)
    return np.asarray(np.minimum(noise, most * frames.hop * frames.rate / 2), np.float32)


def _floor(power: Floats, frames: Transform) -> Floats:
    floor = noise_floor(frames.whole(power), frames=_NOISE_FRAMES, columns=_NOISE_BINS)
    return np.asarray(floor + np.float32(1e-12))


def _blurred(power: Floats) -> Floats:
    """Each bin with its two neighbours."""
    blurred = power / 2
    blurred[..., 1:] += power[..., :-1] / 4
    blurred[..., :-1] += power[..., 1:] / 4
    return blurred
