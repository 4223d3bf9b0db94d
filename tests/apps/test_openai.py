import base64
import gc
import io
import json

import av
import numpy as np
import openai
import pytest
import soxr

from support.http import fetch
from voicewright.apps.speech import speech_routes
from voicewright.apps.speech.encoding import CODECS, STREAMS_BETWEEN_COLLECTIONS, compressed
from voicewright.apps.web import LocalServer
from voicewright.cli.main import main
from voicewright.runtime import Voice
from voicewright.runtime.formats.wav import wav_bytes
from voicewright.runtime.voicefile.reader import VoiceFile

TEXT = "Good morning. It is a fine day."
KEY = "sk-local"
BEARER = {"Authorization": f"Bearer {KEY}"}


@pytest.fixture(scope="module")
def server(voice_path):
    with LocalServer(speech_routes([VoiceFile(voice_path)], key=KEY)) as running:
        yield running


def client_of(server, key=KEY):
    direct = openai.DefaultHttpxClient(trust_env=False)  # A proxy in the environment cannot reach loopback.
    return openai.OpenAI(base_url=f"{server.url}v1", api_key=key, max_retries=0, http_client=direct)


def ask(server, **fields):
    return client_of(server).audio.speech.create(
        **{"model": "tts-1", "voice": "alloy", "input": TEXT} | fields
    )


def decoded(content, rate):
    """The codec's name, and the samples at `rate`."""
    with av.open(io.BytesIO(content)) as container:
        stream, resampler = container.streams.audio[0], av.AudioResampler("flt", "mono", rate)
        frames = [made for frame in container.decode(stream) for made in resampler.resample(frame)]
        return stream.codec_context.name, np.concatenate([frame.to_ndarray()[0] for frame in frames])


def likeness(heard, ours):
    """The correlation at the best delay, since a lossy codec adds one."""
    size = len(heard) + len(ours)
    lags = np.fft.irfft(np.fft.rfft(heard, size) * np.fft.rfft(ours, size).conj(), size)
    return lags.max() / np.linalg.norm(heard) / np.linalg.norm(ours)


@pytest.mark.parametrize("form", [None, "mp3", "opus", "aac", "flac", "wav"])
def test_the_client_library_gets_our_speech_in_each_format(server, voice_path, form):
    speech = Voice(voice_path).say(TEXT)
    codec, heard = decoded(
        ask(server, **{"response_format": form} if form else {}).content, speech.sample_rate
    )
    assert codec.startswith({None: "mp3", "wav": "pcm_s16le"}.get(form, form))
    assert len(heard) / speech.sample_rate == pytest.approx(speech.duration, abs=0.2)
    assert likeness(heard, speech.samples) > 0.95


def test_pcm_is_at_24_khz_whatever_the_voices_rate(server, voice_path):
    speech = Voice(voice_path).say(TEXT)
    heard = np.frombuffer(ask(server, response_format="pcm").content, "<i2") / 32768
    np.testing.assert_allclose(heard, soxr.resample(speech.samples, speech.sample_rate, 24000), atol=1e-3)


@pytest.mark.parametrize("rate", [8000, 22050, 37800, 96000])
@pytest.mark.parametrize("form", CODECS)
def test_every_codec_takes_any_rate_and_empty_blocks(form, rate):
    tone = np.sin(2 * np.pi * 300 * np.arange(rate) / rate).astype(np.float32) / 2
    content = b"".join(compressed([tone[:100], tone[:0], tone[100:]], rate, CODECS[form]))
    assert likeness(decoded(content, rate)[1], tone) > 0.95


def test_finished_encoders_do_not_pile_up_while_python_collects_no_garbage():
    gc.disable()
    try:
        for _ in range(2 * STREAMS_BETWEEN_COLLECTIONS):
            list(compressed([np.zeros(100, np.float32)], 16000, CODECS["mp3"]))
        assert sum(type(each) is av.filter.Graph for each in gc.get_objects()) <= STREAMS_BETWEEN_COLLECTIONS
    finally:
        gc.enable()


@pytest.mark.parametrize("voice", ["small_build-diphone", {"id": "small_build-diphone"}])
def test_voice_and_speed_are_obeyed(server, voice_path, voice):
    speech = Voice(voice_path).say(TEXT, engine="diphone", rate=2)
    assert ask(server, voice=voice, speed=2, response_format="wav").content == wav_bytes(
        speech.samples, speech.sample_rate
    )


def test_events_carry_the_same_sound(server):
    lines = ask(server, response_format="pcm", stream_format="sse").text.split("\n\n")[:-1]
    *deltas, done = (json.loads(line.removeprefix("data: ")) for line in lines)
    assert (
        b"".join(base64.b64decode(delta["audio"]) for delta in deltas)
        == ask(server, response_format="pcm").content
    )
    assert done["type"] == "speech.audio.done"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("input", text) for text in (" ", 5, "a" * 20_001)),
        *(("speed", speed) for speed in (0.1, 9, "fast", True)),
        *(("response_format", form) for form in ("ogg", ["mp3"])),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_field_is_named_as_the_client_expects(server, name, value):
    with pytest.raises(openai.BadRequestError) as refusal:
        ask(server, **{name: value})
    assert (refusal.value.param, refusal.value.type) == (name, "invalid_request_error")


@pytest.mark.parametrize(
    ("path", "body", "headers", "status"),
    [
        ("/v1/audio/speech", "[", {}, 400),
        ("/v1/audio/speech", None, {}, 405),
        ("/v1/chat", "{}", {}, 404),
        ("/v1/audio/speech", " " * 300_000, {}, 413),
        ("/v1/audio/speech", "{}", {"Origin": "null"}, 403),
    ],
    ids=lambda value: str(value)[:20],
)
def test_every_other_refusal_has_that_shape_too(server, path, body, headers, status):
    response = fetch(server, path, body=body, headers=BEARER | headers)
    assert response.status == status
    assert json.loads(response.body)["error"].keys() == {"message", "type", "param", "code"}


def test_the_key_guards_every_route_and_a_browser_gives_it_as_a_password(server):
    with pytest.raises(openai.AuthenticationError) as refusal:
        client_of(server, "wrong").audio.speech.create(model="tts-1", voice="alloy", input=TEXT)
    assert refusal.value.code == "invalid_api_key"
    assert fetch(server, "/process?INPUT_TEXT=Hi").status == 401
    password = {"Authorization": "Basic " + base64.b64encode(f"me:{KEY}".encode()).decode()}
    assert fetch(server, "/process?INPUT_TEXT=Hi", headers=password).status == 200


def test_models_and_voices_are_listed(server):
    assert [model.id for model in client_of(server).models.list()] == ["voicewright"]
    assert (
        json.loads(fetch(server, "/v1/audio/voices", headers=BEARER).body)["voices"][0]["id"] == "small_build"
    )


def test_an_empty_key_is_refused_rather_than_leave_the_server_open(voice_path, capsys):
    assert main(["serve", str(voice_path), "--port", "0", "--api-key", ""]) == 1
    assert "--api-key" in capsys.readouterr().err
