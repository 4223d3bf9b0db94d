"""Reading SSML a piece at a time. Nothing is fetched, and no entity can be declared."""

from __future__ import annotations

import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from xml.parsers import expat

from ....configs.errors import VoicewrightWarning
from ...quantities import Hertz, Seconds
from ...text.spans import Span
from . import MarkupError
from .emphasis import LEVELS
from .passages import MAX_PASSAGE, best_cut
from .ssml_values import LABELS, break_length, choose, restyled

MAX_DEPTH = 100
MAX_WARNINGS = 20
LONG_BREAK: Seconds = 3.0
"""A longer break ends the sentence, so that no engine has to render it."""
BLOCKS = frozenset({"speak", "p", "s"})
READ_WHOLE = frozenset({"say-as", "sub", "phoneme"})
UNSPOKEN = frozenset({"desc", "meta", "metadata", "lexicon"})
DECLARATION = re.compile(r"(?s)<\?xml\s.*?\?>")
PROLOG = re.compile(r"(?s)(?:[\ufeff \t\r\n]++|<!--.*?-->|<\?.*?\?>)*+")
"""Comments, the XML declaration and processing instructions, which may open a document or a fragment."""
MAX_PROLOG = 100_000
"""Characters. What follows a longer one is read as a fragment, which may still hold a <speak>."""
DOCUMENT_START = re.compile(r"<(!DOCTYPE|(\w+:)?speak)\b")
ANY_LANGUAGE = frozenset({"", "und", "mul", "zxx"})
"""The codes that name no one language."""

Passage = list[Span] | Seconds
"""Text to speak, or a silence."""


def read_ssml(pieces: Iterable[str], pitch: Hertz, language: str) -> Iterator[Passage]:
    """Read a document, or a fragment without its <speak>, for a voice of this median pitch and language."""
    reader = _Reader(pitch, language)
    for piece in _as_document(iter(pieces)):
        yield from reader.feed(piece)
    yield from reader.feed("", final=True)


def _as_document(pieces: Iterator[str]) -> Iterable[str]:
    start, end = "", 0
    for piece in pieces:
        start += piece
        end = _prolog_end(start, end)
        is_open = start.startswith(("<!--", "<?"), end)
        if (not is_open and len(start) - end > len("<prefix:speak ")) or len(start) > MAX_PROLOG:
            break
    prolog, body = start[:end].replace("\ufeff", ""), start[end:]
    if declaration := DECLARATION.match(prolog.lstrip()):  # XML allows nothing before it.
        prolog = declaration[0] + prolog.replace(declaration[0], "", 1)
    if DOCUMENT_START.match(body):
        return chain([prolog, body], pieces)
    return chain([prolog, "<speak>", body], pieces, ["</speak>"])


def _prolog_end(text: str, known: int) -> int:
    match = PROLOG.match(text, known)
    return match.end() if match else known


class _Reader:
    def __init__(self, pitch: Hertz, language: str) -> None:
        self._pitch, self._language = pitch, language
        self._open: list[tuple[str, Span]] = [("", Span(""))]
        """The elements around the parser's place, each with the span that its text is modelled on."""
        self._text = ""
        """What has come since the last tag."""
        self._spans: list[Span] = []
        self._length = 0
        self._ready: list[Passage] = []
        self._warned: set[str] = set()
        self._parser = expat.ParserCreate()
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters

    def feed(self, piece: str, *, final: bool = False) -> list[Passage]:
        try:
            self._parser.Parse(piece, final)
        except expat.ExpatError as error:
            cure = "Close every tag, quote every value, and write & as &amp; and < as &lt;."
            raise MarkupError(error.lineno, f"bad SSML ({expat.ErrorString(error.code)}). {cure}") from error
        except ValueError as error:
            raise MarkupError(self._parser.CurrentLineNumber, str(error)) from error
        if final:
            self._end_passage()
        ready, self._ready = self._ready, []
        return ready

    def _doctype(self, name: str, system: str | None, public: str | None, has_declarations: bool) -> None:
        if has_declarations:
            raise ValueError("SSML may not declare entities. Remove the DOCTYPE.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) > MAX_DEPTH:
            raise ValueError(f"elements are nested more than {MAX_DEPTH} deep. Close some.")
        tag = name.rpartition(":")[2]
        self._check_language(attributes.pop("xml:lang", "").strip())
        outer_tag, outer = self._open[-1]
        if outer_tag in READ_WHOLE | UNSPOKEN:
            self._open.append(("sub" if outer_tag in READ_WHOLE else outer_tag, outer))
            self._warn(f"<{name:.40}> inside another element that takes only text")
            return
        self._end_text()
        if tag in BLOCKS:
            self._end_passage()
        self._open.append((tag, self._model(tag, attributes, outer)))

    def _check_language(self, asked: str) -> None:
        """Any region or script of the voice's language will do."""
        languages = {re.split("[-_]", code.lower())[0] for code in (asked, self._language)}
        if len(languages) > 1 and languages.isdisjoint(ANY_LANGUAGE):
            self._warn(
                f"xml:lang={asked[:40]!r}",
                f"is not this voice's language, so it is read as {self._language!r}. Use another voice.",
            )

    def _model(self, tag: str, attributes: dict[str, str], outer: Span) -> Span:
        match tag:
            case "break":
                self._add_break(break_length(attributes))
            case "emphasis":
                level = choose("level", attributes.get("level", "moderate"), LEVELS)
                return replace(outer, style=replace(outer.style, emphasis=level))
            case "prosody":
                for name in sorted(attributes.keys() - LABELS.keys()):
                    self._warn(f"{name:.40} in <prosody>")
                return replace(outer, style=restyled(outer.style, attributes, self._pitch))
            case "say-as":
                kind = _needed(tag, "interpret-as", attributes)
                return replace(outer, say_as=kind, format=attributes.get("format", ""))
            case "sub":
                return replace(outer, text=_needed(tag, "alias", attributes))
            case "phoneme":
                return replace(outer, phones=_needed(tag, "ph", attributes))
            case _ if tag not in BLOCKS and tag != "lang":
                self._warn(f"<{tag:.40}>")
        return outer

    def _end(self, name: str) -> None:
        if self._open[-2][0] not in READ_WHOLE:
            self._end_text()
        if self._open.pop()[0] in BLOCKS:
            self._end_passage()

    def _characters(self, text: str) -> None:
        tag = self._open[-1][0]
        if tag in UNSPOKEN:
            return
        self._text += text
        if tag in READ_WHOLE and len(self._text) > MAX_PASSAGE:
            raise ValueError(f"<{tag}> holds more than {MAX_PASSAGE} characters. Split it.")
        if tag not in READ_WHOLE and self._length + len(self._text) > MAX_PASSAGE:
            cut = best_cut(self._text)
            self._text, rest = self._text[:cut], self._text[cut:]
            self._end_text()
            self._end_passage()
            self._text = rest

    def _end_text(self) -> None:
        model = self._open[-1][1]
        text, self._text = re.sub(r"\s+", " ", model.text or self._text or model.phones), ""
        if text.strip() or (text and self._spans):
            if self._spans and _in_word(self._spans[-1].text[-1]) and _in_word(text[0]):
                self._spans.append(Span(" "))  # A tag ends a word.
            self._spans.append(replace(model, text=text))
            self._length += len(text)

    def _add_break(self, length: Seconds) -> None:
        while self._spans and self._spans[-1].text.isspace():
            length += self._spans.pop().pause or 0.0
        if self._spans and length <= LONG_BREAK:
            self._spans.append(Span(" ", pause=length))
            return
        if self._spans:
            self._spans.append(Span(" ", pause=0.0))
        self._end_passage()
        self._ready.append(length)

    def _end_passage(self) -> None:
        if self._spans:
            self._ready.append(self._spans)
        self._spans, self._length = [], 0

    def _warn(self, what: str, why: str = "is not supported, and has no effect.") -> None:
        if what not in self._warned and len(self._warned) < MAX_WARNINGS:
            self._warned.add(what)
            message = f"SSML line {self._parser.CurrentLineNumber}: {what} {why}"
            warnings.warn(message, VoicewrightWarning, stacklevel=1)


def _needed(tag: str, attribute: str, attributes: dict[str, str]) -> str:
    if not 0 < len(attributes.get(attribute, "").strip()) <= MAX_PASSAGE:
        raise ValueError(f'<{tag}> needs {attribute}="...", of at most {MAX_PASSAGE} characters.')
    return attributes[attribute].strip()


def _in_word(character: str) -> bool:
    return unicodedata.category(character)[0] in "LMN"
