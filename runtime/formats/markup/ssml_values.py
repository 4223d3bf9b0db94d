"""The values of SSML's attributes (W3C SSML 1.1, section 3.2). Each reader raises ValueError with a cure."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from ...linguistics.utterance import Style
from ...quantities import Hertz, Seconds
from ...speaking.options import BOUNDS

MAX_BREAK: Seconds = 60.0
STRENGTHS: dict[str, Seconds] = {
    "none": 0.0,
    "x-weak": 0.05,
    "weak": 0.15,
    "medium": 0.4,
    "strong": 0.7,
    "x-strong": 1.2,
}
LABELS = {
    "rate": {"x-slow": 0.5, "slow": 0.75, "medium": 1.0, "fast": 1.4, "x-fast": 2.0},
    "pitch": {"x-low": 0.7, "low": 0.85, "medium": 1.0, "high": 1.2, "x-high": 1.4},
    "range": {"x-low": 0.25, "low": 0.6, "medium": 1.0, "high": 1.5, "x-high": 2.0},
    "volume": {"silent": 0.0, "x-soft": 0.25, "soft": 0.5, "medium": 1.0, "loud": 1.5, "x-loud": 2.0},
}
EXAMPLES = {"rate": "80%", "pitch": "+2st, -10% or 180Hz", "range": "+50%", "volume": "-6dB"}
FACTOR_BOUNDS = {
    "rate": BOUNDS["rate"],
    "pitch": (0.25, 4.0),
    "range": BOUNDS["pitch_range"],
    "volume": BOUNDS["volume"],
}
"""Nested elements multiply, and stop here."""
USUAL_RANGE = 6.0
"""Semitones that a sentence spans, against which a range in semitones or hertz is measured."""
QUANTITY = re.compile(r"([+-]?)(\d{1,9}(?:\.\d*)?|\.\d+)\s*([a-z%]*)")


def choose(attribute: str, value: str, choices: Mapping[str, float]) -> float:
    if value not in choices:
        raise ValueError(f"{attribute} cannot be {value[:40]!r}. Choose from {', '.join(choices)}.")
    return choices[value]


def break_length(attributes: Mapping[str, str]) -> Seconds:
    if "time" not in attributes:
        return choose("strength", attributes.get("strength", "medium"), STRENGTHS)
    match = QUANTITY.fullmatch(attributes["time"].strip().lower())
    if match and match[1] != "-" and match[3] in {"s", "ms"}:
        seconds = float(match[2]) / (1000 if match[3] == "ms" else 1)
        if seconds <= MAX_BREAK:
            return seconds
    raise ValueError(
        f"time cannot be {attributes['time'][:40]!r}. Give one like 250ms, up to {MAX_BREAK:g}s."
    )


def restyled(style: Style, attributes: Mapping[str, str], pitch: Hertz) -> Style:
    """The style inside a <prosody>, for a voice whose median is `pitch`."""
    factors = {}
    for name in LABELS.keys() & attributes.keys():
        low, high = FACTOR_BOUNDS[name]
        factors[name] = min(max(_factor(name, attributes[name], getattr(style, name), pitch), low), high)
    return replace(style, **factors)


def _factor(name: str, written: str, outer: float, pitch: Hertz) -> float:
    """A signed value changes the `outer` factor, and any other replaces it."""
    value = written.strip().lower()
    if value == "default" or value in LABELS[name]:
        return LABELS[name].get(value, 1.0)
    if match := QUANTITY.fullmatch(value):
        sign, number, unit = match[1], float(match[1] + match[2]), match[3]
        span: Hertz = pitch * (2 ** (USUAL_RANGE / 24) - 2 ** (-USUAL_RANGE / 24))
        level = min(number, 200.0)  # Past any bound, and short of overflow.
        match name, unit:
            case (_, "%") | ("volume", ""):
                return outer * (1 + number / 100) if sign else number / 100
            case "rate", "" if not sign:
                return number
            case "pitch", "st":
                return float(outer * 2 ** (level / 12))
            case "volume", "db":
                return float(outer * 10 ** (level / 20))
            case ("pitch", "hz") | ("range", "hz" | "st"):
                one = pitch if name == "pitch" else span if unit == "hz" else USUAL_RANGE
                return (outer if sign else 0.0) + number / one
    raise ValueError(
        f"{name} cannot be {written[:40]!r}. Give {', '.join(LABELS[name])}, or one like {EXAMPLES[name]}."
    )
