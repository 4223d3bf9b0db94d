"""Which letters of a word make which of its sounds, learnt from a lexicon by Viterbi training."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...runtime.quantities import Floats, Ints

ROUNDS = 5
SAMPLE_WORDS = 12_000
"""Enough to learn what each letter can sound like. The rest are aligned once, at the end."""
SMOOTHING = 0.01
"""Added to every count, times the first guess, so that no pairing is ever ruled out."""


@dataclass(frozen=True)
class _Batch:
    """Words with equally many letters and equally many sounds."""

    places: list[int]
    letters: Ints
    sounds: Ints


def align_letters(words: Sequence[Sequence[int]], sounds: Sequence[Sequence[int]]) -> list[list[int] | None]:
    """For each letter of each word, its sounds as `first * base + second`, where 0 is none.

    Sounds are numbered from 1, and `base` is one more than the highest. A word gets None if it has more
    than two sounds to a letter.
    """
    shape = (max(map(max, words)) + 1, max(map(max, sounds)) + 1)
    step = max(len(words) // SAMPLE_WORDS, 1)
    sample = _batches(words[::step], sounds[::step])
    guess = _first_guess(sample, *shape)
    scores = _scores(guess)
    for _ in range(ROUNDS):
        counts = SMOOTHING * guess
        for batch in sample:
            np.add.at(counts, (batch.letters, _viterbi(batch, scores, shape[1])), 1)
        scores = _scores(counts / counts.sum(axis=1, keepdims=True))
    aligned: list[list[int] | None] = [None] * len(words)
    for batch in _batches(words, sounds):
        for place, path in zip(batch.places, _viterbi(batch, scores, shape[1]).tolist(), strict=True):
            aligned[place] = path
    return aligned


def _scores(probabilities: Floats) -> Floats:
    """Logarithms that add up exactly, so that the same one of a doubled letter is silent in every word."""
    return np.asarray(np.round(np.log(probabilities) * 64) / 64, dtype=np.float32)


def _batches(words: Sequence[Sequence[int]], sounds: Sequence[Sequence[int]]) -> list[_Batch]:
    groups = defaultdict(list)
    for place, (word, said) in enumerate(zip(words, sounds, strict=True)):
        if len(said) <= 2 * len(word):
            groups[len(word), len(said)].append(place)
    return [
        _Batch(places, np.array([words[p] for p in places]), np.array([sounds[p] for p in places]))
        for places in groups.values()
    ]


def _first_guess(batches: Sequence[_Batch], letters: int, base: int) -> Floats:
    """A letter probably makes the sounds that are found about as far through the word as it is."""
    near = np.full((letters, base), 1e-3)
    for batch in batches:
        a, b = ((np.arange(n) + 0.5) / n for n in (batch.letters.shape[1], batch.sounds.shape[1]))
        weights = np.exp(-(((a[:, None] - b) * len(a)) ** 2))
        np.add.at(near, (batch.letters[:, :, None], batch.sounds[:, None, :]), weights[None])
    single = near / near.sum(axis=1, keepdims=True)
    guess = 0.3 * single[:, :, None] * single[:, None, :]
    guess[:, :, 0] = single
    guess[:, 0, 0] = 0.1
    return np.asarray(guess.reshape(letters, -1))


def _viterbi(batch: _Batch, scores: Floats, base: int) -> Ints:
    count, length = batch.letters.shape
    padded = np.pad(batch.sounds, ((0, 0), (2, 0)))
    # What a letter says if it ends at each place in the sounds, having taken none, one or two.
    said = np.stack([0 * padded[:, 1:], padded[:, 1:] * base, padded[:, :-1] * base + padded[:, 1:]])
    best = np.full((count, said.shape[2] + 2), -np.inf, dtype=np.float32)
    best[:, 2] = 0
    taken = []
    for letters in batch.letters.T:
        options = np.stack([best[:, 2:], best[:, 1:-1], best[:, :-2]]) + scores[letters[:, None], said]
        taken.append(options.argmax(axis=0))
        best[:, 2:] = options.max(axis=0)
    rows, place = np.arange(count), np.full(count, batch.sounds.shape[1])
    path = np.empty((count, length), dtype=np.intp)
    for column in reversed(range(length)):
        steps = taken[column][rows, place]
        path[:, column] = said[steps, rows, place]
        place -= steps
    return path
