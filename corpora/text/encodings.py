"""Bytes as text: Unicode by its marks, and a code page only where the language settles which."""

from __future__ import annotations

import codecs
from dataclasses import dataclass, field
from pathlib import Path

from ...configs.errors import VoicewrightError
from ...configs.files import read_at_most
from ..limits import MAX_TEXT_FILE
from .formats import unread_content

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_PRAAT_BINARY = b"ooBinaryFile"
_UTF16_ZEROS = 0.04
"""More of a file's bytes than this are zero only in UTF-16, or in binary data."""
_PUNCTUATION = "‘’“”„–—…•\u00a0\u00ad«»°©®™§"
"""The same bytes in every Windows code page that has them."""
_SIGNS = "£€¥¢½¼¾×±²³¿¡ªº´№"
_LOANS = "áàâäçéèêëíîïñóôöúûü"
_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґў"
_CODE_PAGES = {
    "en": ("cp1252", _LOANS + "æœ"),
    "de": ("cp1252", _LOANS + "ß"),
    "es": ("cp1252", _LOANS),
    "fr": ("cp1252", _LOANS + "æœùÿ"),
    "it": ("cp1252", _LOANS + "ìòù"),
    "nl": ("cp1252", _LOANS),
    "pt": ("cp1252", _LOANS + "ãõ"),
    **dict.fromkeys(["da", "fi", "nb", "no", "sv"], ("cp1252", _LOANS + "åæø")),
    "tr": ("cp1254", "âçéğıİîöşûü"),
    "cs": ("cp1250", "áčďéěíňóřšťúůýž"),
    "sk": ("cp1250", "áäčďéíĺľňóôŕšťúýž"),
    "pl": ("cp1250", "ąćęłńóśźż"),
    "hu": ("cp1250", "áéíóöőúüű"),
    **dict.fromkeys(["be", "bg", "ru", "uk"], ("cp1251", _CYRILLIC)),
}
"""What Windows uses for each language, and the letters to expect. Any other letter shows a wrong guess."""


@dataclass
class TextReader:
    """Reads a corpus's text files, and remembers which of them were not Unicode."""

    lang: str = ""
    encoding: str = ""
    guessed: dict[str, str] = field(default_factory=dict)
    """The code page that was assumed for each such file."""

    def read(self, path: Path, name: str) -> str:
        """The text with plain newlines. Messages call the file `name`."""
        data = read_bounded(path, name)
        if data.startswith(_PRAAT_BINARY):
            raise VoicewrightError(
                f"{name}: in Praat's binary format. Open it there, and use Save as text file."
            )
        if cause := unread_content(data):
            raise VoicewrightError(f"{name}: holds {cause}")
        encoding = _unicode_form(data) or self.encoding or self._code_page(data, name)
        try:
            text = data.decode(encoding)
        except LookupError:
            raise VoicewrightError(
                f'The setting corpus.encoding names {encoding!r}, which is no known encoding. Try "cp1252".'
            ) from None
        except UnicodeError as error:
            line = data[: getattr(error, "start", 0)].count(b"\n") + 1
            raise VoicewrightError(f"{name}:{line}: not valid {encoding}. Save the file as UTF-8.") from None
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\0\x1a")
        if text.count("\0") > len(text) * _UTF16_ZEROS:
            raise VoicewrightError(f"{name}: holds binary data, not text. Save it as UTF-8 text.")
        return text.lstrip("\ufeff")

    def _code_page(self, data: bytes, name: str) -> str:
        page, letters = _CODE_PAGES.get(
            Path(self.lang).name.lower().replace("_", "-").split("-")[0], ("cp1252", "")
        )
        expected = set(_PUNCTUATION + (_SIGNS + letters + letters.upper() if letters else ""))
        for number, line in enumerate(data.splitlines(), 1):
            if line.isascii():
                continue
            if _is_utf8(line):
                raise _mixed(data, name)
            for word in line.decode(page, "replace").split(" "):
                if any(not letter.isascii() and letter not in expected for letter in word):
                    raise VoicewrightError(
                        f"{name}:{number}: not UTF-8, and its code page is uncertain: as {page} it reads "
                        f'{word[:40]!r}. Save the file as UTF-8, or set encoding = "{page}" (or the right '
                        "one) under [corpus] in the config."
                    )
        self.guessed[name] = page
        return page


def read_bounded(path: Path, name: str) -> bytes:
    return read_at_most(path, MAX_TEXT_FILE, name=name)


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data.rstrip(b"\0")[:4096]
    if head.count(0) > len(head) * _UTF16_ZEROS:  # In UTF-16, the high byte of every space and digit.
        return "utf-16-be" if head[0::2].count(0) > head[1::2].count(0) else "utf-16-le"
    return "utf-8" if _is_utf8(data) else None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _mixed(data: bytes, name: str) -> VoicewrightError:
    number = next(number for number, line in enumerate(data.splitlines(), 1) if not _is_utf8(line))
    return VoicewrightError(
        f"{name}:{number}: this line is not UTF-8, though others are. Retype it, and save as UTF-8."
    )
