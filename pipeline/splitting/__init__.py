"""Splitting a long recording into takes, given only the list of prompts that was read.

The recording is cut at every silence, and runs of pieces are matched with prompts. The first match goes by
broad classes of sound, which need no training. Its takes train the aligner, whose models then match better.
"""

from collections.abc import Sequence

from ...corpora.manifest import Session
from ...runtime.text.language import Language
from ...runtime.voicefile.archive import Section


def split_sessions(sessions: Sequence[Session], language: Language) -> Section:
    """Every reading of a prompt that was found. `choice.with_takes` makes takes of the best."""
    from .passes import find_readings  # Loads numba, which a build with nothing to split can do without.

    return find_readings(sessions, language)
