import asyncio
import json
import re
import socket
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from wyoming.audio import AudioChunk
from wyoming.client import AsyncTcpClient
from wyoming.event import read_event
from wyoming.info import Describe, Info
from wyoming.tts import Synthesize, SynthesizeChunk, SynthesizeStart, SynthesizeStop, SynthesizeVoice

from voicewright.apps.speech.arriving import ArrivingText
from voicewright.apps.speech.wyoming import WyomingServer
from voicewright.runtime import Voice, VoicewrightError
from voicewright.runtime.formats.wav import to_pcm
from voicewright.runtime.text.spans import Span
from voicewright.runtime.voicefile.reader import VoiceFile

pytestmark = pytest.mark.filterwarnings("ignore::voicewright.runtime.VoicewrightWarning")
TEXT = "Ask Dr. Smith about No. 5 today. It costs $3.50! Is that right?"


@pytest.fixture(scope="module")
def file(voice_path):
    return VoiceFile(voice_path)


@pytest.fixture(scope="module")
def port(file):
    with WyomingServer([file]) as running:
        yield running.port


def converse(port, *steps):
    """Send each message, and at each name read events up to one of that type."""

    async def run():
        events = []
        async with AsyncTcpClient("127.0.0.1", port) as client:
            for step in steps:
                if not isinstance(step, str):
                    await client.write_event(step.event())
                    continue
                events.append(await client.read_event())
                while events[-1].type != step:
                    events.append(await client.read_event())
        return events

    return asyncio.run(asyncio.wait_for(run(), 30))


def sound_of(events):
    return b"".join(AudioChunk.from_event(e).audio for e in events if AudioChunk.is_type(e.type))


def test_the_command_describes_each_voice_as_home_assistant_needs(voice_path):
    command = [sys.executable, "-m", "voicewright.cli", "serve", voice_path, "--port", "0", "--wyoming", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.search(r"Wyoming on port (\d+)", server.stderr.readline())[1])
            (program,) = Info.from_event(*converse(port, Describe(), "info")).tts
        finally:
            server.terminate()
    assert program.installed and program.supports_synthesize_streaming
    assert (program.voices[0].name, program.voices[0].languages) == ("small_build", ["en"])


@pytest.mark.parametrize(("name", "engine"), [("small_build-diphone", "diphone"), ("gone", None)])
def test_a_text_is_spoken_by_the_named_voice_or_else_the_default(port, voice_path, name, engine):
    events = converse(port, Synthesize(TEXT, SynthesizeVoice(name)), "audio-stop")
    speech = Voice(voice_path).say(TEXT, engine=engine)
    assert events[0].type == "audio-start"
    assert [events[0].data[key] for key in ("rate", "width", "channels")] == [speech.sample_rate, 2, 1]
    assert sound_of(events) == to_pcm(speech.samples)


def test_streamed_text_sounds_before_it_ends_and_is_spoken_once(port, voice_path):
    first, rest = TEXT.split("It")
    events = converse(
        port,
        *(SynthesizeStart(), *map(SynthesizeChunk, first), "audio-chunk"),
        *(SynthesizeChunk("It" + rest), Synthesize(TEXT), SynthesizeStop(), "synthesize-stopped"),
        *(Synthesize(""), "audio-stop"),
    )
    others = [event.type for event in events if event.type != "audio-chunk"]
    assert others == ["audio-start", "audio-stop", "synthesize-stopped", "audio-start", "audio-stop"]
    assert sound_of(events) == to_pcm(Voice(voice_path).say(TEXT).samples)


PHRASES = [
    "Dr. Lee",
    "Fig. 5",
    "came.",
    "Really?",
    "3.5",
    "at 5 p.m. today",
    "J. Smith",
    "done!",
    "\n\n",
    "the",
]


@settings(max_examples=40)
@given(st.lists(st.sampled_from(PHRASES), max_size=8), st.integers(1, 9))
def test_arriving_text_says_the_words_of_the_whole_text_however_it_is_cut(file, phrases, size):
    def said(parts):
        paragraphs = (paragraph for part in parts for paragraph in part.split("\n\n"))
        return [word.text for each in paragraphs for words in file.sentences([Span(each)]) for word in words]

    text, arriving = " ".join(phrases), ArrivingText(file)
    parts = [part for start in range(0, len(text), size) for part in arriving.add(text[start : start + size])]
    assert "".join(parts) + arriving.pending == text
    assert said([*parts, arriving.pending]) == said([text])


@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        ("POST / HTTP/1.1", "not a Wyoming event"),
        ("[]", "not a Wyoming event"),
        ({"type": "synthesize", "data": 5}, "not a Wyoming event"),
        ({"type": "synthesize", "data_length": 10**12}, "at most"),
        ({"type": "synthesize", "data": {"text": 5}}, "has no text"),
        ({"type": "synthesize", "data": {"text": "a" * 20_001}}, "20,000 characters"),
        ({"type": "synthesize", "data": {"text": "<s>", "text_format": "ssml"}}, "bad SSML"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_gets_an_error_and_the_connection_is_closed(port, sent, cause, capsys):
    with socket.create_connection(("127.0.0.1", port), 30) as client, client.makefile("rb") as answers:
        client.sendall(f"{sent if isinstance(sent, str) else json.dumps(sent)}\n".encode())
        event = read_event(answers)
        assert event.type == "error" and cause in event.data["text"]
        assert answers.read() == b""
    assert not capsys.readouterr().err


def test_a_port_that_is_taken_names_its_flag(file, port):
    with pytest.raises(VoicewrightError, match="another --wyoming"):
        WyomingServer([file], port=port)
