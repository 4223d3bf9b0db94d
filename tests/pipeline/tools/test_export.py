import subprocess

import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call

from support.needs import need_festival_english, needs_programs
from support.speaking import level, pitches
from voicewright.cli.main import main
from voicewright.pipeline.tools.export.festival import scheme
from voicewright.runtime import Speech, Voice
from voicewright.runtime.voicefile.reader import VoiceFile

needs_festival = needs_programs("festival")
NAME = "small_build_diphone"


@pytest.fixture(scope="module")
def exported(voice_path, tmp_path_factory):
    folder = tmp_path_factory.mktemp("festival") / 'with "quotes"'
    assert main(["export", "festival", str(voice_path), "--out", str(folder)]) == 0
    return folder


def festival_says(definition, utterance, wav):
    speak = f'(utt.save.wave (utt.synth (Utterance {utterance})) "{wav}" \'riff)'
    done = subprocess.run(
        ["festival", "-b", definition, f"(voice_{NAME})", speak], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "diphone" not in done.stderr
    return Speech(*soundfile.read(wav, dtype="float32"))


def spectrum(speech):
    frames = speech.samples[: len(speech.samples) // 128 * 128].reshape(-1, 128) * np.hanning(128)
    return 10 * np.log10(np.mean(np.abs(np.fft.rfft(frames)) ** 2, axis=0))[1:50]


@needs_festival
def test_festival_speaks_english_at_the_speakers_pace_pitch_level_and_timbre(exported, voice_path, tmp_path):
    need_festival_english()
    text = "The young man will measure the green room on Thursday, and enjoy it."
    theirs = festival_says(exported / "festvox" / f"{NAME}.scm", f'Text "{text}"', tmp_path / "a.wav")
    ours = Voice(voice_path).say(text, engine="diphone")
    assert theirs.duration == pytest.approx(ours.duration, rel=0.25)
    assert np.median(pitches(theirs)) == pytest.approx(np.median(pitches(ours)), rel=0.15)
    assert level(theirs) == pytest.approx(level(ours), rel=0.4)
    assert np.std(spectrum(theirs) - spectrum(ours)) < 3


@needs_festival
def test_festival_speaks_any_other_language_from_phones(exported, voice_path, tmp_path, monkeypatch):
    monkeypatch.setattr(scheme, "RADIO_PHONES", frozenset({"not ours"}))
    definition = tmp_path / "other.scm"
    definition.write_text(scheme.voice_definition(VoiceFile(voice_path), exported), encoding="utf-8")
    speech = festival_says(definition, "Phones (pau m aa n iy pau)", tmp_path / "a.wav")
    assert np.median(pitches(speech)) == pytest.approx(VoiceFile(voice_path).prosody.pitch, rel=0.1)


def test_each_inventory_is_written_as_sounds_with_labels(voice_path, tmp_path):
    file = VoiceFile(voice_path)
    for engine in (name for name in file.engines if hasattr(file.engine(name), "units")):
        assert (
            main(["export", "units", str(voice_path), "--engine", engine, "-o", str(tmp_path / engine)]) == 0
        )
        unit = next(unit for unit in file.engine(engine).units() if "aa" in unit.name)
        [wav] = (tmp_path / engine).glob(f"????_{unit.name}.wav")
        np.testing.assert_allclose(soundfile.read(wav)[0][: len(unit.samples)], unit.samples, atol=1e-4)
        grid = parselmouth.read(str(wav.with_suffix(".TextGrid")))
        assert call(grid, "Get label of interval", 1, 1) == unit.name
        assert grid.xmax == pytest.approx(soundfile.info(wav).duration, abs=1e-4)
    assert {"units", "diphone"} <= {path.name for path in tmp_path.iterdir()}
