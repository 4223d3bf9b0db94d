"""The two files by which speech-dispatcher finds a voice."""

from __future__ import annotations

import os
import re
import shlex
import sys
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...runtime.formats.files import replacing
from ...runtime.voicefile.reader import VoiceFile

MODULE_FILE = "sd_voicewright"
"""speech-dispatcher runs each program with this beginning in its folders of modules."""
GENERIC_FILE = "voicewright-generic.conf"
"""It gives each file with this ending in its folders of settings to its generic module."""
MODULES = "~/.local/libexec/speech-dispatcher-modules"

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


def install(file: VoiceFile, folder: Path) -> str:
    """Write both files, and say what to do next. The folder decides which of them speech-dispatcher finds."""
    script = f"#!/bin/sh\nexec {shlex.join(_program(file))}\n"
    for name, text in {GENERIC_FILE: _generic_configuration(file), MODULE_FILE: script}.items():
        with replacing(folder / name) as written:
            written.write(text.encode())
    (folder / MODULE_FILE).chmod(0o755)
    wrote = f"Wrote {MODULE_FILE} and {GENERIC_FILE} in {folder}. Restart speech-dispatcher, and try:"
    if folder.absolute().name == Path(MODULES).name:
        return f"{wrote}\n  spd-say -o voicewright Hello"
    return (
        f"{wrote}\n  spd-say -o {Path(GENERIC_FILE).stem} Hello\n"
        f"That starts Python for each message. To keep the voice loaded, export with --out {MODULES}"
    )


def _generic_configuration(file: VoiceFile) -> str:
    program = _program(file)
    if any("$" in word or not word.isprintable() for word in program):
        raise VoicewrightError(
            f"{file.path}: speech-dispatcher misreads $ and control characters in paths. Move it."
        )
    # speech-dispatcher escapes the text for single quotes.
    command = f"printf %s '$DATA' | {shlex.join(program)} $RATE $PITCH $VOLUME | $PLAY_COMMAND"
    code = language_tag(file)
    desktop = re.findall(r"^[a-z]+", os.environ.get("LANG", ""))
    languages = dict.fromkeys([code, code.partition("-")[0], *desktop, "en", "C", "c"])
    return CONFIGURATION.format(
        languages="\n".join(f'GenericLanguage "{name}" "{name}" "utf-8"' for name in languages),
        command=re.sub(r"""["'\\]""", r"\\\g<0>", command),
        code=code,
        gender=file.gender.upper(),
        name=file.identifier,
    )


def language_tag(file: VoiceFile) -> str:
    return re.sub(r"[^A-Za-z0-9]", "-", file.code)


def _program(file: VoiceFile) -> list[str]:
    return [sys.executable, "-P", "-m", __name__.rpartition(".")[0], str(file.path.absolute())]
