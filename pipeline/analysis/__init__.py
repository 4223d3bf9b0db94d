"""Normalising and measuring one recording: level, pitch, epochs, spectrum."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["analyse", "calibrate_speaker"]


if TYPE_CHECKING:
    from .calibration import calibrate_speaker
    from .take import analyse
else:
    # These two need numba and Praat, which a stage that only wants `frames` should not wait for.
    def __getattr__(name):
        module = {"analyse": ".take", "calibrate_speaker": ".calibration"}.get(name)
        if module is None:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(module, __name__), name)
