"""Writing a new test's folder."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...runtime.formats.files import replacing
from ...runtime.formats.wav import write_wav
from ...runtime.voicefile.archive import write_archive
from .folder import AUDIO, LANGUAGE, LEVEL_CHECK, Build, Design, Sentence, check_vacant, digest_of
from .stimuli.casting import Brief, make_items
from .stimuli.sounds import Item, Sound, level_check, matched
from .wording import write_wording


def create_test(folder: Path, brief: Brief) -> Design:
    """Nothing is written until every sound is made."""
    check_vacant(folder)
    items = make_items(brief)
    voices = [system.voice for system in brief.systems if system.voice]
    design = Design(
        kind=brief.kind,
        secret=secrets.token_hex(16),
        systems=tuple(items[0].sounds),
        sentences=tuple(Sentence(id=item.id, text=item.text, systems=tuple(item.sounds)) for item in items),
        language=brief.language,
        credit="\n\n".join(dict.fromkeys(voice.credit for voice in voices if voice.credit)),
        builds=_builds(folder, brief),
    )
    # In order of name, so that the files' times tell nothing either.
    for name, sound in sorted(_files(design, items), key=lambda file: file[0]):
        write_wav(folder / AUDIO / name, sound.samples, sound.rate)
    if design.rules.form == "text" and voices:
        with replacing(folder / LANGUAGE) as file:
            write_archive(file, {"language": voices[0].sections["language"]})
    write_wording(folder, design.rules)
    design.save(folder)
    return design


def _files(design: Design, items: Sequence[Item]) -> Iterator[tuple[str, Sound]]:
    groups = [list(item.sounds.values()) for item in items]
    rate = max(sound.rate for sound in groups[0])
    *groups, (noise,) = matched([*groups, [level_check(rate)]], equal_lengths=design.rules.compares)
    copied = {"abx": design.systems, "mushra": design.systems[:1]}.get(design.kind, ())
    yield LEVEL_CHECK, noise
    for number, (item, sounds) in enumerate(zip(items, groups, strict=True)):
        for system, sound in zip(item.sounds, sounds, strict=True):
            yield design.file_of(number, system), sound
            if system in copied:
                yield design.file_of(number, system, copy=True), sound


def _builds(folder: Path, brief: Brief) -> tuple[Build, ...]:
    voices = {s.build.resolve(): s.voice.path for s in brief.systems if s.build and s.voice}
    return tuple(
        Build(path=_path_from(folder, build), voice=digest_of(voice)) for build, voice in voices.items()
    )


def _path_from(folder: Path, build: Path) -> str:
    try:
        return Path(os.path.relpath(build, folder.resolve())).as_posix()
    except ValueError:  # They are on different drives.
        return str(build)
