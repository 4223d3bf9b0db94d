"""The Wyoming protocol, by which Home Assistant asks for speech."""

from __future__ import annotations

import socketserver
import sys
import threading
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from importlib.metadata import version
from io import BufferedIOBase
from typing import Any, BinaryIO, Self, cast

from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.error import Error
from wyoming.event import Event, Eventable, read_event, write_event
from wyoming.info import Attribution, Describe, Info, TtsProgram, TtsVoice
from wyoming.ping import Ping, Pong
from wyoming.tts import Synthesize, SynthesizeChunk, SynthesizeStart, SynthesizeStop, SynthesizeStopped

from ...configs.errors import VoicewrightError
from ...runtime.formats.markup.passages import check_length
from ...runtime.formats.wav import SAMPLE_BYTES, to_pcm
from ...runtime.speaking.options import Options
from ...runtime.speaking.synthesis import speak
from ...runtime.voicefile.reader import VoiceFile
from .. import LOOPBACK
from ..web.application import report_failure
from ..web.server import IDLE_SECONDS, MAX_CONNECTIONS, bound_socket
from .arriving import ArrivingText
from .catalogue import Offer, in_language, offers_of
from .fields import MAX_REQUEST_BYTES, MAX_TEXT
from .turns import in_turns

CHUNK_BYTES = 8192
"""A quarter of a second at 16 kHz. Satellites with little memory play a chunk at a time."""


class WyomingServer(socketserver.ThreadingTCPServer):
    """Serves in the background during a `with` block, within the HTTP server's limits.

    The package's own server has none: it reads any length that a client names, and waits for ever.
    """

    daemon_threads = True

    def __init__(self, files: Sequence[VoiceFile], *, host: str = LOOPBACK, port: int = 0) -> None:
        self.offers = offers_of(files)
        self.info = _info(self.offers)
        self._places = threading.BoundedSemaphore(MAX_CONNECTIONS)
        listener = bound_socket(host, port, flag="--wyoming")
        super().__init__(listener.getsockname(), _Conversation, bind_and_activate=False)
        self.socket.close()
        self.socket, self.port = listener, listener.getsockname()[1]

    def verify_request(self, request: Any, client_address: Any) -> bool:
        return self._places.acquire(blocking=False)

    def process_request_thread(self, request: Any, client_address: Any) -> None:
        try:
            super().process_request_thread(request, client_address)
        finally:
            self._places.release()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if error := sys.exception():
            report_failure(error)

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, args=(0.1,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()


class _Conversation(socketserver.StreamRequestHandler):
    """One client's events, in order. Those of other services are ignored, as the protocol asks."""

    server: WyomingServer
    timeout = IDLE_SECONDS
    disable_nagle_algorithm = True
    wbufsize = -1

    def handle(self) -> None:
        self._arriving: ArrivingText | None = None
        try:
            while event := _read(self.rfile):
                self._answer(event)
        except VoicewrightError as error:
            # Home Assistant waits for the end of the sound until the connection closes.
            self._send(Error(str(error), "bad-request"))

    def finish(self) -> None:
        with suppress(OSError):
            super().finish()

    def _answer(self, event: Event) -> None:
        if Describe.is_type(event.type):
            self._send(self.server.info)
        elif Ping.is_type(event.type):
            self._send(Pong(event.data.get("text")))
        elif SynthesizeStart.is_type(event.type):
            self._begin(event)
            self._arriving = ArrivingText(self._offer.file)
        elif self._arriving is None:
            if Synthesize.is_type(event.type):  # In a stream it only repeats the text, for older servers.
                self._begin(event)
                self._end(self._text_of(event))
        elif SynthesizeChunk.is_type(event.type):
            if self._options.ssml:
                self._arriving.pending += self._text_of(event)
            else:
                self._say(self._arriving.add(self._text_of(event)))
        elif SynthesizeStop.is_type(event.type):
            self._end(self._arriving.pending)
            self._send(SynthesizeStopped())
            self._arriving = None

    def _begin(self, event: Event) -> None:
        self._offer = _chosen(self.server.offers, event.data.get("voice"))
        self._options = Options(engine=self._offer.engine, ssml=event.data.get("text_format") == "ssml")
        self._length, self._sounding = 0, False

    def _text_of(self, event: Event) -> str:
        if not isinstance(text := event.data.get("text"), str):
            raise VoicewrightError(f"{event.type} has no text. Give the text to speak, as a string.")
        self._length += len(text)
        check_length(self._length, MAX_TEXT, cure="Send it in parts.")
        return text

    def _say(self, texts: Iterable[str]) -> None:
        rate = self._offer.file.rate
        for text in texts:
            for sentence in in_turns(speak(self._offer.file, text, self._options)):
                self._start_sound()
                pcm = to_pcm(sentence.samples)
                for start in range(0, len(pcm), CHUNK_BYTES):
                    self._send(AudioChunk(rate, SAMPLE_BYTES, 1, pcm[start : start + CHUNK_BYTES]))

    def _start_sound(self) -> None:
        if not self._sounding:
            self._send(AudioStart(self._offer.file.rate, SAMPLE_BYTES, 1))
        self._sounding = True

    def _end(self, text: str) -> None:
        self._say([text])
        self._start_sound()
        self._send(AudioStop())

    def _send(self, message: Eventable) -> None:
        write_event(message.event(), cast(BinaryIO, self.wfile))


class _Limited:
    """A reader that gives one event's worth of bytes."""

    def __init__(self, file: BufferedIOBase) -> None:
        self._file, self.left = file, MAX_REQUEST_BYTES

    def readline(self) -> bytes:
        return self._counted(self._file.readline(self.left + 1))

    def read(self, size: int) -> bytes:
        self._check(size)
        if len(data := self._file.read(size)) < size:
            raise ConnectionAbortedError
        return self._counted(data)

    def _counted(self, data: bytes) -> bytes:
        self._check(len(data))
        self.left -= len(data)
        return data

    def _check(self, size: int) -> None:
        if size > self.left:
            raise VoicewrightError(f"An event may hold at most {MAX_REQUEST_BYTES:,} bytes.")


def _read(file: BufferedIOBase) -> Event | None:
    """None once the client has closed. A web page's request is no event, so it gets no further."""
    reader = _Limited(file)
    with suppress(AttributeError, KeyError, RecursionError, TypeError):
        event = read_event(cast(BinaryIO, reader))
        if reader.left == MAX_REQUEST_BYTES:
            return None
        if event and isinstance(data := event.data or {}, dict):  # Older releases of the package give None.
            return Event(event.type, data)
    raise VoicewrightError("That is not a Wyoming event. This port does not speak HTTP.")


def _chosen(offers: Mapping[str, Offer], voice: object) -> Offer:
    """Home Assistant remembers the name of a voice that has since gone, and silence would help nobody."""
    asked = voice if isinstance(voice, dict) else {}
    name = str(asked.get("name"))
    return (
        offers.get(name)
        or in_language(offers, str(asked.get("language") or name))
        or next(iter(offers.values()))
    )


def _info(offers: Mapping[str, Offer]) -> Info:
    ours = Attribution("Voicewright", "")
    voices = [
        TtsVoice(
            name=name,
            attribution=Attribution(offer.file.credit, "") if offer.file.credit else ours,
            installed=True,
            description=name,
            version=None,
            languages=[offer.file.code],
        )
        for name, offer in offers.items()
    ]
    about = "Voices built from recordings"
    program = TtsProgram(
        "voicewright", ours, True, about, version("voicewright"), voices, supports_synthesize_streaming=True
    )
    return Info(tts=[program])
