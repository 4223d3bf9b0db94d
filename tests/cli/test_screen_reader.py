import io
import re
import subprocess
import threading
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.dispatcher import private_dispatcher
from support.needs import need_dispatcher_parts, needs_programs
from voicewright.cli.screen_reader.messages import Settings, sound_and_marks
from voicewright.cli.screen_reader.module import Module
from voicewright.runtime import Voice
from voicewright.runtime.formats.wav import to_pcm
from voicewright.runtime.voicefile.reader import VoiceFile

needs_dispatcher = needs_programs("speech-dispatcher", "spd-say", "aplay")
pytestmark = pytest.mark.filterwarnings("ignore::voicewright.runtime.VoicewrightWarning")


@pytest.fixture(scope="module", params=["voicewright", "voicewright-generic"])
def dispatcher(request, voice_path):
    need_dispatcher_parts("sd_generic", "spd_alsa.so")
    generic = request.param.endswith("generic")
    with private_dispatcher(voice_path, generic=generic) as running:

        def hear(*words):
            """Each `aplay` starts the card's file afresh, and the server itself adds to it."""
            before = 0 if generic or not running.card.exists() else running.card.stat().st_size
            command = ["spd-say", "-w", "-o", request.param, *words]
            subprocess.run(command, env=running.env, check=True, timeout=60)
            return running.card.read_bytes()[before:] if running.card.exists() else b""

        yield SimpleNamespace(hear=hear, home=running.home)


@needs_dispatcher
def test_speech_dispatcher_plays_our_speech_and_text_stays_text(dispatcher, voice_path):
    text = "It's a café'; touch ran; '$(touch ran) <b>"
    heard = np.frombuffer(dispatcher.hear("-i", "100", text), "<i2").astype(float)
    speech = Voice(voice_path).say(text)
    ours = speech.samples[int(speech.words[0].start * speech.sample_rate) :][:8000]
    lag = np.correlate(heard[:16000], ours).argmax()
    assert np.corrcoef(heard[lag : lag + len(ours)], ours)[0, 1] > 0.999
    assert not (dispatcher.home / "ran").exists()


@needs_dispatcher
def test_the_module_survives_a_message_with_no_words_and_obeys_the_rate(dispatcher):
    dispatcher.hear("...")
    text = "The quick brown fox jumps over the lazy dog, and then it jumps back again."
    plain, fast = (len(dispatcher.hear("-r", rate, text)) for rate in ("0", "100"))
    assert plain / fast == pytest.approx(3, rel=0.15)


class Replies(io.BytesIO):
    """Lets a script wait for the end of each message, as the server does."""

    def __init__(self):
        super().__init__()
        self.ended, self.begun, self.go_on = threading.Semaphore(0), threading.Event(), threading.Event()
        self.go_on.set()

    def write(self, data):
        if data.startswith(b"705"):
            self.begun.set()
            self.go_on.wait(30)
        super().write(data)
        if re.match(rb"70[234] ", data):
            self.ended.release()


def talk(voice_path, *commands, interruption=None):
    """The module's replies without their sound, and the sound."""
    replies = Replies()

    def script():
        yield b"INIT\n"
        for command in commands:
            is_message = command.startswith(("SPEAK", "CHAR", "KEY"))
            if interruption and is_message:
                replies.go_on.clear()
            yield from io.BytesIO(f"{command}\n".encode())
            if interruption and is_message:
                assert replies.begun.wait(30)
                yield f"{interruption}\n".encode()
                replies.go_on.set()
            assert not is_message or replies.ended.acquire(timeout=30)
        yield b"QUIT\n"

    Module(voice_path, script(), replies).run()
    lines = replies.getvalue().split(b"\n")
    escaped = b"".join(line[10:] for line in lines if line.startswith(b"705-AUDIO\0"))
    sound = re.sub(rb"(?s)\x7d(.)", lambda pair: bytes([pair[1][0] ^ 0x20]), escaped)
    return [line.decode() for line in lines if line and not line.startswith(b"705")], sound


def test_a_message_is_our_speech_without_its_opening_silence(voice_path):
    replies, sound = talk(voice_path, "SPEAK\n<speak>Good morning.</speak>\n.")
    assert replies[-4:] == ["200 OK SPEAKING", "701 BEGIN", "702 END", "210 OK QUIT"]
    speech = Voice(voice_path).say("Good morning.")
    assert to_pcm(speech.samples).endswith(sound)
    assert speech.duration - len(sound) / 2 / speech.sample_rate == pytest.approx(
        speech.words[0].start, abs=0.01
    )


@pytest.mark.parametrize(
    ("command", "ssml"),
    [
        ("CHAR\na\n.", '<say-as interpret-as="characters">a</say-as>'),
        ("KEY\ncontrol_a\n.", 'control <say-as interpret-as="characters">a</say-as>'),
        ("SPEAK\n<speak>Fish &amp; <b>chips</speak>\n.", "Fish &amp; chips"),
        ("SPEAK\n<speak>one\n..two</speak>\n.", "one .two"),
    ],
)
def test_keys_are_spelt_and_broken_markup_is_still_spoken(voice_path, command, ssml):
    sound = talk(voice_path, command)[1]
    assert len(sound) > 2000 and to_pcm(Voice(voice_path).say(ssml, ssml=True).samples).endswith(sound)


def test_a_listed_voice_can_be_chosen(voice_path):
    chosen = "SET\nsynthesis_voice=small_build-diphone\nrate=nonsense\n."
    replies, sound = talk(voice_path, "LIST VOICES", chosen, "SPEAK\nHello\n.")
    assert "200-small_build-diphone\ten\tnone" in replies
    assert sound and to_pcm(Voice(voice_path).say("Hello", engine="diphone").samples).endswith(sound)


def test_stop_ends_the_sound_within_a_block_and_pause_at_the_next_sentence(voice_path):
    message = 'SPEAK\n<speak>This is the first sentence.<mark name="__spd_0"/> And a second.</speak>\n.'
    replies, sound = talk(voice_path, message, interruption="STOP")
    assert replies[-2] == "703 STOP" and len(sound) <= 8000
    assert talk(voice_path, message, interruption="PAUSE")[0][-4:-1] == [
        "700-__spd_0",
        "700 INDEX MARK",
        "704 PAUSE",
    ]


def test_a_missing_voice_is_named_to_the_server(tmp_path):
    replies = io.BytesIO()
    Module(tmp_path / "gone.vw", io.BytesIO(b"INIT\n"), replies).run()
    assert re.fullmatch(rb"399-.*gone\.vw.*\n399 ERR .*\n", replies.getvalue())


def test_each_mark_comes_just_before_its_word(voice_path):
    marked = (
        '<mark name="a"/>Take <mark name="b"/>25 <mark name="c"/>apples. <mark name="d"/>Now<mark name="e"/>'
    )
    speech, places, heard = Voice(voice_path).say("Take 25 apples. Now"), {}, 0
    for part in sound_and_marks(VoiceFile(voice_path), marked, Settings()):
        if isinstance(part, str):
            places[part] = heard / speech.sample_rate
        else:
            heard += len(part)
    starts = {word.name: word.start - speech.words[0].start for word in speech.words}
    expected = [0, starts["twenty"], starts["apples"], starts["now"], heard / speech.sample_rate]
    assert list(places.values()) == pytest.approx(expected, abs=0.01)


@settings(max_examples=25)
@given(st.lists(st.sampled_from(["<", "&", "<s>", "</s>", "go ", "7", "\x01", ". ", "é", None]), max_size=10))
def test_every_mark_is_reported_once_and_in_order_whatever_the_text(voice_path, pieces):
    ssml = "".join(piece or f'<mark name="{n}"/>' for n, piece in enumerate(pieces))
    parts = sound_and_marks(VoiceFile(voice_path), ssml, Settings())
    assert [part for part in parts if isinstance(part, str)] == [
        str(n) for n, p in enumerate(pieces) if not p
    ]
