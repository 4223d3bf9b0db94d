"""The Scheme file that defines the voice: its phones, pitch and durations, and for English a front end."""

from __future__ import annotations

import os
import re
from pathlib import Path

from jinja2 import StrictUndefined, Template

from .....runtime.linguistics.phones import PAUSE, PhoneSet
from .....runtime.prosody.duration import FACTORS
from .....runtime.voicefile.reader import VoiceFile
from .coding import HEADROOM

RADIO_VOWELS = "aa ae ah ao aw ax ay eh er ey ih iy ow oy uh uw"
RADIO_CONSONANTS = "b ch d dh f g hh jh k l m n ng p r s sh t th v w y z zh"
RADIO_PHONES = frozenset(f"{RADIO_VOWELS} {RADIO_CONSONANTS}".split())
"""Those that Festival's American English lexicon uses."""


def festival_name(file: VoiceFile) -> str:
    return f"{file.identifier}_diphone"


def phone_symbols(phoneset: PhoneSet) -> dict[str, str]:
    """Each phone's name in Festival, which is its own unless Scheme or the index would misread that."""
    plain = re.compile(r"[^\W\d_][\w:~@]*")
    return {
        name: name if plain.fullmatch(name) else f"_{number}" for number, name in enumerate(phoneset.names)
    }


def voice_definition(file: VoiceFile, folder: Path) -> str:
    phoneset, durations = file.language.phoneset, file.prosody.durations.means
    symbols = phone_symbols(phoneset)
    source = Path(__file__).with_name("voice.scm.txt").read_text(encoding="utf-8")
    template: Template = Template(
        source, undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    return template.render(
        name=festival_name(file),
        folder=re.sub(r'["\\]', r"\\\g<0>", os.fspath(folder)),
        english=RADIO_PHONES.issubset(phoneset.names),
        language=re.sub(r"\W", "_", file.code),
        gender=file.gender,
        pause=PAUSE,
        phones=[(symbols[phone.name], phone.features) for phone in phoneset.phones],
        pitch=file.prosody.pitch,
        means=zip(symbols.values(), durations.means.tolist(), strict=True),
        factors=dict(zip(FACTORS, durations.factors.tolist(), strict=False)),
        gain=1 / HEADROOM,
    )
