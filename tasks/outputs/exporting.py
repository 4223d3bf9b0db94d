"""Writes a build's takes as a corpus, in a folder where it touches only the files that it wrote itself."""

from __future__ import annotations

import os
import zlib
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...configs.sections.corpus import CorpusSettings
from ...corpora.layouts.folder import Folder
from ...pipeline.tools.export.corpus import CREDITS, METADATA, audio_name, corpus_files
from ...runtime.formats.files import replacing
from ...runtime.voicefile.reader import VoiceFile
from ..cache.ledger import Ledger, read_record, write_record
from ..cache.results import open_corpus
from .publishing import VOICE, checksum_of

RECORD = ".voicewright-export"
"""Holds the checksums that each file written there may have."""


def export_corpus(out: Path, folder: Path) -> tuple[list[str], list[str]]:
    """Write the takes of the build in `out`. Returns their ids, and those that were kept out of the voice."""
    corpus, texts = open_corpus(out), Ledger.of(out).texts
    if not texts:
        raise VoicewrightError(f"{out}: was built by an earlier release. Run the build again.")
    voice = VoiceFile(out / VOICE)

    def files() -> Iterator[tuple[str, bytes]]:
        return corpus_files(corpus, texts, voice.language, voice.credit)

    # Everything is made once before anything is written, so that a refusal leaves the folder as it was.
    new = {name: zlib.crc32(content) for name, content in files()}
    old: dict[str, list[int]] = read_record(folder / RECORD)
    ours = _own_files(folder, old, new.keys())
    write_record(folder / RECORD, {name: [ours.get(name), new.get(name)] for name in ours | new})
    for name, content in files():
        if ours.get(name) != new[name]:
            with replacing(folder / name) as file:
                file.write(content)
    for name in ours.keys() - new.keys():
        (folder / name).unlink()
    write_record(folder / RECORD, {name: [checksum] for name, checksum in new.items()})
    return [id for id in texts if audio_name(id) in new], [id for id in texts if audio_name(id) not in new]


def _own_files(folder: Path, record: Mapping[str, list[int]], wanted: Collection[str]) -> dict[str, int]:
    """The checksums of those that are still as they were written. Any other that is in the way stops it."""
    if folder.exists() and not folder.is_dir():
        raise VoicewrightError(f"{folder}: is a file. Give --out a folder.")
    recordings = [file.name for file in Folder(folder, CorpusSettings(), "").audio] if folder.exists() else []
    names = dict.fromkeys([*wanted, *recordings, *(name for name in (METADATA, CREDITS) if name in record)])
    ours = {}
    for name in names:
        if os.path.lexists(path := folder / name):
            checksum = checksum_of(path) if path.is_file() and not path.is_symlink() else None
            if checksum is None or checksum not in record.get(name, ()):
                cause = "was changed since it was exported" if name in record else "is no part of an export"
                raise VoicewrightError(f"{path}: {cause}, so nothing was written. Give --out a new folder.")
            ours[name] = checksum
    return ours
