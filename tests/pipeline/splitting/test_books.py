"""Real sentences are joined into chapters, so that what each take should say is known."""

import re

import numpy as np
import pytest
from scipy.signal import fftconvolve

from support.books import joined, sentences, wrapped
from support.recordings import RATE, wav_file, write_files
from voicewright.configs.errors import VoicewrightError
from voicewright.configs.sections.corpus import CorpusSettings
from voicewright.configs.sections.text import TextSettings
from voicewright.corpora import read_corpus
from voicewright.pipeline.splitting import split_sessions
from voicewright.pipeline.splitting.books.cutting import split_chapter
from voicewright.pipeline.splitting.books.learning import Reader, learn_reader
from voicewright.pipeline.splitting.books.stretches import with_chapters
from voicewright.pipeline.splitting.books.text import Text
from voicewright.pipeline.splitting.choice import with_takes
from voicewright.pipeline.splitting.pieces import cut_into_pieces
from voicewright.tasks.cache.languages import compile_language


@pytest.fixture(scope="module")
def english():
    return compile_language("en", TextSettings())


@pytest.fixture(scope="module")
def real():
    return sentences(200, 500)


def search(folder, files, language):
    manifest = read_corpus(write_files(folder, files))
    chapters = [(c, Text.of(book.passages, language)) for book in manifest.books for c in book.chapters]
    reader = learn_reader([(chapter.audio, text) for chapter, text in chapters], language.phoneset)
    reader = Reader.from_section(reader.to_section())
    return manifest, {c.id: split_chapter(cut_into_pieces(c.audio), text, reader) for c, text in chapters}


def split(folder, files, language):
    return with_chapters(*search(folder, files, language), CorpusSettings())


def letters(text):
    return re.sub(r"\W", "", text)


def found_whole(takes, said, spans):
    """The places in `said` of the sentences that are wholly in takes. No take may have other words."""
    heard = dict.fromkeys(range(len(said)), "")
    for take in sorted(takes, key=lambda take: take.span):
        inside = [n for n, (a, b) in enumerate(spans) if a + 0.4 < take.span[1] and take.span[0] < b - 0.4]
        assert letters(take.text) in letters("".join(said[n].text for n in inside))
        for number in inside:
            heard[number] += letters(take.text)
    return {number for number, text in heard.items() if letters(said[number].text) in text}


def test_what_was_read_is_found_in_a_long_text_and_nothing_else_is_used(tmp_path, english, real):
    read, unread = real[:120], real[120:280]
    said = [take for number, take in enumerate(read) if number % 20 != 7]
    said = [real[280], *said[:50], real[281], *said[50:], said[30]]
    printed = {take.id: take.text for number, take in enumerate(read) if number % 20 != 13}
    for take in read[2::20]:
        words = take.text.split()
        printed[take.id] = " ".join([*words[:2], "yesterday", *words[3:]])
    texts = [*(take.text for take in unread[:80]), *printed.values(), *(take.text for take in unread[80:])]
    sound, spans = joined(said)
    manifest = split(tmp_path, {"one.wav": wav_file(sound), "book.txt": wrapped(texts)}, english)
    true = {number for number, take in enumerate(said) if printed.get(take.id) == take.text}
    found = found_whole(manifest.takes, said, spans)
    assert found <= true and len(found) >= 0.9 * len(true)
    assert len({take.id for take in manifest.takes}) == len(manifest.takes)
    reasons = " ".join(each.reason for each in manifest.excluded)
    assert re.search(r"one.wav: the speech from 0\.\d to \S+ s is not in the text", reasons)
    assert re.search(r"no sure match for the speech from [^']*'[^']*yesterday", reasons)
    assert re.search(r"book.txt:1: not found in the speech: '[^']*' and the next \d\d of", reasons)


def test_a_reader_is_learnt_through_noise_and_echo(tmp_path, english, real):
    (sound, spans), rng = joined(real[:40]), np.random.default_rng(0)
    echo = np.append(1, rng.normal(0, 0.03, RATE // 2) * np.geomspace(1, 1e-3, RATE // 2))
    sound = fftconvolve(sound, echo)[: len(sound)]
    sound += rng.normal(0, sound.std() / 10, len(sound))
    files = {"one.wav": wav_file(sound / 4), "one.txt": wrapped([take.text for take in real[:40]])}
    assert len(found_whole(split(tmp_path, files, english).takes, real[:40], spans)) >= 28


def test_rough_and_late_cues_are_moved_to_the_pauses(tmp_path, english, real):
    said, rng, late = real[:20], np.random.default_rng(0), 10
    sound, spans = joined(said)
    texts = [real[50].text if number == 9 else take.text for number, take in enumerate(said)]
    times = np.abs(np.array(spans) + late + rng.uniform(-0.7, 0.7, (20, 2)))
    files = {
        "text": "".join(f"u{number:02} {text}\n" for number, text in enumerate(texts)),
        "segments": "".join(f"u{number:02} day {start} {end}\n" for number, (start, end) in enumerate(times)),
        "wav.scp": "day day.wav",
        "day.wav": wav_file(np.pad(sound, (0, (late + 1) * RATE))),
    }
    manifest = split(tmp_path, files, english)
    assert len(found_whole(manifest.takes, said, spans)) >= 16 and "u09" in {e.id for e in manifest.excluded}
    for take in (take for take in manifest.takes if len(take.id) == 3):
        assert take.span == pytest.approx(spans[int(take.id[1:])], abs=0.35)


def test_a_text_that_belongs_to_another_recording_is_never_used(tmp_path, english, real):
    files = {"one.wav": wav_file(joined(real[:20])[0])}
    with pytest.raises(VoicewrightError, match="Check that the text is what was read"):
        split(tmp_path, files | {"one.txt": wrapped([take.text for take in real[20:40]])}, english)
    manifest = read_corpus(write_files(tmp_path, {"one.txt": "\n".join(take.text for take in real[20:40])}))
    assert with_takes(manifest, split_sessions(manifest.sessions, english), CorpusSettings()).takes == ()


def test_settings_exclude_a_take_and_vouch_for_doubtful_speech(tmp_path, english, real):
    files = {"one.wav": wav_file(joined(real[:20])[0]), "one.txt": wrapped([t.text for t in real[1:20]])}
    searched = search(tmp_path, files, english)
    before = with_chapters(*searched, CorpusSettings())
    gone, doubt = before.takes[0].id, next(each.id for each in before.excluded if "_at" in each.id)
    after = with_chapters(*searched, CorpusSettings(exclude=[gone, "one_x"], texts={doubt: real[0].text}))
    assert {take.id for take in after.takes} == {take.id for take in before.takes} - {gone} | {doubt}
    assert [take.text for take in after.takes if take.id == doubt] == [real[0].text]
    assert len(after.notes) == 1 and "'one_x'" in after.notes[0]
