"""What each path answers."""

from __future__ import annotations

import hmac
from collections.abc import Sequence
from functools import partial

from flask import Response, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from ...reports.templating import templates_beside
from ...runtime.speaking.synthesis import speak
from ...runtime.voicefile.reader import VoiceFile
from ..web import Routes
from ..web.messages import client_check, form_fields, html_response
from .audio import audio_response
from .catalogue import choose, offers_of
from .fields import MAX_REQUEST_BYTES, MAX_TEXT, choices_of, options_of, text_of
from .information import add_information
from .openai import add_openai
from .turns import in_turns


def speech_routes(files: Sequence[VoiceFile], *, key: str = "") -> Routes:
    """A `key` guards every route, since any that speaks would otherwise be a way round it."""
    offers = offers_of(files)
    page = templates_beside(__file__).get_template("try.html").render(offers=offers.values(), limit=MAX_TEXT)
    routes = Routes("speech", __name__, max_body_bytes=MAX_REQUEST_BYTES)
    if key:
        routes.before_request(partial(_check_key, key))
    add_information(routes, offers)
    add_openai(routes, offers)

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
        blocks = in_turns((sentence.samples for sentence in sentences), client_check())
        return audio_response(blocks, offer.file.rate, chosen["AUDIO"])

    return routes


def _check_key(key: str) -> None:
    """A browser cannot send a bearer token, so it is asked for the key as a password."""
    given = request.authorization
    secret = (given.token or given.password or "") if given else ""
    if not hmac.compare_digest(secret.encode(errors="replace"), key.encode(errors="replace")):
        raise Unauthorized(
            "The key is wrong or missing. Send it as a bearer token, or as the password of any user.",
            www_authenticate=WWWAuthenticate("basic", {"realm": "Voicewright"}),
        )
