"""The real command in a real browser, whose fake microphone hears eSpeak NG read the script."""

import os
import re
import subprocess
import sys

import numpy as np
import psutil
import soundfile

from support import espeak
from support.browser import FAKE_MICROPHONE, PHONE
from support.languages import language
from support.processes import PATIENCE, running
from voicewright.apps.recorder.room import SILENCE
from voicewright.apps.studio.building import MILESTONES, STAGE_DONE
from voicewright.corpora.audio import read_audio
from voicewright.corpora.prompts.sentences import script_of
from voicewright.pipeline.analysis.calibration import RATE, first_pass
from voicewright.pipeline.analysis.frames import resample
from voicewright.pipeline.language import pack_folder
from voicewright.pipeline.records import median_pitch
from voicewright.runtime import Voice

TAKES = 3
MICROPHONE_RATE = 44100
SETTINGS = '# Mine.\n[voice]\nengines = ["diphone"]  # The quickest.\n'


def let_microphone_hear(microphone, path, *, after):
    """Chromium reads the file anew each time that a page opens the microphone. Returns its length."""
    samples = resample(read_audio(path).samples, espeak.RATE, MICROPHONE_RATE)
    samples = np.pad(samples, (round(after * MICROPHONE_RATE), MICROPHONE_RATE // 4))
    soundfile.write(
        microphone, samples + np.random.default_rng(0).normal(0, 1e-4, len(samples)), MICROPHONE_RATE
    )
    return len(samples) / MICROPHONE_RATE


def press(page, name, role="button"):
    """By keyboard, and by the name that a screen reader gives it. The page must fit a phone's screen."""
    control = page.get_by_role(role, name=name, exact=True)
    control.wait_for()
    page.wait_for_load_state()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    control.press("Enter")


def told(page, words, **options):
    page.get_by_role("status").filter(has_text=re.compile(words)).wait_for(**options)


def build(page, button):
    press(page, button)
    told(page, "…")
    told(page, "is built|failed", timeout=1000 * PATIENCE)
    assert "is built" in page.inner_text("#builder .news"), page.text_content("#log")


def keep_to_one_core(server):
    """Its builds then start no workers, whose imports would double their cost."""
    if hasattr(os, "sched_setaffinity"):
        for thread in psutil.Process(server.pid).threads():
            os.sched_setaffinity(thread.id, [max(os.sched_getaffinity(0))])


def pitch_of(path):
    recording = read_audio(path)
    return median_pitch(first_pass(resample(recording.samples, recording.rate, RATE), RATE))


def test_from_an_empty_folder_to_a_mended_voice(open_page, tmp_path):
    folder, microphone, elsewhere = tmp_path / "Ada's voice", tmp_path / "heard.wav", tmp_path / "elsewhere"
    readings = {tmp_path / f"{n}.wav": text for n, text in enumerate(script_of(pack_folder("en"))[:TAKES])}
    language("en")  # The studio then finds it compiled.
    espeak.record(readings, speed=190)
    flags = (*FAKE_MICROPHONE, f"--use-file-for-fake-audio-capture={microphone}%noloop")
    elsewhere.mkdir()
    command = [sys.executable, "-m", "voicewright.cli", "studio", folder, "--port=0"]
    environment = os.environ | {"TMPDIR": str(elsewhere)}
    with running(command, stdin=subprocess.DEVNULL, cwd=elsewhere, env=environment) as server:
        url = re.search(r"http://\S+", server.stderr.readline())[0]
        keep_to_one_core(server)
        page = open_page(url, flags=flags, viewport=PHONE, reduced_motion="reduce")
        press(page, "Choose")
        seconds = let_microphone_hear(microphone, next(iter(readings)), after=SILENCE + 0.5)
        press(page, "Start the test")
        told(page, "Now read it")
        page.wait_for_timeout(1000 * (seconds - SILENCE))
        press(page, "Stop")
        told(page, "are good|To improve")
        assert page.locator("#findings li").count() == 5

        press(page, "Next: record", "link")
        for number, (path, text) in enumerate(readings.items(), 1):
            page.get_by_role("region", name="Prompt", exact=True).get_by_text(text).wait_for()
            seconds = let_microphone_hear(microphone, path, after=0.5)
            page.keyboard.press("Space")
            told(page, "Recording…")
            page.wait_for_timeout(1000 * seconds)
            page.keyboard.press("Space")
            page.get_by_text(re.compile(f"^{number} of \\d+ recorded")).wait_for()
            page.goto(url)  # It comes back to the next sentence.
        page.get_by_text(re.compile(r"You have said [1-9]\d+ of")).wait_for()
        assert 0.1 < float(page.inner_text("#minutes")) < 1

        (folder / "settings.toml").write_text(SETTINGS, encoding="utf-8")
        press(page, "Next: build the voice", "link")
        build(page, "Build the voice")
        assert MILESTONES.keys() <= set(STAGE_DONE.findall(page.text_content("#log")))
        page.get_by_label("Type anything").fill("She took a tomato.")
        press(page, "Speak")
        page.locator("#speech").evaluate(
            "player => new Promise((heard) => (player.ontimeupdate = heard, player.play()))"
        )

        press(page, "Next: mend its faults", "link")
        press(page, "Speak")
        press(page, "tomato")
        page.get_by_label("Spell it as it sounds").fill("toe MAH toe")
        press(page, "Save the pronunciation")
        build(page, "Build again and hear it")
        press(page, "Next: finish", "link")
        with page.expect_download() as download:
            press(page, "Download the voice", "link")
        download.value.save_as(tmp_path / "mine.vw")

    assert (tmp_path / "mine.vw").read_bytes() == (folder / "voice/voice.vw").read_bytes()
    before, after = (Voice(path).say("Tomato.") for path in (folder / "before.vw", tmp_path / "mine.vw"))
    assert (before.phones[4].name, after.phones[4].name) == ("ey", "aa")
    after.save(tmp_path / "said.wav")
    assert 0.85 < pitch_of(tmp_path / "said.wav") / pitch_of(next(iter(readings))) < 1.18
    assert (folder / "settings.toml").read_text(encoding="utf-8").startswith(SETTINGS)
    assert not list(elsewhere.iterdir())
