"""The `[text]` table."""

from pathlib import Path

from .base import Table


class TextSettings(Table):
    """How text becomes phones."""

    lexicon: Path | None = None
    """Your own pronunciations, which override the language's and teach its letter-to-sound model."""
    phone_table: Path | None = None
    """For a lexicon in another notation: each symbol, a tab, and its sound in IPA or the pack's phones."""
    spellings: Path | None = None
    """Words in the language's script, each with a tab and a Latin spelling, to learn names from."""
