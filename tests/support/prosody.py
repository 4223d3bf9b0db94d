"""A made-up language, and a made-up speaker of it whose timing and pitch follow known rules."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np

from voicewright.configs.sections.prosody import ProsodySettings
from voicewright.pipeline.prosody import train_prosody
from voicewright.pipeline.records import AlignedCorpus, AlignedTake, Alignment, Analysis, Speaker
from voicewright.runtime.linguistics.phones import Phone, PhoneSet
from voicewright.runtime.linguistics.utterance import PRIMARY, Syllable, Utterance, Word
from voicewright.runtime.prosody import Prosody
from voicewright.runtime.quantities import frame_times

TRAITS = {
    "a": "vowel voiced low",
    "i": "vowel voiced high",
    "m": "nasal voiced",
    "t": "stop",
    "s": "fricative",
}
PHONES = PhoneSet(Phone(name, name, frozenset(traits.split())) for name, traits in TRAITS.items())
SPEAKER = Speaker(16000, 100.0, 400.0, 200.0)
FUNCTION_WORDS = {"ta": "determiner", "si": "conjunction", "mi": "question", "ti": "particle"}
SECONDS = {"pau": 0.2, "a": 0.13, "i": 0.1, "m": 0.06, "t": 0.07, "s": 0.09}
DECLINATION = -1.5


def language(**pack):
    return SimpleNamespace(code="xx", phoneset=PHONES, prosody={"tunes": {"joiners": ["si"]}} | pack)


def words(text):
    """Syllables are two letters long, and a lexical word stresses its first."""
    found = []
    for token in text.split():
        name = token.rstrip(",;.?!")
        kind = FUNCTION_WORDS.get(name, "content")
        stress = PRIMARY if kind in ("content", "question") else 0
        syllables = (Syllable(tuple(name[i : i + 2]), 0 if i else stress) for i in range(0, len(name), 2))
        found.append(Word(name, tuple(syllables), token[len(name) :], kind))
    return tuple(found)


def changed(sentence, place, **changes):
    return (*sentence[:place], replace(sentence[place], **changes), *sentence[place:][1:])


def take(name, utterance, durations, semitones):
    """`semitones` is a function of the frames' times, and of which phone each lies in."""
    edges = np.concatenate([[0], np.cumsum(durations)])
    times = frame_times(edges[-1])
    phone = np.searchsorted(edges[1:-1], times, side="right")
    voiced = PHONES.having("voiced")[PHONES.numbers(utterance.phones)][phone]
    f0 = np.where(voiced, SPEAKER.pitch_median * 2 ** (semitones(times, phone) / 12), 0)
    none = np.zeros(0)
    analysis = Analysis(none, SPEAKER.rate, 0.0, edges[-1], f0, np.zeros((len(f0), 1)), none, none)
    alignment = Alignment(utterance, edges, np.zeros(len(durations)))
    return AlignedTake(name, analysis, alignment, np.ones(len(durations), dtype=bool))


def orderly_take(name, random):
    """Pauses before "si", and lengthens and raises stressed syllables, on a falling line."""
    text = " ".join(random.choice(["mama", "timasa", "sami", "tamima", "ta", "si"], random.integers(5, 9)))
    said = words(text + ".")
    utterance = Utterance(said, (*(word.text == "si" for word in said[1:]), True))
    stressed = np.array([*(s.stress for s in utterance.syllables), 0])[utterance.syllable_of_phone]
    before_m = np.roll(np.array(utterance.phones) == "m", -1)
    durations = np.array([SECONDS[p] for p in utterance.phones]) * (1 + 0.4 * stressed) * (1 + 0.3 * before_m)
    durations *= random.normal(1, 0.04, len(durations))

    def semitones(times, phone):
        accents = np.convolve(4.0 * stressed[phone], np.ones(21) / 21, "same")
        return 1 + DECLINATION * times + accents + random.normal(0, 0.1, len(times))

    return take(name, utterance, durations, semitones)


def corpus(size, make=orderly_take, **facts):
    random = np.random.default_rng(0)
    return AlignedCorpus([make(f"take{n:03}", random) for n in range(size)], PHONES, SPEAKER, **facts)


@cache
def trained_section(size=60):
    return train_prosody(corpus(size), language(), ProsodySettings(trees=40))


def prosody(size=60):
    return Prosody.from_section(trained_section(size), language())


def pitch_of(plan, word):
    """The planned hertz throughout one word."""
    phones = np.flatnonzero(plan.utterance.word_of_phone == range(len(plan.utterance.words))[word])
    times = frame_times(plan.durations.sum())
    return plan.f0[(times >= plan.edges[phones[0]]) & (times < plan.edges[phones[-1] + 1])]


def length_of(plan, word):
    return plan.durations[plan.utterance.word_of_phone == word].sum()
