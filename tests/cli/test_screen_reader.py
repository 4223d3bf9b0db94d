import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pytest

from support.needs import need_dispatcher_parts, needs_programs
from voicewright.cli.main import main
from voicewright.runtime import Voice

pytestmark = needs_programs("speech-dispatcher", "spd-say", "aplay")


@pytest.fixture(scope="module")
def dispatcher(voice_path):
    """A private speech-dispatcher whose sound card is a file. Gives a function from message to samples."""
    need_dispatcher_parts("sd_generic", "spd_alsa.so")
    with tempfile.TemporaryDirectory() as name:  # A socket's path must be short.
        home = Path(name)
        voice = shutil.copy(voice_path, home / 'it\'s a "voice".vw')
        settings = home / "speech-dispatcher"
        assert main(["export", "speech-dispatcher", str(voice), "--out", str(settings / "modules")]) == 0
        (settings / "speechd.conf").write_text('AudioOutputMethod "alsa"\n', encoding="utf-8")
        card = f'pcm.!default {{ type file; slave.pcm null; file "{home}/heard.raw"; format raw }}\n'
        (home / ".asoundrc").write_text(card, encoding="utf-8")
        folders = dict.fromkeys(["HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"], name)
        env = (
            os.environ
            | folders
            | {"SPEECHD_ADDRESS": f"unix_socket:{home}/socket", "SPEECHD_CMD": "/bin/false"}
        )
        command = ["speech-dispatcher", "-s", "-t", "0", "-S", home / "socket", "-L", home]

        def hear(*words):
            (home / "heard.raw").unlink(missing_ok=True)
            subprocess.run(
                ["spd-say", "-w", "-o", "voicewright-generic", *words], env=env, check=True, timeout=60
            )
            return np.fromfile(home / "heard.raw", "<i2") / 32768 if (home / "heard.raw").exists() else []

        with subprocess.Popen(
            command, env=env, cwd=home, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        ) as server:
            try:
                while not (home / "socket").exists() and server.poll() is None:
                    time.sleep(0.05)
                hear.home = home
                yield hear
            finally:
                server.terminate()


def test_speech_dispatcher_plays_exactly_our_speech_and_text_stays_text(dispatcher, voice_path):
    text = "It's a café'; touch ran; '$(touch ran)"
    heard = dispatcher("-i", "100", text)
    ours = Voice(voice_path).say(text).samples
    np.testing.assert_allclose(heard[: len(ours)], ours, atol=1e-4)
    assert not (dispatcher.home / "ran").exists()


def test_the_module_survives_a_message_with_no_words_and_obeys_the_rate(dispatcher):
    dispatcher("...")
    plain, fast = (
        len(dispatcher("-r", rate, "The quick brown fox jumps over the lazy dog.")) for rate in ("0", "100")
    )
    assert plain / fast == pytest.approx(3, rel=0.15)
