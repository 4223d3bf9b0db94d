import numpy as np
import pytest

from support.corpora import AUDIO, TEXTS, lines, read, reasons_of, texts_of
from support.recordings import wav_file

TEXT = lines("{id} {text}")
LONG = {"day.wav": wav_file(np.zeros(80000), 8000), "wav.scp": "rec /old/place/day.wav\n"}


@pytest.mark.parametrize("place", ["", "data/train/"])
@pytest.mark.parametrize(
    "source",
    [
        "wavs/{id}.wav",
        "/home/ada/my voice/wavs/{id}.wav",
        "flac -c -d -s wavs/{id}.flac |",
        "/opt/sph2pipe -f wav -p -c 1 wavs/{id}.sph|",
        'sox "wavs/{id}.wav" -r 16000 -t wav - |',
    ],
)
def test_text_is_found_beside_wav_scp(tmp_path, place, source):
    files = {f"{place}text": lines("u-{id}\t{text}"), f"{place}wav.scp": lines(f"u-{{id}} {source}")}
    manifest = read(tmp_path, AUDIO | files)
    assert (manifest.layout, texts_of(manifest), manifest.excluded) == ("kaldi", TEXTS, ())


@pytest.mark.parametrize(
    "command",
    [
        "touch {made}; cat wavs/a01.wav |",
        "sox wavs/a01.wav -t wav - trim 0 1 |",
        "ffmpeg -ss 4 -i wavs/a01.wav -f wav - |",
        "sph2pipe -f wav -c 2 wavs/a01.sph |",
        "sox -m wavs/a01.wav wavs/a02.wav -t wav - |",
    ],
)
def test_a_command_that_alters_the_sound_is_refused_and_not_run(tmp_path, command):
    listed = lines("{id} {id}.wav").replace("a01.wav", command.format(made=tmp_path / "made"))
    manifest = read(tmp_path, AUDIO | {"text": TEXT, "wav.scp": listed})
    assert list(texts_of(manifest)) == ["a02", "a03"] and not (tmp_path / "made").exists()
    assert any(each.reason.startswith("wav.scp:1: this sound is made by a") for each in manifest.excluded)


def test_marks_for_noise_are_not_spoken_and_unknown_speech_is_left_out(tmp_path):
    text = "a01 [noise] RAIN <sil> FELL\na02 RAIN <UNK> FELL\na03 RAIN\n"
    manifest = read(tmp_path, AUDIO | {"text": text, "wav.scp": lines("{id} {id}.wav")})
    assert texts_of(manifest) == {"a01": "RAIN FELL", "a03": "RAIN"}
    assert reasons_of(manifest)["a02"].startswith("text:2: <UNK>")


def test_each_segment_is_a_cue_under_its_own_id(tmp_path):
    segments = "a01 rec 0.5 3\na02 rec 3 6.25 0\na03 rec 7 -1\n"
    manifest = read(tmp_path, LONG | {"text": TEXT, "segments": segments})
    assert ({take.id: take.text for take in manifest.listed}, manifest.excluded) == (TEXTS, ())
    assert [cue.span for cue in manifest.books[0].passages] == [(0.5, 3), (3, 6.25), (7, 10)]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("a01 rec 500 3000", "text:1: its times, 500 to 3000"),
        ("a01 rec 3 2", "text:1: its times"),
        ("a01 rec nan 2", "text:1: its times"),
        ("a01 rec 3", "segments:1: a segment needs"),
        ("a01 other 1 2", "text:1: wav.scp has no line for 'other'"),
        ("", "text:1: segments has no line"),
    ],
)
def test_a_bad_segment_costs_only_its_take(tmp_path, line, reason):
    manifest = read(tmp_path, LONG | {"text": TEXT, "segments": f"{line}\na02 rec 3 6\na03 rec 7 9\n"})
    assert [take.id for take in manifest.listed] == ["a02", "a03"]
    assert reasons_of(manifest)["a01"].startswith(reason)


def test_utt2spk_names_the_speakers_unless_it_only_repeats_the_ids(tmp_path):
    files = AUDIO | {"text": TEXT, "wav.scp": lines("{id} {id}.wav"), "utt2spk": lines("{id} {id}")}
    assert read(tmp_path, files).notes == ()
    files["utt2spk"] = "a01 ada\na02 ben\na03 ben\n"
    assert "2 speakers (ben, ada)" in read(tmp_path, files).notes[0]
    manifest = read(tmp_path, files, listed_speaker="Ben")
    assert (list(texts_of(manifest)), manifest.excluded, manifest.notes) == (["a02", "a03"], (), ())
