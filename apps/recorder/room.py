"""The test of a room and microphone: some silence, then a sentence, and what to change."""

from __future__ import annotations

import numpy as np

from ...configs.errors import VoicewrightError
from ...corpora.audio import Recording
from ...pipeline.analysis.frames import frame_power
from ...pipeline.analysis.hum import find_hum
from ...pipeline.analysis.measures import measure
from ...pipeline.analysis.usable import check_intact
from ...pipeline.restoration.room import ECHO_LIMITS, Room, measure_room
from ...reports.qa.verdict import SNR
from ...runtime.quantities import Decibels, Samples, Seconds, to_samples
from ...runtime.signal.levels import decibels
from .checks import FAINT, Finding, is_clipped

SILENCE: Seconds = 3.0
"""The page asks for this much before the sentence."""
SETTLING: Seconds = 0.5
"""Passed over at the start, which holds the click that began the test."""
LONGEST: Seconds = 20.0
LEAST_RISE: Decibels = 6.0
"""Of the sentence over the silence. With less, nothing was said."""
HEADROOM: Decibels = -3.0
"""A peak above this leaves no room for a louder sentence."""
AUDIBLE_HUM: Decibels = 45.0
"""Below the speech. Fainter hum is lost under any room's noise."""


def check_room(recording: Recording) -> list[Finding]:
    """Level, clipping, noise, hum and echo. Raises `VoicewrightError` if no sentence follows the silence."""
    check_intact(recording)
    samples, rate = recording.samples - recording.samples.mean(), recording.rate
    silence = samples[to_samples(SETTLING, rate) : to_samples(SILENCE, rate)]
    sentence = Recording(recording.samples[to_samples(SILENCE, rate) :], rate)
    if sentence.duration < 1:
        raise VoicewrightError(
            "That was too short. Stay silent, and then read all of the sentence before you stop."
        )
    measures = measure(sentence)
    if measures.level < decibels(np.median(frame_power(silence, rate))) + LEAST_RISE:
        raise VoicewrightError(
            "No sentence was heard after the silence. Check that the right microphone is chosen and is not "
            "muted. Stay silent until you are asked to read."
        )
    room = measure_room(samples[to_samples(SETTLING, rate) :], rate)
    return [
        _level(measures.level),
        _clipping(measures.peak, clipped=is_clipped(measures)),
        _noise(room),
        _hum(silence, rate, measures.level),
        _echo(room),
    ]


def _level(level: Decibels) -> Finding:
    advice = "You are too faint. Move nearer the microphone, or turn its volume up in the sound settings."
    return Finding("Level", f"{level:.0f} dB", advice * (level < FAINT))


def _clipping(peak: Decibels, *, clipped: bool) -> Finding:
    cause = "The loudest sounds were cut off." if clipped else "A louder sentence would be cut off."
    advice = f"{cause} Turn the microphone's volume down in the sound settings, or sit further back."
    return Finding("Clipping", f"peak {peak:.0f} dB", advice * (clipped or peak > HEADROOM))


def _noise(room: Room) -> Finding:
    advice = "Shut the windows, switch off fans and fridges, and move the microphone nearer your mouth."
    return Finding("Noise", f"{room.snr:.0f} dB below the speech", advice * (room.snr < max(SNR)))


def _hum(silence: Samples, rate: int, level: Decibels) -> Finding:
    hum = find_hum(silence, rate) if silence.any() else None
    if not hum or level - hum.level > AUDIBLE_HUM:
        return Finding("Hum", "none")
    advice = "Unplug the computer's charger, and keep the microphone and its cable away from power leads."
    return Finding("Hum", f"{hum.mains:.0f} Hz, {level - hum.level:.0f} dB below the speech", advice)


def _echo(room: Room) -> Finding:
    if room.echo is None:
        return Finding("Echo", "not measured", "Too little was heard clearly to tell. Test again.")
    advice = "Move nearer the microphone, and choose a room with curtains, carpet or hanging clothes."
    return Finding("Echo", f"{-room.echo:.0f} dB below the speech", advice * (room.echo > ECHO_LIMITS[0]))
