"""OpenAI's speech route, and the lists by which its clients fill their menus."""

from __future__ import annotations

import base64
import json
from collections.abc import Iterator, Mapping, Sequence
from http import HTTPStatus
from typing import Any

from flask import Response, request

from ...runtime.formats.wav import to_pcm
from ...runtime.quantities import Samples
from ...runtime.speaking.options import Options
from ...runtime.speaking.synthesis import speak
from ..web import Routes
from ..web.messages import client_check, json_fields, json_response, stream_response
from .audio import audio_response, spooled_response
from .catalogue import Offer
from .encoding import CODECS, compressed, resampled, write_flac
from .fields import MAX_TEXT
from .turns import in_turns

PREFIX = "/v1/"
MODEL = "voicewright"
FORMATS = (*CODECS, "flac", "wav", "pcm")
"""The first is the default."""
PCM_RATE = 24_000
"""Hertz. Raw samples have no header, so the protocol fixes their rate."""
SLOWEST, FASTEST = 0.25, 4.0


class BadField(Exception):
    def __init__(self, name: str, message: str) -> None:
        super().__init__(f"{name} {message}")
        self.name = name


def add_openai(routes: Routes, offers: Mapping[str, Offer]) -> None:
    routes.after_app_request(_reshaped)
    routes.errorhandler(BadField)(lambda error: _error(str(error), HTTPStatus.BAD_REQUEST, error.name))

    @routes.post(f"{PREFIX}audio/speech")
    def openai_speech() -> Response:
        fields = json_fields()
        text, offer = _text(fields), _offer(fields, offers)
        form = _choice(fields, "response_format", FORMATS)
        as_events = _choice(fields, "stream_format", ("audio", "sse")) == "sse"
        sentences = speak(offer.file, text, Options(engine=offer.engine, rate=_speed(fields)), source="input")
        response = _audio((sentence.samples for sentence in sentences), offer.file.rate, form)
        return stream_response(_events(response), "text/event-stream") if as_events else response

    @routes.get(f"{PREFIX}audio/voices")
    def openai_voices() -> Response:
        return json_response({"voices": [{"id": name, "name": name} for name in offers]})

    @routes.get(f"{PREFIX}models")
    def openai_models() -> Response:
        model = {"id": MODEL, "object": "model", "created": 0, "owned_by": MODEL}
        return json_response({"object": "list", "data": [model]})


def _audio(blocks: Iterator[Samples], rate: int, form: str) -> Response:
    check = client_check()
    if form in CODECS:
        pieces = in_turns(compressed(blocks, rate, CODECS[form]), check)
        return stream_response(pieces, CODECS[form].content_type)
    if form == "pcm":
        return stream_response(in_turns(map(to_pcm, resampled(blocks, rate, PCM_RATE)), check), "audio/pcm")
    if form == "flac":
        return spooled_response(lambda file: write_flac(file, in_turns(blocks, check), rate), "audio/flac")
    response = audio_response(in_turns(blocks, check), rate, "WAVE_FILE")
    response.content_type = "audio/wav"
    return response


def _events(audio: Response) -> Iterator[bytes]:
    def event(**fields: object) -> bytes:
        return f"data: {json.dumps(fields)}\n\n".encode()

    for piece in filter(None, audio.iter_encoded()):
        yield event(type="speech.audio.delta", audio=base64.b64encode(piece).decode())
    usage = dict.fromkeys(("input_tokens", "output_tokens", "total_tokens"), 0)
    yield event(type="speech.audio.done", usage=usage)


def _text(fields: Mapping[str, Any]) -> str:
    text = fields.get("input")
    if not isinstance(text, str) or not text.strip():
        raise BadField("input", "is missing. Give the text to speak, as a string.")
    if len(text) > MAX_TEXT:
        raise BadField("input", f"is longer than the limit of {MAX_TEXT:,} characters. Send it in parts.")
    return text


def _offer(fields: Mapping[str, Any], offers: Mapping[str, Offer]) -> Offer:
    """Clients have OpenAI's own voices built in, so an unknown name is no error."""
    voice = fields.get("voice")
    name = voice.get("id") if isinstance(voice, dict) else voice
    return offers.get(str(name)) or next(iter(offers.values()))


def _speed(fields: Mapping[str, Any]) -> float:
    speed = 1.0 if fields.get("speed") is None else fields["speed"]
    if type(speed) not in (int, float) or not SLOWEST <= speed <= FASTEST:
        raise BadField("speed", f"must be a number from {SLOWEST:g} to {FASTEST:g}.")
    return speed


def _choice(fields: Mapping[str, Any], name: str, choices: Sequence[str]) -> str:
    value = choices[0] if fields.get(name) is None else fields[name]
    if value not in choices:
        raise BadField(name, f"must be one of {', '.join(choices)}.")
    return value


def _reshaped(response: Response) -> Response:
    """The guards and the router refuse in plain text, which these clients cannot read."""
    if request.path.startswith(PREFIX) and response.status_code >= 400 and not response.is_json:
        error = _error(response.get_data(as_text=True).strip(), response.status_code)
        response.data, response.content_type = error.data, error.content_type
    return response


def _error(message: str, status: int, field: str | None = None) -> Response:
    kind = "server_error" if status >= HTTPStatus.INTERNAL_SERVER_ERROR else "invalid_request_error"
    code = "invalid_api_key" if status == HTTPStatus.UNAUTHORIZED else None
    response = json_response({"error": {"message": message, "type": kind, "param": field, "code": code}})
    response.status_code = status
    return response
