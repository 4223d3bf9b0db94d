"""What prosody is learnt from: each take's timing, pitch and loudness, without its audio."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...configs.errors import VoicewrightError
from ...runtime.prosody.semitones import smoothed, to_semitones
from ...runtime.prosody.sentence import Sentence
from ...runtime.quantities import FRAME_STEP, Flags, Floats, Ints, to_frames
from ..records import AlignedCorpus, AlignedTake
from ..sharing import once_for_each_corpus

HELD_OUT_SHARE = 0.1
FEWEST_HELD_OUT = 3
ENOUGH_SCORED = 80
"""Sentences. On fewer, chance would choose between rival models."""
FOLDS = 4
FEWEST_SENTENCES = 8
"""With fewer, nothing is learnt and the language's defaults are used."""
LEAST_USABLE = 0.5
"""A take with a smaller share of usable phones probably does not say what its text does."""
FEWEST_VOICED_FRAMES = 10
TAKE_LEVEL = 0.7
"""The share of a take's mean pitch that is put down to the day it was recorded, and not to its text."""


@dataclass(frozen=True)
class Example:
    id: str
    sentence: Sentence
    edges: Floats
    pitch: Floats
    """For each frame, semitones above the speaker's median, or NaN where unvoiced."""
    levels: Floats
    """Decibels in the middle of each syllable's nucleus."""
    trusted: bool

    @cached_property
    def durations(self) -> Floats:
        return np.diff(self.edges)

    @property
    def times(self) -> Floats:
        return np.arange(len(self.pitch)) * FRAME_STEP

    @cached_property
    def voiced(self) -> Flags:
        return ~np.isnan(self.pitch)

    @cached_property
    def contour(self) -> Floats:
        """The pitch, carried through unvoiced frames and smoothed."""
        frames = np.arange(len(self.pitch))
        return smoothed(np.interp(frames, frames[self.voiced], self.pitch[self.voiced]))

    @property
    def drift(self) -> float:
        """Semitones by which the whole take is high, for reasons that no model can know."""
        return TAKE_LEVEL * float(self.pitch[self.voiced].mean())

    def frames(self, times: Floats) -> Ints:
        return np.minimum(np.maximum(to_frames(times), 0), len(self.pitch) - 1)

    def sums(self, values: Floats | Flags, starts: Floats, ends: Floats) -> Floats:
        """Add up a frame track over the voiced frames of each span of time."""
        running = np.concatenate([[0.0], np.where(self.voiced, values, 0.0).cumsum()])
        return np.asarray(running[self.frames(ends)] - running[self.frames(starts)])

    def sums_in_parts(self, values: Floats, starts: Floats, ends: Floats, parts: int) -> Floats:
        """The sums in equal parts of each span, then their numbers of frames. Shape (2, spans, parts)."""
        cuts = starts[:, None] + (ends - starts)[:, None] * np.arange(parts + 1) / parts
        return np.array([self.sums(track, cuts[:, :-1], cuts[:, 1:]) for track in (values, self.voiced)])


@dataclass(frozen=True)
class Split:
    training: Sequence[Example] = ()
    held_out: Sequence[Example] = ()

    @cached_property
    def folds(self) -> list[Split]:
        """This split, then as many splits of its training sentences as make enough sentences to score."""
        folds, scored = [self], len(self.held_out)
        for fold in range(min(FOLDS, len(self.training))):
            if scored < ENOUGH_SCORED:
                rest = [example for place, example in enumerate(self.training) if place % FOLDS != fold]
                folds.append(Split(rest, self.training[fold::FOLDS]))
                scored += len(folds[-1].held_out)
        return folds

    @cached_property
    def scored(self) -> list[Example]:
        """Every fold's held-out sentences. Each is predicted by models that were trained without it."""
        return [example for fold in self.folds for example in fold.held_out]


def held_out(ids: Iterable[str]) -> frozenset[str]:
    """The takes that are kept for scoring: the tenth whose ids hash lowest, and at least three."""
    ranked = sorted(ids, key=_place)
    return frozenset(id for i, id in enumerate(ranked) if i < FEWEST_HELD_OUT or _place(id) < HELD_OUT_SHARE)


def split_corpus(corpus: AlignedCorpus, most: int) -> Split:
    """At most `most` sentences train; no held-out one is dropped for being hard."""
    if corpus.carriers:
        return Split()
    examples = _examples(corpus)
    kept_apart = held_out(example.id for example in examples)
    examples = [example for example in examples if example.voiced.sum() >= FEWEST_VOICED_FRAMES]
    training = [example for example in examples if example.trusted and example.id not in kept_apart]
    scoring = [example for example in examples if example.id in kept_apart]
    if not scoring or len(training) < FEWEST_SENTENCES - FEWEST_HELD_OUT:
        return Split()
    return Split(sorted(training, key=lambda example: _place(example.id))[:most], scoring)


def too_few_sentences(key: str, method: str) -> VoicewrightError:
    return VoicewrightError(
        f'prosody.{key} = "{method}" needs at least {FEWEST_SENTENCES} usable sentences to learn from, and '
        "this corpus has fewer. Remove the setting, or name a corpus of sentences as prosody.corpus."
    )


def _place(id: str) -> float:
    """Where an id hashes to, from 0 to 1."""
    return int.from_bytes(hashlib.sha256(id.encode(errors="replace")).digest()[:6]) / 2**48


@once_for_each_corpus
def _examples(corpus: AlignedCorpus) -> list[Example]:
    """Carrier words among the sentences say nothing of how a sentence goes."""
    return [example_of(take, corpus) for take in corpus.takes if not take.targets]


def example_of(take: AlignedTake, corpus: AlignedCorpus) -> Example:
    sentence = Sentence.of(take.alignment.utterance, corpus.phoneset)
    edges, f0 = take.alignment.edges.astype(np.float64), take.analysis.f0
    middles = to_frames((edges[sentence.nucleus] + edges[sentence.nucleus + 1]) / 2)
    return Example(
        id=take.id,
        sentence=sentence,
        edges=edges,
        pitch=to_semitones(np.where(f0 > 0, f0, np.nan), corpus.speaker.pitch_median),
        levels=take.analysis.mfcc[np.minimum(middles, len(f0) - 1), 0],
        trusted=bool(take.usable[sentence.phones > 0].mean() >= LEAST_USABLE),
    )
