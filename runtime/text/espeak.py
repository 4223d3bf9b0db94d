"""Phones from eSpeak NG, for languages without a pack. It comes with the optional `espeak` extra."""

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
IPA_WITH_SPACES = 0x02 | ord(" ") << 8
"""Values from eSpeak NG's espeak_ng.h and speak_lib.h."""
LONGEST_DATA_PATH = 159 - len("/espeak-ng-data")
"""Bytes. eSpeak NG first tries the path with this ending, in a buffer of 160 (N_PATH_HOME) that cuts off the
rest. The names of the files beneath go into larger buffers."""
LANGUAGE_CODE = r"[a-z]{2,3}(?:-[a-z0-9]{1,12}){0,3}"

_LOCK = threading.Lock()
"""The library has one current voice for the whole process."""
_current_voice = [""]


class _VoiceQuery(ctypes.Structure):
    _fields_ = (("name", ctypes.c_char_p), ("languages", ctypes.c_char_p), ("unused", ctypes.c_void_p * 4))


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
    loaded.espeak_ListVoices.restype = ctypes.POINTER(ctypes.c_void_p)
    return None if loaded.espeak_ListVoices(None)[0] else Fault(f"cannot start ({data} holds no languages)")


def fault(code: str) -> Fault | None:
    """Why the language cannot be read, if it cannot."""
    with _LOCK:
        chosen = _choose(code)
    return chosen if isinstance(chosen, Fault) else None


def phones(text: str, code: str) -> list[str]:
    """IPA phones and stress marks."""
    with _LOCK:
        if isinstance(loaded := _choose(code), Fault):
            raise VoicewrightError(
                f"This voice reads its language ({code}) with eSpeak NG, which {loaded.cause}. {loaded.cure}"
            )
        rest = ctypes.c_char_p(text.encode(errors="ignore"))
        clauses = []
        for _ in text:
            if rest.value:
                clauses.append(loaded.espeak_TextToPhonemes(ctypes.byref(rest), UTF8, IPA_WITH_SPACES) or b"")
    # Brackets name the language of a borrowed word, and digits are tones.
    spoken = re.sub(r"\([^)]*\)|[\d\"^_?.-]", "", b" ".join(clauses).decode(errors="ignore"))
    spoken = re.sub(r" +([ʲʰː])", r"\1", spoken)
    return re.findall(r"[ˈˌ]|[^\sˈˌ]+", spoken)


def _choose(code: str) -> ctypes.CDLL | Fault:
    """The library, set to the language."""
    loaded = library()
    if isinstance(loaded, Fault):
        return loaded
    if not re.fullmatch(LANGUAGE_CODE, code):
        return UNKNOWN_LANGUAGE
    if _current_voice != [code]:
        _current_voice[0] = ""
        if loaded.espeak_SetVoiceByProperties(ctypes.byref(_VoiceQuery(None, code.encode()))):
            return UNKNOWN_LANGUAGE
        # Choosing succeeds without the language's dictionary, and every word is then silent.
        if not loaded.espeak_TextToPhonemes(ctypes.byref(ctypes.c_char_p(b"a 1")), UTF8, IPA_WITH_SPACES):
            return NO_DICTIONARY
        _current_voice[0] = code
    return loaded
