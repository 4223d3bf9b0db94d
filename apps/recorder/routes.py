"""What each path answers."""

from __future__ import annotations

from functools import partial
from http import HTTPStatus
from pathlib import Path

import numpy as np

from ...corpora.audio import Recording
from ...corpora.limits import MAX_RATE, MAX_TAKE, MEGABYTE, MIN_RATE
from ...reports.templating import templates_beside
from ...runtime.formats.wav import wav_bytes
from ..web import HttpError, Request, Response, Routes, file_response
from .studio import Studio

MAX_BODY_BYTES = 64 * MEGABYTE
"""The longest take at 48 kHz."""
SAMPLE = np.dtype("<f4")
"""A take is sent as the browser's own samples, with no container."""


def recording_routes(studio: Studio, lang: str = "") -> Routes:
    template = templates_beside(__file__).get_template("record.html")
    limits = {"seconds": MAX_TAKE, "samples": MAX_BODY_BYTES // SAMPLE.itemsize}
    page = template.render(corpus=studio.root.resolve().name, language=lang, limits=limits)
    return {
        "GET /": lambda _: Response.html(page),
        "GET /static/*": partial(file_response, Path(__file__).with_name("static")),
        "GET /prompts": lambda _: Response.json(studio.prompts()),
        "GET /take": lambda request: _wav(studio.take(_id(request))),
        "POST /take": lambda request: Response.json(studio.save(_id(request), _recording(request))),
        "POST /swap": lambda request: Response.json(studio.swap(_id(request))),
    }


def _id(request: Request) -> str:
    return request.query.get("id", "")


def _wav(recording: Recording) -> Response:
    return Response(wav_bytes(recording.samples, recording.rate), "audio/wav")


def _recording(request: Request) -> Recording:
    stated = request.query.get("rate", "")
    rate = int(stated) if stated.isdecimal() and len(stated) <= len(str(MAX_RATE)) else 0
    if not MIN_RATE <= rate <= MAX_RATE:
        raise HttpError(HTTPStatus.BAD_REQUEST, f"The rate must be from {MIN_RATE} to {MAX_RATE} Hz.")
    if len(request.body) % SAMPLE.itemsize:
        raise HttpError(HTTPStatus.BAD_REQUEST, "The body is not 32-bit samples.")
    recording = Recording(np.frombuffer(request.body, SAMPLE).clip(-1, 1), rate)
    if recording.duration > MAX_TAKE:
        raise HttpError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"A take may last at most {MAX_TAKE:.0f} s.")
    return recording
