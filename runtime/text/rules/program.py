"""A rule file: classes, then passes that rewrite a word one after another."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

from ....configs.errors import VoicewrightError
from ...linguistics.phones import PhoneSet
from .alphabet import Alphabet, Mistake
from .cascade import Cascade
from .forest import Forest
from .rule import Rule
from .stems import Stems
from .syntax import LineReader, is_class, tokens_of


@dataclass
class _Pass:
    is_table: bool
    backwards: bool
    rules: list[Rule] = field(default_factory=list)

    def compiled(self) -> Forest | Cascade:
        return Forest(self.rules) if self.is_table else Cascade(self.rules, self.backwards)


class Rules:
    """A parsed rule file. docs/rules.md describes the language."""

    def __init__(self, alphabet: Alphabet, passes: Sequence[_Pass | Stems]) -> None:
        self._alphabet = alphabet
        self._passes = [step if isinstance(step, Stems) else step.compiled() for step in passes]

    @classmethod
    def parse(cls, text: str, source: str, phoneset: PhoneSet | None = None) -> Rules:
        """Read rules that end in `phoneset`'s phones or, without one, in letters. `source` names the file."""
        alphabet = Alphabet(phoneset)
        passes: list[_Pass | Stems] = []
        for number, line in enumerate(text.removeprefix("\ufeff").split("\n"), 1):
            if line.strip() and not line.lstrip().startswith("#"):
                try:
                    _read_line(line, number, alphabet, passes)
                except Mistake as mistake:
                    raise VoicewrightError(f"{source}:{number}: {mistake}") from None
        if phoneset:
            _check_ends_in_phones(alphabet, passes, source)
        return cls(alphabet, passes)

    def apply(self, word: str | Sequence[str], word_class: str = "content") -> tuple[str, ...]:
        """Rewrite a spelling, or a sequence of symbols. What no rule reads comes out as it went in."""
        coded, names = self._alphabet.encode(
            unicodedata.normalize("NFC", word) if isinstance(word, str) else word
        )
        for step in self._passes:
            coded = step.apply(coded, word_class)
        return tuple(names[ord(code)] for code in coded)


def _read_line(line: str, number: int, alphabet: Alphabet, passes: list[_Pass | Stems]) -> None:
    match tokens := tokens_of(line):
        case _ if "->" in tokens:
            _add_rule(LineReader(tokens, alphabet).rule(number), passes)
        case [name, "=", *members] if is_class(name):
            _define(name, members, alphabet)
        case _ if line[0].isspace() and passes and isinstance(stems := passes[-1], Stems):
            for entry in tokens:
                stems.add(entry, number, alphabet)
        case ["stems", _, *contexts]:
            passes.append(Stems(LineReader(contexts, alphabet).conditions(number)))
        case ["symbols", *names]:
            for name in names:
                alphabet.declare(name)
        case ["table", _] | ["rules", _] | ["rules", _, "backwards"]:
            passes.append(_Pass(is_table=tokens[0] == "table", backwards=len(tokens) == 3))
        case _:
            raise Mistake(
                "this line cannot be read. Write a rule (`a -> b`, with its spaces), `<class> = ...`, "
                "`symbols ...`, `table NAME`, `rules NAME`, `rules NAME backwards`, or `stems NAME` "
                "with its stems indented below."
            )


def _define(name: str, tokens: list[str], alphabet: Alphabet) -> None:
    if name in alphabet.classes or name in alphabet.choices:
        raise Mistake(f"{name} is already defined. Choose another name.")
    if tokens[:1] == ["("]:
        alphabet.choices[name] = LineReader(tokens, alphabet).choice()
    else:
        alphabet.classes[name] = LineReader(tokens, alphabet).members()


def _add_rule(rule: Rule, passes: list[_Pass | Stems]) -> None:
    if not passes or isinstance(passes[-1], Stems):
        raise Mistake("this rule is in no pass. Put `table NAME` or `rules NAME` above it.")
    if passes[-1].is_table and not rule.focus:
        raise Mistake("a table cannot insert. Move this rule under `rules NAME`.")
    passes[-1].rules.append(rule)


def _check_ends_in_phones(alphabet: Alphabet, passes: Sequence[_Pass | Stems], source: str) -> None:
    """Refuse a rule that writes something which is no phone and which no later rule can take away."""
    allowed = set(alphabet.spoken)

    def check(written: set[str], line: int) -> None:
        if stranded := written - allowed:
            raise VoicewrightError(
                f"{source}:{line}: '{alphabet.names[ord(min(stranded))]}' is not a phone, and "
                "no later rule rewrites it. Add it to the phones, or write another symbol."
            )

    for step in reversed(passes):
        if isinstance(step, Stems):
            for code, line in step.written.items():
                check({code}, line)
            continue
        for rule in reversed(step.rules):
            check(rule.written, rule.line)
            if not step.is_table:
                allowed.update(*rule.focus)
        allowed.update(*(codes for rule in step.rules for codes in rule.focus))
