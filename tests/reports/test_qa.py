import csv
import json
import re
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from PIL import Image

from support import made_up
from support.browser import DESKTOP, PHONE
from support.builds import TEXTS
from voicewright.corpora.prompts.wanted import read_wanted
from voicewright.pipeline.prosody import held_out
from voicewright.pipeline.records import OnDemand
from voicewright.reports.pictures import spectrogram_png
from voicewright.reports.qa import SECTIONS, write_report
from voicewright.reports.qa.build import Build
from voicewright.reports.qa.sections import coverage, drift, overview, sentences, vowels
from voicewright.reports.qa.verdict import Grade, check_build
from voicewright.runtime import Voice
from voicewright.runtime.voicefile.reader import VoiceFile
from voicewright.tasks.cache.results import open_corpus


@pytest.fixture
def build(built, tmp_path):
    summary = json.loads((built / "build.json").read_text(encoding="utf-8"))
    return Build(tmp_path, VoiceFile(built / "voice.vw"), open_corpus(built), summary)


def written(build):
    write_report(build.folder, build.voice.path, build.corpus, build.summary)
    return (build.folder / "index.html").read_text(encoding="utf-8")


def repeated(corpus, count, pitch=None):
    """A corpus of any size, whose takes are those of a small one."""
    takes = list(corpus.takes)

    def take(number):
        model = takes[number % len(takes)]
        analysis = model.analysis
        if pitch:
            analysis = replace(analysis, f0=(analysis.f0 > 0) * float(pitch(number)))
        return replace(model, id=f"t{number}", analysis=analysis)

    return replace(corpus, takes=OnDemand(take, range(count)))


def test_a_build_reports_every_section_with_sounds_that_play(built):
    page = (built / "report" / "index.html").read_text(encoding="utf-8")
    assert re.findall(r'<section id="(\w+)"', page) == list(SECTIONS)
    links = re.findall(r'<audio[^>]* src="([^"]+)"', page)
    for source in ("recording", *Voice(built / "voice.vw").engines):
        assert any(source in link for link in links)
    assert all(soundfile.info(built / "report" / link).duration > 0.3 for link in links)
    assert not re.search(r"\bnan\b|\binf\b|https?:", page)


def test_the_list_is_text_in_the_page_the_prompts_and_the_spreadsheet(build):
    build.summary["suspects"] = [{"id": "take03", "reason": "<script>b"}, {"id": "take01", "reason": "=1+1"}]
    build.summary["excluded"] = [
        {"id": "@<script>a", "reason": "it is silent & <b>. Record it again."},
        {"id": "take09", "reason": "excluded by the setting corpus.exclude."},
    ]
    build.summary["texts"] = {"@<script>a": "<i>বাংলা"}
    page = written(build)
    assert not re.search("<script|<i>বাংলা", page)
    assert "it is silent &amp; &lt;b&gt;" in page
    assert "walks to the garage" in page
    listed = read_wanted(build.folder / "rerecord.tsv")
    assert [(take.id, take.reason[:4]) for take in listed] == [
        ("take03", "<scr"),
        ("take01", "=1+1"),
        ("@<script>a", "it i"),
    ]
    with (build.folder / "rerecord.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.reader(file))
    assert (rows[2][2], rows[3][:2]) == ("'=1+1", ["'@<script>a", "<i>বাংলা"])


def test_a_rebuild_is_compared_with_the_build_before_and_lists_a_lost_take_as_written(project):
    project.rerecord("take03")
    soundfile.write(project.audio("take05"), np.zeros(16000), 16000)
    project.build()
    page = (project.out / "report" / "index.html").read_text(encoding="utf-8")
    assert "Takes rerecorded: 2</summary><p>take03, take05</p>" in page
    lost = read_wanted(project.out / "report" / "rerecord.tsv")[-1]
    assert (lost.id, lost.text, "silent" in lost.reason) == ("take05", TEXTS["take05"], True)


def test_sentences_are_held_out_and_any_use_of_their_own_units_is_counted(build):
    found = sentences.context(build)
    assert {sentence["id"] for sentence in found["sentences"]} <= held_out(TEXTS)
    scores = {engine["name"]: engine["scores"] for engine in found["engines"]}
    assert scores["units"]["own"] < 0.05 * scores["units"]["units"]
    assert scores["diphone"]["own"] > 0.1 * scores["diphone"]["units"]
    assert all(1 < each["spectrum"] < 15 for each in scores.values())


def test_a_sitting_at_another_pitch_is_found_in_the_order_of_recording(build):
    corpus = repeated(build.corpus, 120, lambda number: 100 if number < 80 else 130)
    build = replace(build, corpus=corpus)
    drifting = {series.kind.name: series for series in drift.measure(build) if series.drifts}
    assert list(drifting) == ["pitch"]
    assert drifting["pitch"].extremes == ("t0", "t80")
    assert next(check for check in check_build(build) if check.title == "Steadiness").grade == Grade.FAIR


def test_a_minute_of_speech_is_told_to_record_more(build):
    build.summary["excluded"] = [
        {"id": "a", "reason": "x.csv:3: no audio for 'a'. Record it, or remove the line."}
    ]
    checks = {check.title: check for check in check_build(build)}
    assert (checks["Amount"].grade, checks["Sound"].grade) == (Grade.POOR, Grade.GOOD)
    assert "Record more" in checks["Amount"].advice
    assert "--text" in checks["Coverage"].command
    assert checks["Left out"].command == "voicewright record CORPUS"


def test_advice_that_one_command_carries_out_is_one_step(build):
    (step,) = (step for step in overview.context(build)["steps"] if "prompts --build" in step.command)
    assert step.advice.count("Record") == 2


def test_coverage_counts_only_usable_pairs(build):
    build = replace(build, corpus=made_up.corpus(made_up.take("sasa"), made_up.take("mi", usable=False)))
    found = coverage.context(build)
    assert (found["diphones"]["found"], found["unseen"]) == (4, 3 / 5)
    assert found["absent"] == list("iuemxt")
    into, out_of, _ = found["partnemes"].values()
    column = [phone.name for phone in into["columns"]].index("s")
    assert (into["rows"][0][1][column][0], out_of["rows"][0][1][column][0]) == (2, 1)


def test_the_vowel_space_recovers_known_formants(build):
    found = vowels.context(replace(build, corpus=made_up.corpus()))["vowels"]
    assert [vowel["phone"].name for vowel in found] == list("aiu")
    for vowel in found:
        assert vowel["formants"] == pytest.approx(made_up.FORMANTS[vowel["phone"].name], rel=0.1)


def test_a_spectrogram_is_darkest_at_the_tone(tmp_path):
    tone = np.sin(2 * np.pi * 1000 * np.arange(22050) / 22050).astype(np.float32)
    (tmp_path / "tone.png").write_bytes(spectrogram_png(tone, 22050, top=4000))
    rows = np.asarray(Image.open(tmp_path / "tone.png").convert("L")).mean(axis=1)
    assert np.flatnonzero(rows == rows.min()).mean() / len(rows) == pytest.approx(0.75, abs=0.02)


def test_ten_thousand_takes_make_a_small_page_that_fits_any_screen_offline(build, open_page):
    build.summary["suspects"] = [
        {"id": f"t{n}", "reason": "its end is cut off."} for n in range(0, 10_000, 10)
    ]
    build.summary["excluded"] = [{"id": f"x{n}", "reason": "no text. " * 9} for n in range(5000)]
    build.summary["notes"] = ["a note"] * 5000
    assert len(written(replace(build, corpus=repeated(build.corpus, 10_000)))) < 1.5e6
    assert len(read_wanted(build.folder / "rerecord.csv")) == 1000
    page = open_page((build.folder / "index.html").as_uri(), offline=True)
    assert page.evaluate("document.querySelectorAll('*').length") < 25_000
    picture = page.locator(".spectrogram img").first
    picture.scroll_into_view_if_needed()
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 500
    for screen in (DESKTOP, PHONE):
        page.set_viewport_size(screen)
        assert page.evaluate("document.documentElement.scrollWidth") <= screen["width"]
        assert page.locator(".steps li").first.evaluate("step => step.offsetTop") < screen["height"]
