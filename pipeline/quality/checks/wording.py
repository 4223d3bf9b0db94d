"""What the texts lack: known pronunciations, enough of each phone, and diphones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product

from ....corpora.manifest import Take
from ....runtime.linguistics.phones import PAUSE, PhoneSet
from ....runtime.linguistics.utterance import Utterance
from ...transcripts import Transcript
from .problems import Problem

RARE = 5
"""Instances of a phone. Fewer cannot teach the aligner its sound, or give a choice of units."""
_NAMED = 12


def unknown_words(takes: Sequence[Take], transcripts: Mapping[str, Transcript]) -> Iterator[Problem]:
    """Each word once, where it first stands."""
    guessed = [(take, word) for take in takes for word in transcripts[take.id].words if word.guessed]
    counts = Counter(word.text for _, word in guessed)
    for take, word in guessed:
        if count := counts.pop(word.text, 0):
            again = f" ({count} times)" if count > 1 else ""
            cause = f"unknown word {word.text!r}{again}, guessed as {' '.join(word.phones)}"
            yield Problem("word", f"{take.origin}: {cause}. If that is wrong, add it to a lexicon.", take.id)


def coverage_problems(transcripts: Sequence[Transcript], phoneset: PhoneSet) -> Iterator[Problem]:
    counts = Counter(phone for each in transcripts for word in each.words for phone in word.phones)
    rare = sorted((name for name in phoneset.names[1:] if counts[name] < RARE), key=counts.__getitem__)
    if rare:
        listed = ", ".join(f"{name} ({counts[name]})" for name in rare)
        yield Problem(
            "phones", f"rare phones, with how often each is said: {listed}. Record words that have them."
        )
    missing = missing_diphones(transcripts, phoneset)
    if missing:
        listed = ", ".join(missing[:_NAMED])
        cause = f"missing diphones: {len(missing)} of {len(phoneset) ** 2 - 1}, such as {listed}"
        yield Problem(
            "diphones", f"{cause}. Similar ones stand in. `voicewright prompts` writes text that has them."
        )


def missing_diphones(transcripts: Sequence[Transcript], phoneset: PhoneSet) -> list[str]:
    """The pairs of the commonest phones come first."""
    said = [_utterance(each).phones for each in transcripts]
    counts = Counter(phone for phones in said for phone in phones)
    found = {(PAUSE, PAUSE), *(pair for phones in said for pair in pairwise(phones))}
    missing = [pair for pair in product(phoneset.names, repeat=2) if pair not in found]
    missing.sort(key=lambda pair: -counts[pair[0]] * counts[pair[1]])
    return [f"{left}-{right}" for left, right in missing]


def _utterance(transcript: Transcript) -> Utterance:
    words, breaks = transcript.words, transcript.breaks
    return Utterance(words, breaks) if breaks else Utterance.paused_at_punctuation(words)
