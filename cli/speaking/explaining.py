"""The table of `say --explain`: where each stretch of the output was recorded."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator

from ...runtime.speaking.speech import Spoken
from ..terminal import printable

COLUMNS = ("at", "word", "unit", "take", "start", "end", "join")


def explanation(sentence: Spoken) -> Iterator[str]:
    """A tab-separated line for each unit."""
    utterance, edges = sentence.plan.utterance, sentence.edges.tolist()
    names = [*(word.text for word in utterance.words), "-"]
    ends = [*(source.at for source in sentence.sources[1:]), edges[-1]]
    for source, end in zip(sentence.sources, ends, strict=False):
        phone = bisect_right(edges[1:-1], (source.at + end) / 2)
        texts = (names[utterance.word_of_phone[phone]], source.unit, source.take)
        times = (f"{source.start:.3f}", f"{source.end:.3f}", f"{source.join_cost:.2f}")
        yield "\t".join([f"{sentence.start + source.at:.3f}", *map(printable, texts), *times])
