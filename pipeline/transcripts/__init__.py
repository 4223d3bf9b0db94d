"""What the corpus itself says of each take, in the language's phones: text, prompts, labels or an index."""

from .transcripts import Transcript, place_transcript, read_transcript

__all__ = ["Transcript", "place_transcript", "read_transcript"]
