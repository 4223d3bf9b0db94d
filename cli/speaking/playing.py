"""Sending sound to the speakers, through whatever player the system has."""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...runtime.formats.wav import stream_wav, wav_bytes
from ...runtime.quantities import Floats

PLAYERS = (
    ("paplay",),
    ("aplay", "-q"),
    ("play", "-q", "-V1", "-t", "wav", "-"),
    ("ffplay", "-nodisp", "-autoexit", "-loglevel", "error", "-"),
)
"""Those that play a WAV from standard input as it arrives, best first."""
CURE = "Write a file with -o, or pipe `-o -` to a player that works."


def play(blocks: Iterable[Floats], rate: int) -> None:
    """Return once the last block has been heard."""
    if player := next((command for command in PLAYERS if shutil.which(command[0])), None):
        _pipe(player, stream_wav(blocks, rate))
    elif sys.platform == "win32":
        import winsound

        for block in blocks:
            winsound.PlaySound(wav_bytes(block, rate), winsound.SND_MEMORY)
    elif shutil.which("afplay"):
        with tempfile.TemporaryDirectory() as folder:
            sentence = Path(folder, "sentence.wav")
            for block in blocks:
                sentence.write_bytes(wav_bytes(block, rate))
                _pipe(("afplay", str(sentence)), ())
    else:
        names = ", ".join(command[0] for command in PLAYERS)
        raise VoicewrightError(f"No audio player was found. Install one of {names}. {CURE}")


def _pipe(command: Sequence[str], pieces: Iterable[bytes]) -> None:
    with tempfile.TemporaryFile() as complaints:
        with subprocess.Popen(command, bufsize=0, stdin=subprocess.PIPE, stderr=complaints) as player:
            assert player.stdin is not None
            with suppress(BrokenPipeError):  # The player has stopped, and its status says why.
                player.stdin.writelines(pieces)
        if player.returncode:
            complaints.seek(0)
            cause = complaints.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise VoicewrightError(
                f"{command[0]} could not play the sound ({cause or 'no reason given'}). {CURE}"
            )
