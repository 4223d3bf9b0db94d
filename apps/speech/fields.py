"""The fields of a request to /process."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from werkzeug.exceptions import BadRequest, RequestEntityTooLarge

from ...runtime.speaking.options import Options
from .audio import CONTAINERS, FORMATS
from .catalogue import Offer
from .effects import F0_ADD, F0_SCALE, RATE, VOLUME

MAX_TEXT = 20_000
"""Characters in one request: about twenty minutes of speech."""
MAX_REQUEST_BYTES = 12 * MAX_TEXT + 4096
"""A character takes up to 12 bytes in a URL or in JSON, and the other fields take little."""
CHOICES: dict[str, Sequence[str]] = {
    "INPUT_TYPE": ("TEXT", "SSML"),
    "OUTPUT_TYPE": ("AUDIO",),
    "AUDIO": (*FORMATS, *CONTAINERS),
}
"""The first of each is its default."""


def text_of(fields: Mapping[str, str]) -> str:
    text = fields.get("INPUT_TEXT", "")
    if not text.strip():
        raise BadRequest("INPUT_TEXT is missing. Give the text to speak.")
    if len(text) > MAX_TEXT:
        message = f"INPUT_TEXT is longer than the limit of {MAX_TEXT:,} characters. Send it in parts."
        raise RequestEntityTooLarge(message)
    return text


def choices_of(fields: Mapping[str, str]) -> dict[str, str]:
    chosen = {name: fields.get(name, "").upper() or choices[0] for name, choices in CHOICES.items()}
    for name, value in chosen.items():
        if value not in CHOICES[name]:
            raise BadRequest(f"{name} must be {' or '.join(CHOICES[name])}.")
    return chosen


def options_of(fields: Mapping[str, str], offer: Offer, *, ssml: bool) -> Options:
    stretch, added = RATE.amount_in(fields), F0_ADD.amount_in(fields)
    return Options(
        engine=offer.engine,
        ssml=ssml,
        rate=1 / stretch if stretch else 0.0,
        pitch=offer.file.prosody.pitch + added if added else None,
        pitch_range=F0_SCALE.amount_in(fields),
        volume=VOLUME.amount_in(fields),
    )
