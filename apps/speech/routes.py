"""What each path answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor

from flask import Response

from ...reports.templating import templates_beside
from ...runtime.quantities import Samples
from ...runtime.speaking.speech import Speech
from ...runtime.speaking.synthesis import speak
from ...runtime.voicefile.reader import VoiceFile
from ..web import Routes
from ..web.messages import client_check, form_fields, html_response
from .audio import audio_response
from .catalogue import choose, offers_of
from .fields import MAX_TEXT, choices_of, options_of, text_of
from .information import add_information

MAX_BODY_BYTES = 12 * MAX_TEXT + 4096
"""A character takes up to 12 bytes when URL-encoded, and the other fields take little."""
SPEAKING_THREADS = 2
"""Clients take turns, a sentence each, so memory does not grow with their number."""


def speech_routes(files: Sequence[VoiceFile]) -> Routes:
    offers = offers_of(files)
    page = templates_beside(__file__).get_template("try.html").render(offers=offers.values(), limit=MAX_TEXT)
    speakers = ThreadPoolExecutor(SPEAKING_THREADS)
    routes = Routes("speech", __name__, max_body_bytes=MAX_BODY_BYTES)
    add_information(routes, offers)

    @routes.get("/")
    def home() -> Response:
        return html_response(page)

    @routes.route("/process", methods=["GET", "POST"])
    def process() -> Response:
        fields = form_fields()
        text, chosen = text_of(fields), choices_of(fields)
        offer = choose(offers, fields.get("VOICE", ""), fields.get("LOCALE", ""))
        options = options_of(fields, offer, ssml=chosen["INPUT_TYPE"] == "SSML")
        sentences = speak(offer.file, text, options, source="INPUT_TEXT")
        blocks = _spoken_by(speakers, sentences, client_check())
        return audio_response(blocks, offer.file.rate, chosen["AUDIO"])

    return routes


def _spoken_by(
    speakers: Executor, sentences: Iterator[Speech], check_client: Callable[[], None]
) -> Iterator[Samples]:
    def speak_next() -> Speech | None:
        check_client()
        return next(sentences, None)

    while speech := speakers.submit(speak_next).result():
        yield speech.samples
