"""Read one line of a rule file: `focus -> output / left _ right unless left _ right @class`."""

from __future__ import annotations

import re
import unicodedata
from collections import deque
from collections.abc import Sequence

from ...linguistics.utterance import WORD_CLASSES
from .alphabet import Alphabet, Choice, Mistake
from .rule import Context, Copy, Rule, any_of

TOKEN = re.compile(r'"[^"]*"|[^\s"{}()\[\]|?*+!]+|\S')
ESCAPE = re.compile(r"\\u([0-9a-fA-F]{4})")
NOTHING, EDGE = "0", "#"
REPEATS = ("?", "*", "+")
RESERVED = frozenset({*'"{}()[]|!/_=', *REPEATS, NOTHING, EDGE, "->", "unless"})
MAX_NESTING = 8
"""Brackets within brackets, named ones included. Real rules use up to five."""
MAX_CHOICE_LENGTH = 20_000
"""Characters in a bracket's regular expression. Names that repeat each other would otherwise fill memory."""


def tokens_of(line: str) -> list[str]:
    """Both spellings of a letter become one, as they do in the words that the rules read."""
    unescaped = ESCAPE.sub(lambda match: chr(int(match[1], 16)), line)
    return TOKEN.findall(unicodedata.normalize("NFC", unescaped))


def is_class(token: str) -> bool:
    return len(token) > 2 and token[0] == "<" and token[-1] == ">"


class LineReader:
    """Takes a line's tokens from the left."""

    def __init__(self, tokens: Sequence[str], alphabet: Alphabet) -> None:
        self._tokens = deque(tokens)
        self._alphabet = alphabet
        self._deepest = 0

    def members(self, closer: str = "") -> tuple[str, ...]:
        """The symbols listed up to `closer`, or to the end of the line, in order."""
        members: list[str] = []
        while not self._at(closer, ""):
            if self._at("{"):
                raise Mistake("a set cannot hold braces. List its members side by side.")
            members += (code for codes in self._sets() for code in codes)
        self._expect(closer)
        if not members:
            raise Mistake("this set is empty. List its members.")
        return tuple(members)

    def choice(self) -> Choice:
        """A line that is one bracket."""
        mirrored = LineReader(self._tokens, self._alphabet)._whole_bracket(mirrored=True)
        return Choice(self._whole_bracket(mirrored=False), mirrored, self._deepest)

    def conditions(self, line: int) -> Rule:
        """A line that is only contexts, as a rule that rewrites nothing."""
        word_class = self._word_class() if self._tokens else None
        contexts, exceptions = self._contexts("/"), self._contexts("unless")
        self._expect("")
        return Rule(line, (), (), contexts, exceptions, word_class)

    def rule(self, line: int) -> Rule:
        word_class = self._word_class()
        focus = self._focus()
        output = self._output(focus)
        contexts = self._contexts("/")
        exceptions = self._contexts("unless")
        self._expect("")
        if not focus and not (output and contexts):
            raise Mistake("an insertion needs symbols and a place. Write `0 -> x / left _ right`.")
        return Rule(line, tuple(map(frozenset, focus)), output, contexts, exceptions, word_class)

    def _word_class(self) -> str | None:
        last = self._tokens[-1]
        if not re.fullmatch(r"@\w+", last) or last in self._alphabet:
            return None
        if last[1:] not in WORD_CLASSES:
            raise Mistake(f"no word class '{last[1:]}'. Use one of: {', '.join(WORD_CLASSES)}.")
        return self._tokens.pop()[1:]

    def _focus(self) -> list[tuple[str, ...]]:
        focus: list[tuple[str, ...]] = []
        if not self._skip(NOTHING):
            focus += self._sets()
            while not self._at("->"):
                focus += self._sets()
        self._expect("->")
        return focus

    def _output(self, focus: Sequence[tuple[str, ...]]) -> tuple[str | Copy, ...]:
        if self._skip(NOTHING):
            return ()
        unpaired = deque(place for place, codes in enumerate(focus) if len(codes) > 1)
        output: list[str | Copy] = []
        while not output or not self._at("", "/", "unless"):
            if self._tokens and re.fullmatch(r"\$[0-9]{1,3}", self._tokens[0]):
                output.append(_copy(self._tokens.popleft(), len(focus)))
            else:
                output += (c[0] if len(c) == 1 else _pairing(c, focus, unpaired) for c in self._sets())
        return tuple(output)

    def _contexts(self, opener: str) -> tuple[Context, ...]:
        contexts: list[Context] = []
        while self._skip("/" if contexts else opener):
            left = self._sequence(mirrored=True, depth=0)
            self._expect("_")
            contexts.append(Context(left, self._sequence(mirrored=False, depth=0)))
        return tuple(contexts)

    def _sequence(self, *, mirrored: bool, depth: int) -> str:
        parts: list[str] = []
        while not self._at("", "_", "/", "unless", "|", ")"):
            parts += self._term(mirrored=mirrored, depth=depth)
        return "".join(reversed(parts) if mirrored else parts)

    def _term(self, *, mirrored: bool, depth: int) -> list[str]:
        if self._skip(EDGE):
            return [r"\Z"]
        if self._skip("("):
            return [self._choice(mirrored=mirrored, depth=depth + 1)]
        if self._tokens[0] in self._alphabet.choices:
            named = self._alphabet.choices[self._tokens.popleft()]
            self._reach(depth + named.depth)
            return [self._bracket(named.mirrored if mirrored else named.forwards)]
        negated = self._skip("!")
        parts = [any_of(codes, negated=negated) for codes in self._sets()]
        if len(parts) > 1 and (negated or self._at(*REPEATS)):
            raise Mistake(
                "`!`, `?`, `*` and `+` take one symbol or set, not a run of letters. Use { } or ( )?."
            )
        if self._at(*REPEATS):
            parts[0] += self._tokens.popleft()
        return parts

    def _whole_bracket(self, *, mirrored: bool) -> str:
        self._expect("(")
        expression = self._choice(mirrored=mirrored, depth=1)
        self._expect("")
        return expression

    def _choice(self, *, mirrored: bool, depth: int) -> str:
        self._reach(depth)
        options = [self._sequence(mirrored=mirrored, depth=depth)]
        while self._skip("|"):
            options.append(self._sequence(mirrored=mirrored, depth=depth))
        self._expect(")")
        return self._bracket("|".join(options))

    def _bracket(self, inside: str) -> str:
        if self._at("*", "+"):
            raise Mistake("a bracket can be optional (`?`) but cannot repeat. Repeat a set instead: {a b}*.")
        if len(inside) > MAX_CHOICE_LENGTH:
            raise Mistake("this bracket holds too much. Split the rule, or list its words under `stems`.")
        return f"(?:{inside}){'?' * self._skip('?')}"

    def _reach(self, depth: int) -> None:
        if depth > MAX_NESTING:
            raise Mistake(f"brackets are nested more than {MAX_NESTING} deep. Split the rule.")
        self._deepest = max(self._deepest, depth)

    def _sets(self) -> list[tuple[str, ...]]:
        """The next item, as the symbols allowed at each place. Only a quoted run has several places."""
        if self._skip("{"):
            return [self.members("}")]
        if self._skip("["):
            return [self._phones_with_features()]
        if self._at("", '""', *RESERVED):
            raise self._unexpected("a letter, a phone or a set")
        token = self._tokens.popleft()
        if token[0] == '"':
            return [(self._alphabet.symbol(letter),) for letter in token[1:-1]]
        return [self._alphabet.members(token) if is_class(token) else (self._alphabet.symbol(token),)]

    def _phones_with_features(self) -> tuple[str, ...]:
        features = []
        while not self._at("]", ""):
            features.append(self._tokens.popleft())
        self._expect("]")
        if not (phones := self._alphabet.having(features)):
            raise Mistake(f"no phone is [{' '.join(features)}]. Check the features in the phone table.")
        return phones

    def _at(self, *tokens: str) -> bool:
        """The empty token stands for the end of the line."""
        return (self._tokens[0] if self._tokens else "") in tokens

    def _skip(self, token: str) -> bool:
        if found := self._at(token):
            self._tokens.popleft()
        return found

    def _expect(self, token: str) -> None:
        if not self._at(token):
            raise self._unexpected(f"`{token}`" if token else "the end of the line")
        if token:
            self._tokens.popleft()

    def _unexpected(self, wanted: str) -> Mistake:
        found = f"`{self._tokens[0]}`" if self._tokens else "the end of the line"
        return Mistake(
            f"expected {wanted}, and found {found}. A rule reads `a -> b / left _ right`, with 0 for nothing."
        )


def _copy(token: str, length: int) -> Copy:
    if not 1 <= int(token[1:]) <= length:
        raise Mistake(f"there is no {token}: the rule rewrites {length} symbol(s). Count them from $1.")
    return Copy(int(token[1:]) - 1, {})


def _pairing(codes: tuple[str, ...], focus: Sequence[tuple[str, ...]], unpaired: deque[int]) -> Copy:
    """The first set after the arrow pairs with the first before it, member by member, and so on."""
    if not unpaired:
        raise Mistake("a set after the arrow has no set before it to pair with. Write one symbol.")
    place = unpaired.popleft()
    if len(focus[place]) != len(codes):
        raise Mistake(
            f"a set of {len(focus[place])} cannot become a set of {len(codes)}. Give each member one partner."
        )
    return Copy(place, dict(zip(focus[place], codes, strict=True)))
