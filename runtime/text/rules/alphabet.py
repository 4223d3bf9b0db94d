"""The symbols and classes that a rule file may name, and the one-character code of each symbol."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from ...linguistics.phones import FEATURES, PhoneSet
from .marks import MARKS


class Mistake(Exception):
    """Something wrong on one line of a rule file, with its cure. The reader adds the file and the line."""


def suggestion(name: str, known: Iterable[str]) -> str:
    return "".join(f" Did you mean {close}?" for close in get_close_matches(name, list(known), n=1))


class Choice(NamedTuple):
    """A bracket that has been given a name, as regular expressions that read each way."""

    forwards: str
    mirrored: str
    depth: int


class Alphabet:
    """Codes are small and dense, which makes sets of them quick to compile and to match."""

    def __init__(self, phoneset: PhoneSet | None) -> None:
        self._phones = phoneset.phones[1:] if phoneset else ()
        self._codes: dict[str, str] = {}
        self.names: list[str] = []
        self.classes: dict[str, tuple[str, ...]] = {}
        self.choices: dict[str, Choice] = {}
        self.spoken = {self.declare(name) for name in (*(phone.name for phone in self._phones), *MARKS)}

    def __contains__(self, name: str) -> bool:
        return name in self._codes

    def declare(self, name: str) -> str:
        if name not in self._codes:
            self._codes[name] = chr(len(self.names))
            self.names.append(name)
        return self._codes[name]

    def symbol(self, name: str) -> str:
        if len(name) > 1 and name not in self._codes:
            raise Mistake(
                f"'{name}' is not a phone or a single letter. Put a run of letters in double quotes, "
                f"or list a working symbol on a `symbols` line.{suggestion(name, self.names)}"
            )
        return self.declare(name)

    def members(self, name: str) -> tuple[str, ...]:
        if name in self.choices:
            raise Mistake(f"{name} names a bracket. Use it only in a context, and not in a set or after `!`.")
        if name not in self.classes:
            hint = suggestion(name, [*self.classes, *self.choices])
            raise Mistake(f"no class {name}. Define it above as `{name} = ...`.{hint}")
        return self.classes[name]

    def having(self, features: Sequence[str]) -> tuple[str, ...]:
        """The phones with all of these features, and without those written `-feature`."""
        for feature in features:
            if feature.removeprefix("-") not in FEATURES:
                raise Mistake(f"no feature '{feature}'. Use one of: {', '.join(FEATURES[1:])}.")
        return tuple(
            self._codes[phone.name]
            for phone in self._phones
            if all((f.removeprefix("-") in phone.features) != f.startswith("-") for f in features)
        )

    def encode(self, symbols: Sequence[str]) -> tuple[str, list[str]]:
        """A coded word, and the name of each code. Symbols that no rule names get codes of their own."""
        strangers = list(dict.fromkeys(symbol for symbol in symbols if symbol not in self._codes))
        spare = {symbol: chr(number) for number, symbol in enumerate(strangers, len(self.names))}
        return "".join(self._codes.get(symbol) or spare[symbol] for symbol in symbols), self.names + strangers
