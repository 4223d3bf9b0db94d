"""Doing once the work that several stages need, where one process runs them on the same corpus."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from .records import AlignedCorpus

Result = TypeVar("Result")


def once_for_each_corpus(work: Callable[[AlignedCorpus], Result]) -> Callable[[AlignedCorpus], Result]:
    """Keep the result for as long as the corpus lives. Callers must not change it."""
    results: dict[int, Result] = {}

    @wraps(work)
    def shared(corpus: AlignedCorpus) -> Result:
        if id(corpus) not in results:
            results[id(corpus)] = work(corpus)
            weakref.finalize(corpus, results.pop, id(corpus))
        return results[id(corpus)]

    return shared
