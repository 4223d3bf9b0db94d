"""A private speech-dispatcher, whose sound card is a file."""

import os
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

from voicewright.cli.main import main


@contextmanager
def private_dispatcher(voice_path, *, generic=False):
    """Gives its `home`, its `card`, its `socket` and `spd-say`'s `env`."""
    with tempfile.TemporaryDirectory() as name:  # A socket's path must be short.
        home = Path(name)
        voice = shutil.copy(voice_path, home / 'it\'s a "voice".vw')
        settings, socket, card = home / "speech-dispatcher", home / "socket", home / "heard.raw"
        (home / "share").mkdir()
        (settings / "modules").mkdir(parents=True)
        folder = settings / "modules" if generic else home / "libexec" / "speech-dispatcher-modules"
        assert main(["export", "speech-dispatcher", str(voice), "--out", str(folder)]) == 0
        (settings / "speechd.conf").write_text('AudioOutputMethod "alsa"\n', encoding="utf-8")
        alsa = f'pcm.!default {{ type file; slave.pcm null; file "{card}"; format raw }}\n'
        (home / ".asoundrc").write_text(alsa, encoding="utf-8")
        env = {
            **os.environ,
            **dict.fromkeys(["HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"], name),
            "XDG_DATA_HOME": f"{home}/share",
            "SPEECHD_ADDRESS": f"unix_socket:{socket}",
            "SPEECHD_CMD": "/bin/false",
        }
        command = ["speech-dispatcher", "-s", "-t", "0", "-S", socket, "-L", home]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(command, env=env, cwd=home, stdout=quiet, stderr=quiet) as server:
            try:
                while not socket.exists() and server.poll() is None:
                    time.sleep(0.05)
                yield SimpleNamespace(home=home, card=card, socket=socket, env=env)
            finally:
                server.terminate()
