"""Formats that are not read, so that a message can name them."""

from __future__ import annotations

import re

_AS_TEXT = "Save it as plain text or CSV."
_CURES = {
    _AS_TEXT: {
        ".doc .docx": "a Word document",
        ".odt": "an OpenDocument text",
        ".pages": "a Pages document",
        ".pdf": "a PDF document",
        ".rtf": "Rich Text Format",
        ".htm .html": "an HTML page",
        ".mobi .azw .azw3": "a Kindle book",
        ".xml": "XML",
        ".yaml .yml": "YAML",
        ".md": "Markdown",
        ".trs": "a Transcriber file",
        ".exb": "an EXMARaLDA file",
        ".cha": "a CHAT transcript",
        ".stm .ctm": "a NIST transcript",
    },
    "Save it as CSV or xlsx.": {
        ".xls .xlsb .xlsm": "an Excel workbook of another kind than xlsx",
        ".ods": "an OpenDocument spreadsheet",
        ".numbers": "a Numbers spreadsheet",
        ".db .sqlite .sqlite3": "a database",
    },
    "Export its audio as WAV files, and its text as CSV.": {
        ".parquet": "a Parquet table",
        ".arrow": "an Arrow table",
        ".tfrecord": "a TFRecord file",
        ".h5 .hdf5": "an HDF5 file",
        ".ark": "a Kaldi archive",
    },
    "Unpack it.": {
        ".zip": "a ZIP archive",
        ".tar .tgz .gz .bz2 .xz .7z .rar": "a compressed file or archive",
    },
    "Convert it to WAV or FLAC.": {
        ".wma": "Windows Media audio",
        ".amr .3gp": "AMR audio",
        ".caf": "Core Audio Format",
        ".au .snd": "Sun audio",
        ".ape .wv .shn": "compressed audio",
        ".gsm .ulaw .alaw .g729 .sln .sln16": "telephone audio",
        ".raw .pcm": "audio without a header",
        ".aup .aup3": "an Audacity project",
        ".mov .avi .mkv .wmv": "a video",
    },
}
_BY_ENDING = {
    ending: (name, cure)
    for cure, formats in _CURES.items()
    for endings, name in formats.items()
    for ending in endings.split()
}
_SIGNATURES = {
    rb"\{\\rtf\d": ".rtf",
    rb"%PDF-\d": ".pdf",
    rb"(?i)\s*<(!doctype html|html[\s>])": ".html",
    rb"PAR1\x15": ".parquet",
    rb"SQLite format 3\0": ".db",
    rb"\x1f\x8b\x08": ".gz",
}
_OFFICE = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""Word's and Excel's files begin alike, in their newer and their older formats."""


def unread_ending(ending: str) -> str:
    """The cause and cure, if files with this ending are in a format that is known and not read."""
    if ending not in _BY_ENDING:
        return ""
    name, cure = _BY_ENDING[ending]
    return f"{name} ({ending}), which is not read. {cure}"


def unread_content(data: bytes) -> str:
    """The same for a file that is named as text, and begins as something else."""
    if data.startswith(_OFFICE):
        return f"an Office document or ZIP archive, which is not read as text. {_AS_TEXT}"
    return unread_ending(next((end for sign, end in _SIGNATURES.items() if re.match(sign, data[:100])), ""))
