"""What each path answers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import partial
from pathlib import Path

from ...reports.templating import templates_beside
from ...runtime.quantities import Samples
from ...runtime.speaking.speech import Speech
from ...runtime.speaking.synthesis import speak
from ...runtime.voicefile.reader import VoiceFile
from ..web import Request, Response, Routes, file_response
from .audio import audio_response
from .catalogue import Offer, choose, offers_of
from .fields import MAX_TEXT, choices_of, options_of, text_of
from .information import information_routes

MAX_BODY_BYTES = 12 * MAX_TEXT + 4096
"""A character takes up to 12 bytes when URL-encoded, and the other fields take little."""
SPEAKING_THREADS = 2
"""Clients take turns, a sentence each, so memory does not grow with their number."""


def speech_routes(files: Sequence[VoiceFile]) -> Routes:
    offers = offers_of(files)
    page = templates_beside(__file__).get_template("try.html").render(offers=offers.values(), limit=MAX_TEXT)
    process = partial(_process, offers, ThreadPoolExecutor(SPEAKING_THREADS))
    return {
        "GET /": lambda _: Response.html(page),
        "GET /static/*": partial(file_response, Path(__file__).with_name("static")),
        **information_routes(offers),
        "GET /process": process,
        "POST /process": process,
    }


def _process(offers: dict[str, Offer], speakers: Executor, request: Request) -> Response:
    fields = request.form()
    text, chosen = text_of(fields), choices_of(fields)
    offer = choose(offers, fields.get("VOICE", ""), fields.get("LOCALE", ""))
    options = options_of(fields, offer, ssml=chosen["INPUT_TYPE"] == "SSML")
    blocks = _spoken_by(speakers, speak(offer.file, text, options, source="INPUT_TEXT"))
    return audio_response(blocks, offer.file.rate, chosen["AUDIO"])


def _spoken_by(speakers: Executor, sentences: Iterator[Speech]) -> Iterator[Samples]:
    while speech := speakers.submit(lambda: next(sentences, None)).result():
        yield speech.samples
