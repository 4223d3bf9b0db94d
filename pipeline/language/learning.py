"""Whether and how a letter-to-sound model should learn from a lexicon."""

from __future__ import annotations

from collections.abc import Sequence

from ...runtime.linguistics.phones import PhoneSet
from ...runtime.text.graphones import Graphones
from ...runtime.text.lexicon import Entry
from ...runtime.text.pronouncer import Pronouncer
from ...runtime.text.tokens import MAX_WORD_LETTERS
from ...runtime.text.writing import Writing
from ...runtime.voicefile.archive import Section
from .graphones import Example, train_graphones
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
    """A model for the words that the lexicon lacks, or None where the language's rules do better."""
    writing, phoneset = Writing(pack.meta["writing"]), pack.phoneset
    first = {e.word: e.symbols for e in reversed(entries) if not e.context and writing.is_native(e.word)}
    words = sorted(word for word in first if 0 < len(word) <= MAX_WORD_LETTERS and " " not in word)
    if pack.meta["dictionary"]:
        return train_graphones([Example(word, first[word], ()) for word in words])
    examples = [Example(word, first[word], _phones(pronouncer.by_rule(word), phoneset)) for word in words]
    if has_rules and len(examples) < TRUSTED_WORDS and not _beat_rules(examples, phoneset):
        return None
    return train_graphones(examples)


def _beat_rules(examples: Sequence[Example], phoneset: PhoneSet) -> bool:
    """Whether a model says more words rightly than rules do, by cross-validation."""
    if len(examples) < MIN_WORDS:
        return False
    right = 0
    for fold in range(FOLDS):
        section = train_graphones([e for n, e in enumerate(examples) if n % FOLDS != fold])
        if section is None:
            return False
        model = Graphones(section)
        for word, symbols, ruled in examples[fold::FOLDS]:
            right += _phones(model.predict(word, ruled), phoneset) == _phones(symbols, phoneset)
    by_rule = sum(ruled == _phones(symbols, phoneset) for _, symbols, ruled in examples)
    return right > max(by_rule, MIN_ACCURACY * len(examples))


def _phones(symbols: Sequence[str], phoneset: PhoneSet) -> tuple[str, ...]:
    return tuple(symbol for symbol in symbols if symbol in phoneset)
