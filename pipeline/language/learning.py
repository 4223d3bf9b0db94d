"""Whether and how letter-to-sound trees should learn from a lexicon."""

from __future__ import annotations

from collections.abc import Sequence

from ...runtime.linguistics.phones import PhoneSet
from ...runtime.text.letter_trees import LetterTrees
from ...runtime.text.lexicon import Entry
from ...runtime.text.pronouncer import Pronouncer
from ...runtime.text.tokens import MAX_WORD_LETTERS
from ...runtime.text.writing import Writing
from ...runtime.voicefile.archive import Section
from .letter_trees import COMPACT, THOROUGH, Example, train_letter_trees
from .pack import Pack

MIN_WORDS = 20
"""Fewer say nothing about the words that they are not."""
TRUSTED_WORDS = 3000
"""A lexicon this large is a sample of the language. A smaller one may be a list of oddities."""
FOLDS = 4
MIN_ACCURACY = 0.5
"""Of held-out words. Rules get all of a list of oddities wrong, so to beat them is not enough."""


def learn_from_lexicon(
    entries: Sequence[Entry], pronouncer: Pronouncer, pack: Pack, *, has_rules: bool
) -> Section | None:
    """Trees for the words that the lexicon lacks, or None where the language's rules do better."""
    writing, phoneset = Writing(pack.meta["writing"]), pack.phoneset
    first = {e.word: e.symbols for e in reversed(entries) if not e.context and writing.is_native(e.word)}
    words = sorted(word for word in first if 0 < len(word) <= MAX_WORD_LETTERS and " " not in word)
    if pack.meta["dictionary"]:
        return train_letter_trees([Example(word, first[word], ()) for word in words], phoneset, COMPACT)
    examples = [Example(word, first[word], _phones(pronouncer.by_rule(word), phoneset)) for word in words]
    if has_rules and len(examples) < TRUSTED_WORDS and not _beat_rules(examples, phoneset):
        return None
    return train_letter_trees(examples, phoneset, THOROUGH)


def _beat_rules(examples: Sequence[Example], phoneset: PhoneSet) -> bool:
    """Whether trees say more words rightly than rules do, by cross-validation."""
    if len(examples) < MIN_WORDS:
        return False
    right = 0
    for fold in range(FOLDS):
        section = train_letter_trees(
            [e for n, e in enumerate(examples) if n % FOLDS != fold], phoneset, COMPACT
        )
        if section is None:
            return False
        trees = LetterTrees(section)
        for word, symbols, ruled in examples[fold::FOLDS]:
            right += _phones(trees.predict(word, ruled), phoneset) == _phones(symbols, phoneset)
    by_rule = sum(ruled == _phones(symbols, phoneset) for _, symbols, ruled in examples)
    return right > max(by_rule, MIN_ACCURACY * len(examples))


def _phones(symbols: Sequence[str], phoneset: PhoneSet) -> tuple[str, ...]:
    return tuple(symbol for symbol in symbols if symbol in phoneset)
