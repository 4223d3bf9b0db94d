"""A book of real speech through the whole chain."""

import io
import shutil
from concurrent.futures import ThreadPoolExecutor

import soxr

from support.books import joined, sentences, wrapped
from support.builds import Project
from support.recordings import RATE, encoded, wav_file, write_files
from voicewright.configs.sections.corpus import CorpusSettings
from voicewright.configs.sections.restoration import RestorationSettings
from voicewright.configs.sections.text import TextSettings
from voicewright.pipeline.quality.checks.inspection import inspect_corpus
from voicewright.tasks.cache.languages import LanguageFolder


def labelled(project):
    return {path.stem: path.read_bytes() for path in (project.out / "labels").glob("*.lab")}


def test_a_book_builds_and_a_changed_chapter_leaves_the_others(tmp_path):
    real = sentences(0, 24)
    texts = [take.text for take in real]
    files = {
        "one.mp3": encoded(soxr.resample(joined(real[:10])[0], RATE, 44100), 44100, "mp3", "libmp3lame"),
        "one.txt": wrapped(texts[:10]),
        "two.wav": wav_file(joined(real[10:20])[0]),
        "two.txt": wrapped(texts[10:20]),
        "foreign.wav": wav_file(joined(real[20:23])[0]),
        "foreign.txt": wrapped(texts[:10]),
        "broken.wav": b"RIFF",
        "broken.txt": wrapped(texts[:10]),
    }
    project, said = Project(write_files(tmp_path / "corpus", files), tmp_path / "out"), io.StringIO()
    assert "chapters" in {
        each["stage"] for each in project.build(engines=["diphone"], dry_run=True)["stages"]
    }
    summary, before = project.build(engines=["diphone"], progress=said), labelled(project)
    reasons = {each["id"]: each["reason"] for each in summary["excluded"]}
    assert summary["used"] >= 16 and {id.partition("_")[0] for id in before} == {"one", "two"}
    assert reasons["foreign"].startswith("foreign.wav: none of its speech surely matches")
    assert reasons["broken"].startswith("broken.wav: ") and said.getvalue().count("\n") < 60
    assert project.build(engines=["diphone"])["stages"] == []

    kept = {id for id in before if id.startswith("one_")}
    (project.corpus / "labels").mkdir()
    shutil.copy(project.out / "labels" / f"{min(kept)}.TextGrid", project.corpus / "labels")
    write_files(project.corpus, {"two.txt": wrapped(["A heading.", *texts[10:19]])})
    again = project.build(engines=["diphone"])
    stages = {each["stage"]: each["takes"] for each in again["stages"]}
    assert (stages["text"], stages["chapters"], stages["transcribe"]) == (1, 1, 1) and "reader" not in stages
    assert kept < labelled(project).keys() < before.keys() and not again["analysed"]


def test_check_counts_cues_and_says_when_a_book_outruns_its_recording(tmp_path):
    real = sentences(0, 30)
    sound, spans = joined(real[:4])
    labels = "".join(f"{a:f}\t{b:f}\t{take.text}\n" for take, (a, b) in zip(real, spans, strict=False))

    def check(text):
        write_files(tmp_path, {"day.wav": wav_file(sound), "day.txt": text})
        with ThreadPoolExecutor(1) as pool:
            settings = CorpusSettings(), TextSettings(), RestorationSettings()
            return inspect_corpus(tmp_path, "en", *settings, pool=pool, cache=LanguageFolder())

    timed, running = check(labels), check(wrapped([take.text for take in real]))
    assert (timed.layout, timed.takes, running.layout) == ("timed text", 4, "audiobook")
    assert any(each.message.startswith("day.wav: only") for each in running.problems)
