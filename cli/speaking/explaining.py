"""The table of `say --explain`: where each stretch of the output was recorded."""

from __future__ import annotations

from collections.abc import Iterator

from ...runtime.speaking.speech import Spoken
from ..terminal import printable

COLUMNS = ("at", "word", "unit", "take", "start", "end", "join")


def explanation(sentence: Spoken) -> Iterator[str]:
    """A tab-separated line for each unit."""
    names = [*(word.text for word in sentence.plan.utterance.words), "-"]
    for source, place in zip(sentence.sources, sentence.word_of_source, strict=True):
        texts = (names[place], source.unit, source.take)
        times = (f"{source.start:.3f}", f"{source.end:.3f}", f"{source.join_cost:.2f}")
        yield "\t".join([f"{sentence.start + source.at:.3f}", *map(printable, texts), *times])
