"""A pack's lists of terms: its units and currencies, and the words that its formats look for."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from .writing import Writing, is_letter

UNIT, CURRENCY = "unit", "currency"
MAX_TERM = 24
"""Characters in a term's written form."""
CHUNK = r"[^\W\d]+|\d+|\S"

Forms = Sequence[str]
"""How a term is said: for one, for several, and after a fraction. An empty form is not given."""


class Terms:
    """A term in lower case matches any case, unless it is a unit. Voices made by 0.1.0 have no lists."""

    def __init__(self, meta: Mapping[str, Any], writing: Writing) -> None:
        self.lists: Mapping[str, Mapping[str, Forms]] = meta.get("terms", {})
        self._lower = writing.lower
        self._keys: dict[str, frozenset[str]] = {}

    def find(self, name: str, written: str) -> Forms | None:
        terms = self.lists.get(name, {})
        if written in terms or name == UNIT:  # Mg is not mg, and 3 HR managers are no hours.
            return terms.get(written)
        return terms.get(self._lower(written)) or terms.get(written.lower())

    def after(self, name: str, text: str, start: int) -> tuple[int, Forms] | None:
        """The longest term that starts here and does not end within a word, and its end."""
        for end in range(min(start + MAX_TERM, len(text)), start, -1):
            whole = not (is_letter(text[end - 1]) and is_letter(text[end : end + 1]))
            if whole and (forms := self.find(name, text[start:end])):
                return end, forms
        return None

    def before(self, name: str, text: str, end: int, limit: int = 0) -> tuple[int, Forms] | None:
        """The longest term that ends here and starts no earlier than `limit`, and its start."""
        for start in range(max(end - MAX_TERM, limit), end):
            whole = not (start and is_letter(text[start - 1]) and is_letter(text[start]))
            if whole and (forms := self.find(name, text[start:end])):
                return start, forms
        return None

    def pattern(self, name: str) -> str:
        """Any term of a list, within a pattern that ignores case."""
        terms = sorted(self.lists[name], key=len, reverse=True)
        return "|".join(re.escape(t) if t == t.lower() else f"(?-i:{re.escape(t)})" for t in terms)

    def chunks(self, text: str) -> set[str]:
        return set(re.findall(CHUNK, self._lower(text)))

    def may_be_among(self, name: str, chunks: set[str]) -> bool:
        """A quick test that spares compiling `pattern` for a text that has none of the list's terms."""
        if name not in self._keys:
            self._keys[name] = frozenset(
                re.findall(f"(?m)^(?:{CHUNK})", self._lower("\n".join(self.lists[name])))
            )
        return not self._keys[name].isdisjoint(chunks)
