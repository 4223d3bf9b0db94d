"""The little grammar that speech needs: a word's class, and the contexts that it stands in."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..linguistics.phones import PhoneSet
from ..linguistics.utterance import WORD_CLASSES, Word
from .pronouncer import LETTER, NAME
from .tokens import Token

if TYPE_CHECKING:
    from .cues import Cues

CONTENT = "content"


class Grammar:
    def __init__(
        self, meta: Mapping[str, Any], phoneset: PhoneSet, contexts_of: Callable[[str], set[str]]
    ) -> None:
        """`contexts_of` gives the contexts in which a word has a reading of its own."""
        self._meta, self._phoneset, self._contexts_of = meta, phoneset, contexts_of
        self._cued = {name for names, _ in meta.get("cues", ()) for name in names.split()}
        self._cued_classes = [name for name in WORD_CLASSES if name in self._cued - {CONTENT, "verb"}]
        self._classes: Mapping[str, str] = meta["classes"]
        self._verb_endings = tuple(meta["verb_endings"])
        self._contexts = [
            (name, frozenset(sides["after"]), frozenset(sides["before"]))
            for name, sides in meta["contexts"].items()
        ]

    def word_class(self, token: Token, following: Word | None, contexts: frozenset[str]) -> str:
        """A cue or a list gives a function word its class. A clause's last verb is known by its ending."""
        if token.spelled or token.symbols:
            return CONTENT
        if cued := [name for name in self._cued_classes if name in contexts]:
            return cued[0]
        last = token.punctuation or following is None or following.word_class == "particle"
        verb = last and not token.proper and token.text.endswith(self._verb_endings)
        return self._classes.get(token.text, "verb" if verb else CONTENT)

    def contexts(self, tokens: Sequence[Token], place: int, following: Word | None) -> frozenset[str]:
        token = tokens[place]
        if token.spelled:
            return frozenset({LETTER})
        after, before = {"<start>"}, {"<end>"}
        if place and not (previous := tokens[place - 1]).punctuation:
            after = {previous.text, f"<{self._classes.get(previous.text, CONTENT)}>"}
        if following and not token.punctuation:
            vowel = "vowel" in self._phoneset[following.syllables[0].phones[0]].features
            before = {following.text, f"<{following.word_class}>", "<vowel>" if vowel else "<consonant>"}
        names = [name for name, left, right in self._contexts if left & after or right & before]
        if self._cued and not self._cued.isdisjoint(self._contexts_of(token.text)):
            names += self._cues(tokens, place)
        return frozenset([*names, NAME] if token.proper else names)

    @cached_property
    def _cues(self) -> Cues:
        from .cues import Cues

        return Cues(self._meta)
