"""What an earlier release wrote, or a user wrote for it, still works. Mend the code, and never the files."""

import io
import json
import shutil
from urllib.parse import urlencode

import numpy as np
import pytest
import soundfile
from compatibility.surface import RELEASES, WRITTEN, printed

from support.http import fetch
from support.listening import message, serving, stored, table
from support.speaking import level, pitches
from voicewright.apps.speech import speech_routes
from voicewright.apps.web import LocalServer
from voicewright.configs.settings import load_settings
from voicewright.corpora.labels import read_labels
from voicewright.reports.listening.folder import read_design
from voicewright.reports.listening.trials import trials_of
from voicewright.runtime import Speech, Voice, VoicewrightWarning
from voicewright.runtime.voicefile.archive import FORMAT_VERSION, HEADER
from voicewright.runtime.voicefile.reader import VoiceFile
from voicewright.tasks import build
from voicewright.tasks.cache.results import open_corpus

FIRST_ENGINES = ("units", "diphone", "esnola", "lpc", "syllable", "formant")
FIRST_INTONATIONS = ("cart", "regression", "tilt", "rule", "rfn")


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def format_of(voice):
    content = voice.read_bytes()
    return json.loads(content[HEADER.size :][: HEADER.unpack_from(content)[1]])["format"]


def heard(wav):
    return Speech(*soundfile.read(wav, dtype="float32"))


def centroid(speech, phone):
    """The hertz about which the phone's power is balanced."""
    samples = speech.samples[round(phone.start * speech.sample_rate) : round(phone.end * speech.sample_rate)]
    power = np.abs(np.fft.rfft(samples * np.hanning(len(samples)))) ** 2
    return np.average(np.fft.rfftfreq(len(samples), 1 / speech.sample_rate), weights=power)


def test_every_format_has_a_voice():
    assert {format_of(release / "voice.vw") for release in RELEASES} == set(range(1, FORMAT_VERSION + 1))


@pytest.mark.parametrize("engine", FIRST_ENGINES)
def test_each_engine_speaks_at_the_speakers_pitch_with_a_hiss_for_s(release, engine):
    pitch = json.loads(printed("info", release / "voice.vw", "--json"))["pitch"]
    speech = Voice(release / "voice.vw").say("Kasa mani.", engine=engine, pitch_range=0)
    phones = {phone.name: phone for phone in speech.phones}
    assert 0.5 < speech.duration < 2.5
    assert 0.01 < level(speech) < 0.3
    assert np.median(pitches(speech)) == pytest.approx(pitch, rel=0.15)
    assert centroid(speech, phones["s"]) > 2 * centroid(speech, phones["m"])


@pytest.mark.parametrize("intonation", FIRST_INTONATIONS)
def test_each_intonation_model_gives_the_pitch_that_is_asked_for(release, intonation):
    speech = Voice(release / "voice.vw").say(
        "Kasa mani, nanu.", engine="lpc", intonation=intonation, pitch=150
    )
    assert np.median(pitches(speech)) == pytest.approx(150, rel=0.05)


def test_the_voices_language_keeps_its_rules_lexicons_numbers_and_abbreviations(release):
    speech = Voice(release / "voice.vw").say("taxi st kim 21% mk.")
    spoken = "".join(phone.name for phone in speech.phones if phone.name != "pau")
    assert spoken == "taksi santa kimi tu tas sa santi maka".replace(" ", "")


def test_a_marytts_client_is_answered(release):
    fields = {
        **{"INPUT_TEXT": "<s>Masa</s>", "INPUT_TYPE": "SSML", "OUTPUT_TYPE": "AUDIO", "AUDIO": "WAVE_FILE"},
        **{"VOICE": "Toy-lpc", "effect_Rate_selected": "on", "effect_Rate_parameters": "durScale:2"},
    }
    with LocalServer(speech_routes([VoiceFile(release / "voice.vw")])) as server:
        wav = fetch(server, f"/process?{urlencode(fields)}").body
    expected = Voice(release / "voice.vw").say("Masa", engine="lpc", rate=0.5)
    np.testing.assert_allclose(heard(io.BytesIO(wav)).samples, expected.samples, atol=1e-4)


def test_a_settings_file_is_read():
    tables = load_settings(WRITTEN / "voice.toml").tables
    assert (tables["voice"].name, tables["analysis"].rate, tables["prosody"].trees) == ("Toy", 8000, 3)
    assert tables["text"].lexicon == WRITTEN / "names.tsv"
    assert [(unit.take, unit.start) for unit in tables["voice"].exclude_units] == [("take02", 0.2)]


def test_a_textgrids_stamp_fits_its_audio_and_no_other(release, tmp_path):
    corpus, out = shutil.copytree(release / "corpus", tmp_path / "corpus"), tmp_path / "out"
    options = {"lang": str(WRITTEN / "toy"), "engines": ["diphone"], "workers": 1}
    assert read_labels(corpus / "labels" / "take02.TextGrid").stamp
    assert build(corpus, out=out, **options)["notes"] == []
    assert open_corpus(out).takes[0].alignment.from_labels

    sound, rate = soundfile.read(corpus / "wav" / "take02.flac")
    soundfile.write(corpus / "wav" / "take02.flac", sound / 2, rate)
    with pytest.warns(VoicewrightWarning, match="the label is stale"):
        build(corpus, out=out, **options)


def test_a_track_file_is_rendered(tmp_path):
    printed("formant", "render", WRITTEN / "sa.track", "-o", tmp_path / "sa.wav")
    speech = heard(tmp_path / "sa.wav")
    assert (speech.sample_rate, speech.duration) == (10000, pytest.approx(0.4))
    assert np.median(pitches(speech, 0.2, 0.3)) == pytest.approx(115, rel=0.03)
    assert level(speech, 0.02, 0.1) > 0.01


def test_a_codec_file_is_decoded(release, tmp_path):
    printed("codec", "decode", release / "take02.vwp", "-o", tmp_path / "again.wav")
    again, original = heard(tmp_path / "again.wav"), heard(release / "corpus" / "wav" / "take02.flac")
    assert again.duration == pytest.approx(original.duration, abs=0.05)
    assert np.median(pitches(again)) == pytest.approx(np.median(pitches(original)), rel=0.05)


def test_a_listening_test_keeps_its_results_and_takes_a_returned_file(release, tmp_path):
    test = shutil.copytree(release / "listening", tmp_path / "test")
    printed("listen", "results", test)
    errors = {name: float(mean) for name, mean, *_ in (row.values() for row in table(test, "means"))}
    assert errors == {"units": 0, "formant": 100}
    printed("listen", "results", test, release / "returned.json")
    assert [answer.value for answer in stored(test) if answer.listener == 3] == ["sa"]


def test_a_listening_test_is_served_again_with_each_listeners_order_and_sounds(release, tmp_path):
    test = shutil.copytree(release / "listening", tmp_path / "test")
    design = read_design(test)
    assert [answer.trial for answer in stored(test)] == [*trials_of(design, 0), *trials_of(design, 1)]
    with serving(test) as server:
        assert fetch(server, "/").status == 200
        assert len(json.loads(fetch(server, "/join", body=message(test, 7)).body)["trials"]) == 2
        assert fetch(server, f"/audio/{design.file_of(0, 'units')}").body.startswith(b"RIFF")
