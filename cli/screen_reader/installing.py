"""A module configuration for speech-dispatcher, and the program that it runs for each message.

Users' installed configurations run `python -m voicewright.cli.screen_reader VOICE RATE PITCH VOLUME`, so that
form is kept for good. Unlike `say`, it accepts any text: a failure would silence the screen reader.
"""

from __future__ import annotations

import html
import os
import re
import shlex
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..configs.errors import VoicewrightError
from .main import use_one_thread

if TYPE_CHECKING:
    from ..runtime.voicefile.reader import VoiceFile

FASTEST, HIGHEST = 3.0, 1.6
"""The factors at +100 on speech-dispatcher's scales. At -100 they divide."""

CONFIGURATION = """\
# Voicewright for speech-dispatcher's generic output module. Made by `voicewright export speech-dispatcher`.
GenericExecuteSynth "{command}"
GenericDelimiters "?!"
GenericMaxChunkLength 4000
GenericRateForceInteger 1
GenericPitchForceInteger 1
GenericVolumeForceInteger 1
GenericRateMultiply 100
GenericPitchMultiply 100
GenericVolumeMultiply 100
# For a language that is not listed here, speech-dispatcher reduces the text to Latin-1.
{languages}
AddVoice "{code}" "{gender}1" "{name}"
DefaultVoice "{name}"
"""


def configuration(file: VoiceFile) -> str:
    program = [sys.executable, "-P", "-m", __name__, str(file.path.absolute())]
    if any("$" in word or not word.isprintable() for word in program):
        raise VoicewrightError(
            f"{file.path}: speech-dispatcher misreads $ and control characters in paths. Move it."
        )
    # speech-dispatcher escapes the text for single quotes.
    command = f"printf %s '$DATA' | {shlex.join(program)} $RATE $PITCH $VOLUME | $PLAY_COMMAND"
    code = re.sub(r"[^A-Za-z0-9]", "-", file.code)
    desktop = re.findall(r"^[a-z]+", os.environ.get("LANG", ""))
    languages = dict.fromkeys([code, code.partition("-")[0], *desktop, "en", "C", "c"])
    return CONFIGURATION.format(
        languages="\n".join(f'GenericLanguage "{name}" "{name}" "utf-8"' for name in languages),
        command=re.sub(r"""["'\\]""", r"\\\g<0>", command),
        code=code,
        gender=file.gender.upper(),
        name=file.identifier,
    )


def speak_message(voice_path: str, rate: int, pitch: int, volume: int) -> None:
    """Speak standard input to standard output. The three settings run from -100 to 100."""
    from ..runtime.formats.wav import WavWriter
    from ..runtime.speaking.options import BOUNDS, Options
    from ..runtime.speaking.synthesis import speak
    from ..runtime.voicefile.reader import VoiceFile

    file, text = VoiceFile(Path(voice_path)), sys.stdin.buffer.read().decode(errors="ignore").strip()
    lowest, highest = BOUNDS["pitch"]
    options = Options(
        rate=FASTEST ** (rate / 100),
        pitch=min(max(file.prosody.pitch * HIGHEST ** (pitch / 100), lowest), highest) if pitch else None,
        volume=(volume + 100) / 200,
        ssml=len(text) == 1,
    )
    if options.ssml:  # A key that was typed: `a` is the letter, and not the article.
        text = f'<say-as interpret-as="characters">{html.escape(text)}</say-as>'
    writer = WavWriter(sys.stdout.buffer, file.rate)
    with suppress(VoicewrightError):
        for sentence in speak(file, text, options):
            writer.write(sentence.samples)
    writer.finish()


if __name__ == "__main__":
    use_one_thread()
    warnings.simplefilter("ignore")
    try:
        speak_message(sys.argv[1], *map(int, sys.argv[2:]))
    except VoicewrightError as error:
        sys.exit(f"voicewright: error: {error}")
