import json
import re
import subprocess
import sys

import numpy as np
import pytest
import soundfile
from scipy.signal import correlate

from support import espeak
from support.browser import FAKE_MICROPHONE, PHONE
from support.builds import TEXTS
from support.http import fetch
from support.processes import running
from support.recordings import write_files
from voicewright.apps.recorder import Sitting, recording_routes
from voicewright.apps.recorder.checks import check_take, examine
from voicewright.apps.web import LocalServer
from voicewright.configs.sections.corpus import CorpusSettings
from voicewright.corpora.audio import Recording, read_audio
from voicewright.corpora.prompts.wanted import Wanted, write_wanted
from voicewright.corpora.recording.sitting import plan_sitting
from voicewright.pipeline.analysis.frames import resample

RATE = espeak.RATE
DAMAGE = {
    "Clipping": lambda samples: (samples / np.abs(samples).max() * 0.7).clip(-0.25, 0.25),
    "Noise": lambda samples: samples + np.random.default_rng(0).normal(0, 0.004, len(samples)),
    "Level": lambda samples: samples / 4,
    "Pitch": lambda samples: resample(samples, RATE, round(RATE / 1.35)),
    "Ends": lambda samples: samples[: np.abs(samples[RATE:]).argmax() + RATE],
    "Gaps": lambda samples: np.insert(samples, np.abs(samples).argmax(), np.zeros(RATE // 100)),
}


@pytest.fixture(scope="module")
def takes(small_corpus):
    return [read_audio(small_corpus / "wav" / f"{take}.wav") for take in list(TEXTS)[:5]]


@pytest.fixture(scope="module")
def microphone(tmp_path_factory):
    """What the fake microphone hears, and the flags that make it so."""
    path = tmp_path_factory.mktemp("microphone") / "heard.wav"
    espeak.record({path: TEXTS["take03"]}, speed=150)
    samples = np.pad(resample(read_audio(path).samples, RATE, 44100), 44100 // 2)
    soundfile.write(path, samples, 44100, "PCM_16")
    return read_audio(path), (*FAKE_MICROPHONE, f"--use-file-for-fake-audio-capture={path}%noloop")


def serving(corpus):
    sitting = Sitting(corpus, *plan_sitting(corpus, None, CorpusSettings()))
    return LocalServer(recording_routes(sitting))


def record(page, seconds):
    page.keyboard.press("Space")
    page.get_by_text("Recording…").wait_for()
    page.wait_for_timeout(1000 * seconds)
    page.keyboard.press("Space")


@pytest.mark.parametrize("fault", [*DAMAGE, None])
def test_each_fault_is_found_against_the_rest_and_no_other(fault, takes):
    samples = DAMAGE.get(fault, np.copy)(takes[0].samples).astype(np.float32)
    # Microphones have other rates than corpora. Resampling would blur flat tops and gaps.
    take = (
        Recording(resample(samples, RATE, 48000), 48000)
        if fault not in ("Clipping", "Gaps")
        else Recording(samples, RATE)
    )
    findings = check_take(examine(take), [examine(each) for each in takes[1:]])
    assert [finding.name for finding in findings if finding.advice] == [fault] * bool(fault)


def test_a_take_through_the_microphone_is_all_that_a_rebuild_analyses(
    project, microphone, open_page, tmp_path
):
    heard, flags = microphone
    old = project.audio("take03").with_suffix(".flac")
    soundfile.write(old, *soundfile.read(project.audio("take03"), dtype="int16"))
    project.audio("take03").unlink()
    earlier = old.read_bytes()
    write_wanted(tmp_path / "list.tsv", [Wanted("take03", "", "It clipped."), Wanted("take01", "", "Noise.")])
    command = [sys.executable, "-m", "voicewright.cli", "record", project.corpus, "--port=0"]
    with running([*command, f"--prompts={tmp_path / 'list.tsv'}"], stdin=subprocess.DEVNULL) as server:
        page = open_page(re.search(r"http://\S+", server.stderr.readline())[0], flags=flags)
        page.get_by_text("It clipped.").wait_for()
        assert page.inner_text("#text") == TEXTS["take03"]
        record(page, heard.duration)
        page.get_by_text("1 of 2 recorded").wait_for()
        assert page.locator("#findings li").count() == len(DAMAGE)
        assert "processing off" in page.inner_text("#format")
        page.reload()
        page.get_by_text("Noise.").wait_for()

    assert (project.corpus / ".earlier/wav/take03.1.flac").read_bytes() == earlier
    saved = read_audio(old)
    assert (saved.rate, soundfile.info(old).subtype) == (heard.rate, "PCM_24")
    # A busy machine drops blocks, so it is the best of several stretches that must come through unchanged.
    stretches = heard.samples[heard.rate : 3 * heard.rate].reshape(-1, heard.rate // 20)
    assert min(mismatch(each, saved.samples) for each in stretches if each.std() > 0.01) < 1e-4
    summary = project.build()
    assert (summary["analysed"], summary["used"]) == (["take03"], len(TEXTS))


def mismatch(stretch, samples):
    squares = correlate(samples.astype(float) ** 2, np.ones(len(stretch)), "valid")
    start = np.argmin(squares - 2 * correlate(samples.astype(float), stretch, "valid"))
    return np.abs(samples[start : start + len(stretch)] - stretch).max()


def test_prompts_stay_text_on_a_phone_and_a_take_outlives_a_failed_save(microphone, open_page, tmp_path):
    text = "<b>আমি</b> বাংলায় গান গাই।"
    corpus = write_files(tmp_path, {"metadata.csv": f"a1|{text}\na2|Two.\n", "wavs": "a file is in the way"})
    with serving(corpus) as server:
        page = open_page(server.url, flags=microphone[1], viewport=PHONE)
        page.get_by_text("0 of 2 recorded").wait_for()
        assert page.locator("#text").text_content().startswith("<b>আমি</b>")
        record(page, 2)
        page.get_by_text("cannot be saved").wait_for()
        (corpus / "wavs").unlink()
        page.get_by_text("Save it again").click()
        page.get_by_text("A build uses wavs/a1.wav").wait_for()
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert read_audio(corpus / "wavs/a1.wav").duration > 1


@pytest.mark.parametrize(
    ("query", "body", "message"),
    [
        ("id=a1&rate=16000", bytes(64000), "silent"),
        ("id=a1&rate=16000", b"", "under 30 ms"),
        ("id=a1&rate=16000", np.full(16000, np.nan, "<f4").tobytes(), "not numbers"),
        ("id=a1&rate=16000", b"12345", "not 32-bit"),
        ("id=a1&rate=5", bytes(64000), "The rate"),
        ("id=a9&rate=16000", bytes(64000), "not among"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_take_changes_nothing(query, body, message, tmp_path):
    write_files(tmp_path, {"metadata.csv": "a1|One.\n", "wavs/a1.wav": b"old"})
    with serving(tmp_path) as server:
        response = fetch(server, f"/take?{query}", body=body)
    assert (response.status, message in response.body.decode()) == (400, True)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a1.wav", "metadata.csv", "wavs"]


def test_swapping_goes_back_and_forth_between_two_takes(takes, tmp_path):
    write_files(tmp_path, {"metadata.csv": "a1|One.\n", "wavs/a1.mp3": b"old"})
    with serving(tmp_path) as server:
        assert fetch(server, "/swap?id=a1", body=b"").status == 400
        fetch(server, f"/take?id=a1&rate={RATE}", body=takes[0].samples.tobytes())
        for name in ("a1.mp3", "a1.wav"):
            assert json.loads(fetch(server, "/swap?id=a1", body=b"").body)["file"] == f"wavs/{name}"
            assert [path.name for path in (tmp_path / "wavs").iterdir()] == [name]
