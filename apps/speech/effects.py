"""Four of MaryTTS's audio effects, which are our own controls under other names."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from werkzeug.exceptions import BadRequest

NUMBER = r"[-+]?(?:\d{1,9}(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?"


@dataclass(frozen=True)
class Effect:
    name: str
    parameter: str
    neutral: float
    default: float
    """MaryTTS's, for an effect that is chosen with no parameters."""
    help: str

    @property
    def example(self) -> str:
        return f"{self.parameter}:{self.default};"

    def amount_in(self, fields: Mapping[str, str]) -> float:
        if fields.get(f"effect_{self.name}_selected") != "on":
            return self.neutral
        return self.parse(fields.get(f"effect_{self.name}_parameters", ""))

    def parse(self, parameters: str) -> float:
        if not parameters.strip():
            return self.default
        if match := re.fullmatch(
            rf"\s*{self.parameter}\s*[:=]\s*({NUMBER})[;,\s]*", parameters, re.IGNORECASE
        ):
            return float(match[1])
        raise BadRequest(f"Give effect_{self.name}_parameters like {self.example}")

    def in_full(self, parameters: str) -> str:
        return f"{self.name}({self.parameter}:{self.parse(parameters)})"


VOLUME = Effect("Volume", "amount", 1.0, 2.0, "Multiplies the amplitude by amount.")
F0_SCALE = Effect("F0Scale", "f0Scale", 1.0, 2.0, "Multiplies the pitch range by f0Scale. 0 is a monotone.")
F0_ADD = Effect(
    "F0Add", "f0Add", 0.0, 50.0, "Raises the pitch by f0Add hertz, or lowers it if that is negative."
)
RATE = Effect("Rate", "durScale", 1.0, 1.5, "Multiplies durations by durScale. 2 is half as fast.")
EFFECTS = {effect.name: effect for effect in (VOLUME, F0_SCALE, F0_ADD, RATE)}
