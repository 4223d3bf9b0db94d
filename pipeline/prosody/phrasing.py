"""Learning where the speaker pauses (Vural 2003, section 3.9.1)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...runtime.linguistics.utterance import Utterance
from ...runtime.models.trees import Forest
from ...runtime.prosody.phrasing import juncture_context, phrase
from ...runtime.quantities import Flags
from .examples import Split
from .fitting import fit_tree
from .scores import Score, score_classes

LEAVES = 16
SMALLEST_LEAF = 15


@dataclass(frozen=True)
class LearntPhrasing:
    tree: Forest | None = None
    scores: tuple[Score, ...] = ()


def learn_phrasing(split: Split, joiners: Sequence[str]) -> LearntPhrasing:
    """Score the breaks that speaking would make, between the words of a sentence."""
    targets, natural = (
        _breaks([e.sentence.utterance for e in part]) for part in (split.training, split.held_out)
    )
    if not len(targets) or not len(natural):
        return LearntPhrasing()
    rows = np.concatenate([juncture_context(example.sentence.utterance.words) for example in split.training])
    tree = fit_tree(rows, targets.astype(np.float32), leaves=LEAVES, smallest_leaf=SMALLEST_LEAF)
    predictions = {
        method: _breaks(
            [phrase(example.sentence.utterance.words, rival, joiners) for example in split.held_out]
        )
        for method, rival in (("cart", tree), ("punctuation", None))
    }
    scores = score_classes("phrase", predictions, natural, targets)
    return LearntPhrasing(tree if scores[0].used else None, scores)


def _breaks(utterances: Sequence[Utterance]) -> Flags:
    return np.array([flag for utterance in utterances for flag in utterance.breaks[:-1]], dtype=bool)
