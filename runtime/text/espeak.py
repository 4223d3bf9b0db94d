"""The eSpeak NG library, for languages without a pack. It comes with the optional `espeak` extra."""

from __future__ import annotations

import ctypes
import re
import threading
from functools import cache
from typing import NamedTuple

from ...configs.errors import VoicewrightError
from .short_path import short_path

INSTALL = "pip install 'voicewright[espeak]'"
REINSTALL = "pip install --force-reinstall espeakng-loader"
SYNCHRONOUS, UTF8 = 1, 1
IPA = 0x02
"""Values from eSpeak NG's espeak_ng.h and speak_lib.h."""
BETWEEN_PHONES = "\t"
"""It is asked to write this between the phones of a word. No phone's name holds it."""
LONGEST_DATA_PATH = 159 - len("/espeak-ng-data")
"""Bytes. eSpeak NG first tries the path with this ending, in a buffer of 160 (N_PATH_HOME) that cuts off the
rest. The names of the files beneath go into larger buffers."""
LANGUAGE_CODE = r"[a-z]{2,3}(?:-[a-z0-9]{1,12}){0,3}"

_LOCK = threading.Lock()
"""The library has one current voice for the whole process."""
_current_voice = [""]


class _Voice(ctypes.Structure):
    _fields_ = (
        *((field, ctypes.c_char_p) for field in ("name", "languages", "file")),
        ("unused", ctypes.c_void_p * 3),
    )


class Fault(NamedTuple):
    """Why eSpeak NG cannot be used. The cause follows its name in a sentence, and the cure opens one."""

    cause: str
    cure: str = f"Reinstall it with {REINSTALL}"


NOT_INSTALLED = Fault("is not installed", f"Install it with {INSTALL}")
UNKNOWN_LANGUAGE = Fault("does not know the language", "Check the code")
NO_DICTIONARY = Fault("cannot read its dictionary of the language", f"Try {REINSTALL}")


@cache
def library() -> ctypes.CDLL | Fault:
    """The initialised library, or why there is none."""
    try:
        import espeakng_loader

        loaded = ctypes.CDLL(espeakng_loader.get_library_path())
        return _initialise(loaded, espeakng_loader.get_data_path()) or loaded
    except (ImportError, OSError, RuntimeError, AttributeError) as error:
        if isinstance(error, ModuleNotFoundError) and error.name == "espeakng_loader":
            return NOT_INSTALLED
        return Fault(f"cannot start ({error})")


def _initialise(loaded: ctypes.CDLL, data: str) -> Fault | None:
    try:
        loaded.espeak_ng_InitializePath(short_path(data, LONGEST_DATA_PATH))
    except OSError as error:
        return Fault(
            f"cannot start (it takes a data path of up to {LONGEST_DATA_PATH} bytes, and no such name could "
            f"be made for {data}: {error.strerror or error})",
            "Install it in a folder with a short, plain name",
        )
    if status := loaded.espeak_ng_Initialize(None) or loaded.espeak_ng_InitializeOutput(SYNCHRONOUS, 0, None):
        message = ctypes.create_string_buffer(512)
        loaded.espeak_ng_GetStatusCodeMessage(status, message, ctypes.c_size_t(len(message)))
        return Fault(f"cannot start (reading its data in {data}: {message.value.decode(errors='replace')})")
    loaded.espeak_TextToPhonemes.restype = ctypes.c_char_p
    loaded.espeak_GetCurrentVoice.restype = ctypes.POINTER(_Voice)
    loaded.espeak_ListVoices.restype = ctypes.POINTER(ctypes.c_void_p)
    return None if loaded.espeak_ListVoices(None)[0] else Fault(f"cannot start ({data} holds no languages)")


def fault(code: str) -> Fault | None:
    """Why the language cannot be read, if it cannot."""
    with _LOCK:
        chosen = _choose(code)
    return chosen if isinstance(chosen, Fault) else None


@cache
def language_of(code: str) -> str:
    """eSpeak NG's own code for the language, less any region: `cmn` for `zh-cn`."""
    with _LOCK:
        file: bytes = _chosen(code).espeak_GetCurrentVoice()[0].file
    return re.split(r"[/\\]", file.decode())[-1].partition("-")[0].lower()


def transcribe(text: str, code: str, *, ipa: bool = True) -> str:
    """The text's words, with spaces between them, in IPA or in eSpeak NG's own names for phones."""
    mode = IPA * ipa | ord(BETWEEN_PHONES) << 8
    # It looks one character ahead, and would hold a last letter back until the next text.
    rest = ctypes.c_char_p(f"{text}  ".encode(errors="ignore"))
    clauses = []
    with _LOCK:
        loaded = _chosen(code)
        for _ in range(len(text) + 2):
            if rest.value is None:
                break
            clauses.append(loaded.espeak_TextToPhonemes(ctypes.byref(rest), UTF8, mode) or b"")
    return b" ".join(clauses).decode(errors="ignore")


def _chosen(code: str) -> ctypes.CDLL:
    if isinstance(loaded := _choose(code), Fault):
        raise VoicewrightError(
            f"This voice reads its language ({code}) with eSpeak NG, which {loaded.cause}. {loaded.cure}"
        )
    return loaded


def _choose(code: str) -> ctypes.CDLL | Fault:
    """The library, set to the language."""
    loaded = library()
    if isinstance(loaded, Fault):
        return loaded
    if not re.fullmatch(LANGUAGE_CODE, code):
        return UNKNOWN_LANGUAGE
    if _current_voice != [code]:
        _current_voice[0] = ""
        if loaded.espeak_SetVoiceByProperties(ctypes.byref(_Voice(None, code.encode()))):
            return UNKNOWN_LANGUAGE
        # Choosing succeeds without the language's dictionary, and every word is then silent.
        if not loaded.espeak_TextToPhonemes(ctypes.byref(ctypes.c_char_p(b"a 1 ")), UTF8, IPA):
            return NO_DICTIONARY
        _current_voice[0] = code
    return loaded
