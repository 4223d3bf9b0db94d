"""Nonsense words that hold every unit of an inventory."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise, permutations, product

from ...configs.errors import VoicewrightError
from ...runtime.linguistics.phones import PAUSE, PhoneSet
from ...runtime.text.ipa import nearest_phone
from .script import Diphone, Line
from .speller import Speller

Frame = Sequence[Sequence[str]]
"""The phones of one word, or of two where a pair of sounds meets only between words."""


class _Script:
    """Collects lines, each for diphones that no earlier line was recorded for."""

    def __init__(self, prefix: str, phoneset: PhoneSet, speller: Speller) -> None:
        spoken = phoneset.phones[1:]
        self.vowels = [phone.name for phone in spoken if "vowel" in phone.features]
        self.consonants = [phone.name for phone in spoken if "vowel" not in phone.features]
        if not (self.vowels and self.consonants):
            raise VoicewrightError(
                "This language has no pack, so its vowels and consonants are not known. Give a sample of it "
                "with --text."
            )
        vowels = PhoneSet(p for p in spoken if p.name in self.vowels and "diphthong" not in p.features)
        consonants = PhoneSet(phoneset[name] for name in self.consonants)
        self.t, self.k = (nearest_phone(ipa, consonants) for ipa in "tk")
        low = PhoneSet(p for p in vowels.phones if p.features.isdisjoint({"high", "mid"}))
        self.a = nearest_phone("ɑ", low) or self.vowels[0]
        self.e, self.o = (nearest_phone(ipa, vowels) or self.a for ipa in "eo")
        self.colouring = list(dict.fromkeys(nearest_phone(ipa, consonants) for ipa in "jlk"))
        """Consonants that commonly change the vowel after them."""
        self.lines: list[Line] = []
        self.covered: set[Diphone] = set()
        self._prefix, self._speller = prefix, speller

    def add(self, frames: Iterable[Frame], wanted: Sequence[Diphone], group: str) -> None:
        """Add the first frame in which a reader would say a wanted diphone. There may be none."""
        missing = [pair for pair in dict.fromkeys(wanted) if pair not in self.covered]
        for frame in frames if missing else ():
            words = [self._speller.realise(word) for word in frame]
            phones = (PAUSE, *(phone for word in words for phone in word), PAUSE)
            if targets := tuple(pair for pair in missing if pair in set(pairwise(phones))):
                name = f"{self._prefix}_{len(self.lines) + 1:04}"
                self.lines.append(
                    Line(name, " ".join(map(self._speller.spell, words)), phones, targets, group)
                )
                self.covered.update(targets)
                return


def diphone_words(phoneset: PhoneSet, speller: Speller) -> list[Line]:
    """Carrier words for every pair of phones that a reader can be made to say (Vural 2003, section 4.4)."""
    script = _Script("diphone", phoneset, speller)
    t, a, k = script.t, script.a, script.k

    def add(word: Sequence[str], wanted: Sequence[Diphone], group: str) -> None:
        script.add([[word]], wanted, group)
        for pair in wanted:
            script.add(_other_frames(pair, script), [pair], group)

    for c, v in product(script.consonants, script.vowels):
        add([t, v, c, v, c, v], [(v, c), (c, v)], "vowel and consonant")
    for v in script.vowels:
        add([v, t, v], [(PAUSE, v), (v, PAUSE)], "silence")
    for c in script.consonants:
        add([c, a, k, a, c], [(PAUSE, c), (c, PAUSE)], "silence")
    for first, second in product(script.vowels, repeat=2):
        add([t, first, second, t], [(first, second)], "two vowels")
    for first, second in product(script.consonants, repeat=2):
        add([t, a, first, second, a], [(first, second)], "two consonants")
    return script.lines


def _other_frames(pair: Diphone, script: _Script) -> Iterator[Frame]:
    """Other surroundings, for allophones that the usual frame does not bring out."""
    left, right = pair
    t, a = script.t, script.a
    vowels = dict.fromkeys([a, script.e, script.o])
    heads = [[t, v] for v in vowels] if left in script.consonants else [[c] for c in (t, *script.colouring)]
    tails = [[v] for v in vowels] if right in script.consonants else [[t, a]]
    tails += [[c, a] for c in (t, script.k)] + [[t], [a]]
    starts = [[]] if left == PAUSE else [[*head, left] for head in (*heads, [])]
    ends = [[]] if right == PAUSE else [[right, *tail] for tail in (*tails, [])]
    joined = ([start + end] for start, end in product(starts, ends))
    for frame in (*joined, *product(starts, ends)):
        if all(any(phone in script.vowels for phone in word) for word in frame):
            yield frame


def partneme_words(phoneset: PhoneSet, speller: Speller) -> list[Line]:
    """CVCVCVCV and CVVCVVCVVCVVC words, a group for each vowel (Chowdhury 2006, section 2.5).

    The groups run from back vowels to front, and the nasal vowels come last.
    """
    script = _Script("partneme", phoneset, speller)
    t, nasal = script.t, {v: "nasalised" in phoneset[v].features for v in script.vowels}
    frontness = {v: ("front" in phoneset[v].features) - ("back" in phoneset[v].features) for v in nasal}
    for v in sorted(script.vowels, key=lambda v: (nasal[v], frontness[v])):
        group = f"vowel {phoneset[v].ipa}"
        script.add([[[v, t, v]]], [(PAUSE, v), (v, PAUSE)], group)
        for c in script.consonants:
            script.add([[[c, v] * 4]], [(c, v), (v, c)], group)
        for first, second in permutations(script.vowels, 2):
            if first == v and nasal[first] == nasal[second]:
                script.add([[[*[t, first, second] * 4, t]]], [(first, second)], group)
    return script.lines


def syllable_words(phoneset: PhoneSet, speller: Speller) -> list[Line]:
    """Each vowel, each consonant, and each consonant with each vowel (Goel 2012, section 3.4)."""
    script = _Script("syllable", phoneset, speller)
    for group, phones in (("V", script.vowels), ("C", script.consonants)):
        for phone in phones:
            script.add([[[phone]]], [(PAUSE, phone), (phone, PAUSE)], group)
    for c, v in product(script.consonants, script.vowels):
        script.add([[[c, v]]], [(c, v)], "CV")
    return script.lines


DESIGNS: dict[str, Callable[[PhoneSet, Speller], list[Line]]] = {
    "diphones": diphone_words,
    "partnemes": partneme_words,
    "syllables": syllable_words,
}
