"""What a client asks before it speaks, answered in the lines that MaryTTS's Java client parses."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from html import escape

from flask import Response
from werkzeug.exceptions import BadRequest

from ...runtime.text.spans import Span
from ...runtime.voicefile.reader import VoiceFile
from ..web import Routes
from ..web.messages import query_fields, text_response
from .audio import FORMATS
from .catalogue import Offer, choose
from .effects import EFFECTS, Effect
from .fields import CHOICES

VERSION_LINE = "Mary TTS server 5.2 (impl. Voicewright)"
"""Clients read the protocol's version from a line of this form."""
COUNTING = "1, 2, 3."
"""An example that needs no translating."""
EXAMPLE_LETTERS = 5


def add_information(routes: Routes, offers: dict[str, Offer]) -> None:
    listings: dict[str, Iterable[str]] = {
        "version": [VERSION_LINE],
        "voices": [offer.line for offer in offers.values()],
        "locales": dict.fromkeys(offer.locale for offer in offers.values()),
        "datatypes": [f"{name} {way}" for way in ("INPUT", "OUTPUT") for name in CHOICES[f"{way}_TYPE"]],
        "audioformats": FORMATS,
        "audioeffects": [f"{effect.name} {effect.example}" for effect in EFFECTS.values()],
        **dict.fromkeys(("styles", "vocalizations", "features", "features-discrete"), ()),
    }
    about_effects: dict[str, Callable[[Effect, str], str]] = {
        "default-param": lambda effect, _: effect.example,
        "full": Effect.in_full,
        "help": lambda effect, _: effect.help,
        # Clients hide an "HMM effect" for any other kind of voice, and ours work with every engine.
        "is-hmm-effect": lambda *_: "no",
    }
    views = {
        **{name: partial(_listing, lines) for name, lines in listings.items()},
        **{f"audioeffect-{name}": partial(_about_effect, tell) for name, tell in about_effects.items()},
        "exampletext": partial(_example, offers),
    }
    for name, view in views.items():
        routes.add_url_rule(f"/{name}", name, view)


def _listing(lines: Iterable[str]) -> Response:
    return text_response("".join(f"{line}\n" for line in lines))


def _about_effect(tell: Callable[[Effect, str], str]) -> Response:
    """As in MaryTTS, the answer for an unknown effect is empty."""
    query = query_fields()
    if "effect" not in query:
        raise BadRequest("effect is missing. /audioeffects lists them.")
    effect = EFFECTS.get(query["effect"])
    return text_response(tell(effect, query.get("params", "")) if effect else "")


def _example(offers: dict[str, Offer]) -> Response:
    """The Java client takes an empty example of an input type for a failure."""
    query = query_fields()
    offer = choose(offers, query.get("voice", ""), query.get("locale", ""))
    text = _readable_text(offer.file)
    examples = {"TEXT": f"{text}\n", "SSML": f"<speak>{escape(text)}</speak>\n"}
    return text_response(examples.get(query.get("datatype", "TEXT"), ""))


def _readable_text(file: VoiceFile) -> str:
    """A language with no number words gets a few of its own letters, or else of its phones."""
    language = file.language
    alphabets = [letter for letter in language.letters if letter.isalpha()], language.phoneset.names[1:]
    texts = COUNTING, *(" ".join(alphabet[:EXAMPLE_LETTERS]) for alphabet in alphabets)
    return next((text for text in texts if file.sentences([Span(text)])), COUNTING)
