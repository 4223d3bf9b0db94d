"""Synthetic speech from eSpeak NG, which stands in for a speaker where tests have no recordings."""

import ctypes
import json
import subprocess
import sys
import zlib
from pathlib import Path

RATE = 16000
SPEED, UTF8 = 1, 1
SILENCE = 0.15
"""Seconds before and after the speech."""


def record(texts, *, voice="en-us", speed=165):
    """Speak each text to its path, as 16-bit audio. eSpeak keeps global state, so it gets its own process."""
    from .needs import need_espeak  # Not above, where this file is also a script.

    need_espeak()
    order = {"texts": {str(path): text for path, text in texts.items()}, "voice": voice, "speed": speed}
    subprocess.run([sys.executable, "-P", __file__], input=json.dumps(order).encode(), check=True)


def _record(texts, voice, speed):
    import numpy as np
    import soundfile
    import soxr

    from voicewright.runtime.text import espeak

    library, chunks = espeak.library(), []
    if isinstance(library, espeak.Fault):
        sys.exit(f"eSpeak NG {library.cause}")

    @ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(ctypes.c_short), ctypes.c_int, ctypes.c_void_p)
    def collect(samples, count, _events):
        if count > 0:
            chunks.append(np.ctypeslib.as_array(samples, (count,)) / 65536)
        return 0

    rate = library.espeak_ng_GetSampleRate()
    library.espeak_SetSynthCallback(collect)
    if library.espeak_SetVoiceByName(voice.encode()):
        sys.exit(f"eSpeak NG has no voice {voice!r}")
    library.espeak_SetParameter(SPEED, speed, 0)
    for path, text in texts.items():
        chunks.clear()
        data = text.encode()
        library.espeak_Synth(data, ctypes.c_size_t(len(data) + 1), 0, 1, 0, UTF8, None, None)
        speech = np.pad(soxr.resample(np.concatenate(chunks), rate, RATE), int(SILENCE * RATE))
        room = np.random.default_rng(zlib.crc32(data)).normal(0, 2e-4, len(speech))
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(path, speech + room, RATE, subtype="PCM_16")


if __name__ == "__main__":
    _record(**json.load(sys.stdin))
