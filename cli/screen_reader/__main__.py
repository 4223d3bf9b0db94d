"""What exported files run. Users have them installed, so both forms are kept for good.

python -m voicewright.cli.screen_reader VOICE                      an output module, which stays running
python -m voicewright.cli.screen_reader VOICE RATE PITCH VOLUME    one message, for the generic module
"""

from __future__ import annotations

import sys
import warnings
from pathlib import Path

from ...configs.errors import VoicewrightError
from ..main import use_one_thread

if __name__ == "__main__":
    use_one_thread()
    warnings.simplefilter("ignore")
    from .messages import Settings, speak_to_wav
    from .module import Module

    voice, *scales = sys.argv[1:]
    try:
        if scales:
            rate, pitch, volume = map(int, scales)
            text = sys.stdin.buffer.read().decode(errors="ignore").strip()
            speak_to_wav(Path(voice), text, Settings(rate, pitch, volume), sys.stdout.buffer)
        else:
            Module(Path(voice), sys.stdin.buffer, sys.stdout.buffer).run()
    except VoicewrightError as error:
        sys.exit(f"voicewright: error: {error}")
