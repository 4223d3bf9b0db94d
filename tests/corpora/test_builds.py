"""Each kind of corpus builds a voice that speaks. The speech is synthetic unless the test says otherwise."""

import shutil

import numpy as np
import pytest
import soxr

from support.builds import TEXTS, Project
from support.data import real_data
from support.recordings import encoded, wav_file, write_files
from voicewright.configs.errors import VoicewrightWarning
from voicewright.configs.sections.corpus import CorpusSettings
from voicewright.configs.sections.text import TextSettings
from voicewright.corpora import read_corpus
from voicewright.corpora.audio import read_audio
from voicewright.corpora.labels import read_labels
from voicewright.pipeline.splitting import split_sessions
from voicewright.pipeline.splitting.choice import with_takes
from voicewright.runtime import Voice
from voicewright.tasks.cache.languages import compile_language

FEW = list(TEXTS)[:6]


def build_and_say(tmp_path, files, lang, text):
    summary = Project(write_files(tmp_path / "corpus", files), tmp_path / "out").build(
        lang=lang, engines=["diphone"]
    )
    samples = Voice(tmp_path / "out/voice.vw").say(text).samples
    assert len(samples) > 3000 and np.abs(samples).max() > 0.05
    return summary


def few_recordings(corpus):
    return {f"wav/{id}.wav": (corpus / f"wav/{id}.wav").read_bytes() for id in FEW}


def test_labels_alone_give_a_voice_that_speaks_from_phones(tmp_path, small_corpus, built):
    labels = {f"{id}.TextGrid": (built / f"labels/{id}.TextGrid").read_bytes() for id in FEW}
    build_and_say(tmp_path, few_recordings(small_corpus) | labels, "und", "b ey k er")
    given, written = (
        read_labels(folder / "labels/take01.lab").phones for folder in (built, tmp_path / "out")
    )
    assert [phone.name for phone in written] == [phone.name for phone in given]
    assert [phone.end for phone in written] == pytest.approx([phone.end for phone in given], abs=1e-3)


def test_a_diphone_index_alone_gives_a_voice(tmp_path, small_corpus, built):
    rows = ["EST_File index", "EST_Header_End"]
    for id in FEW:
        phones = read_labels(built / f"labels/{id}.lab").phones
        for left, right in (phones[2:4], phones[3:5], phones[9:11]):
            times = (left.start + left.end) / 2, left.end, (right.start + right.end) / 2
            rows.append(" ".join([f"{left.name}-{right.name}", id, *map(str, times)]))
    files = few_recordings(small_corpus) | {"dic/x.est": "\n".join(rows)}
    assert build_and_say(tmp_path, files, "en", "The baker.")["used"] == len(FEW)


def test_real_carrier_words_are_labelled_close_to_their_makers_labels(tmp_path):
    source = real_data("czech_carriers")
    lines = (source / "etc/csdiph.list").read_text(encoding="ascii").splitlines()[::20]
    ids = [line.split()[0][1:] for line in lines]
    files = {f"wav/{id}.flac": (source / f"wav/{id}.flac").read_bytes() for id in ids}
    assert build_and_say(tmp_path, files | {"etc/csdiph.list": "\n".join(lines)}, "und", "t a k e")[
        "used"
    ] == len(ids)
    errors = [
        abs(ours.end - theirs.end)
        for id in ids
        for ours, theirs in zip(
            read_labels(tmp_path / f"out/labels/{id}.lab").phones[:-1],
            read_labels(real_data("reference/czech_labels") / f"{id}.lab").phones,
            strict=False,
        )
    ]
    assert np.median(errors) < 0.02


def test_formats_and_rates_mix_in_one_corpus(tmp_path, small_corpus):
    forms = [
        (8000, wav_file),
        (96000, lambda sound, rate: wav_file(np.c_[sound, -sound], rate, "PCM_24")),
        (48000, lambda sound, rate: encoded(sound, rate, "webm", "libopus")),
        (44100, lambda sound, rate: encoded(sound, rate, "mp3", "libmp3lame")),
        *[(16000, wav_file)] * 2,
    ]
    files = {f"my takes/{id}.txt": TEXTS[id] for id in FEW}
    for id, (rate, write) in zip(FEW, forms, strict=True):
        recording = read_audio(small_corpus / f"wav/{id}.wav")
        files[f"my takes/{id}.WAV"] = write(soxr.resample(recording.samples, recording.rate, rate), rate)
    assert build_and_say(tmp_path, files, "en", "The baker.")["used"] == len(FEW)


def session_of(takes):
    """Files in which take 2 is clipped when read again, 4 starts falsely, 6 is skipped and 8 comes last.

    Also the middle of each sound reading, by id.
    """
    rate, sounds = read_audio(takes[0].audio).rate, [read_audio(take.audio).samples for take in takes]
    spoilt = {-2: np.clip(sounds[2] * 6 / sounds[2].max(), -1, 1) / 2, -4: sounds[4][: len(sounds[4]) // 2]}
    order = [0, 1, 2, -2, 3, -4, 4, 5, 7, *range(9, len(takes)), 8]
    parts = [np.pad(spoilt[number] if number < 0 else sounds[number], rate // 3) for number in order]
    middles = (np.cumsum(list(map(len, parts))) - np.array(list(map(len, parts))) / 2) / rate
    sound = np.concatenate(parts)
    sound += np.random.default_rng(0).normal(0, 3e-4, len(sound))
    script = "".join(f"{take.id}|{take.text}\n" for take in takes)
    places = {takes[number].id: middle for number, middle in zip(order, middles, strict=True) if number >= 0}
    return {"studio.wav": wav_file(sound, rate), "script.txt": script}, places


def test_a_long_recording_of_real_speech_is_split_despite_retakes_and_skips(tmp_path):
    takes = read_corpus(real_data("arctic_slt")).takes[600:620]
    files, places = session_of(takes)
    manifest = read_corpus(write_files(tmp_path, files))
    split = with_takes(
        manifest, split_sessions(manifest.sessions, compile_language("en", TextSettings())), CorpusSettings()
    )
    assert [take.id for take in split.takes] == sorted(places)
    assert [np.mean(take.span) for take in split.takes] == pytest.approx(
        [places[take.id] for take in split.takes], abs=0.3
    )
    assert [exclusion.id for exclusion in split.excluded] == [takes[6].id]
    assert any(note.startswith(f"{takes[2].id}: used take 1 of 2") for note in split.notes)


def test_a_long_recording_builds_and_a_prompts_own_file_replaces_its_take(tmp_path, small_corpus):
    takes = read_corpus(small_corpus).takes[:12]
    files, places = session_of(takes)
    (tmp_path / "corpus").mkdir()
    shutil.copy(takes[1].audio, tmp_path / "corpus")
    with pytest.warns(VoicewrightWarning, match=f"{takes[2].id}: used take 1 of 2"):
        summary = build_and_say(tmp_path, files, "en", "The baker.")
    assert summary["used"] == len(places) and [each["id"] for each in summary["excluded"]] == [takes[6].id]
    own, cut = (read_labels(tmp_path / f"out/labels/{takes[n].id}.TextGrid").phones for n in (1, 3))
    assert own[0].start == 0 and cut[0].start < places[takes[3].id] < cut[-1].end
