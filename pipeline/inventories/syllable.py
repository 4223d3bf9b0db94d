"""The syllable inventory: C, V and CV units, and whole recordings of single words (Goel 2012, 3.5, 3.8)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...configs.sections.syllable import SyllableSettings
from ...runtime.engines.pieces import NOTHING
from ...runtime.engines.syllable import word_key
from ...runtime.linguistics.utterance import UNSTRESSED, Word
from ...runtime.quantities import Floats, Ints
from ...runtime.voicefile.archive import Section
from ..records import AlignedCorpus
from .cutting.contexts import (
    Contexts,
    best_pairs,
    cheapest,
    closings,
    fill_row,
    fill_table,
    openings,
    regardless,
)
from .cutting.cuts import Cuts, Part
from .cutting.excerpts import read_excerpts
from .cutting.filters import residual_section, split_frames
from .cutting.instances import Instances, survey
from .cutting.layout import lay_out
from .cutting.normalise import corrections, normalise_frames

VOWEL_END = 0.8
"""The share of a vowel that is kept. The rest leads into whichever sound happened to follow it."""
LOCUS = 0.88
"""Where in a vowel its ending is measured: as late as the window stays mostly inside it."""
UNVOICED_COST = 1.0
BORROWED_COST = 100.0
"""A unit that has a recording of its own is never cut from another."""


def build(corpus: AlignedCorpus, settings: SyllableSettings, calibration: Section) -> Section:
    """The `syllable` engine's section: C, V and CV units, and whole words (Goel 2012, 3.5 and 3.8)."""
    instances, cuts, tone = survey(corpus), Cuts(), settings.tone_matching
    leading, following = closings(instances, whole=True), openings(instances, whole=True)
    tables = _cut_units(instances, cuts, leading, following)
    words, unit_pieces = {}, len(cuts.unit)
    for word, rows in _lone_words(corpus, instances, settings.whole_words):
        first = cuts.add(*(Part(following, row) for row in rows[:, None]))[0, 0]
        words.update(dict.fromkeys(_keys(word), int(first)))
    excerpts = read_excerpts(corpus, instances, cuts)
    change = corrections(instances, cuts, excerpts)
    change[excerpts.cut >= unit_pieces] = 0
    frames = normalise_frames(split_frames(excerpts), change, excerpts.rate, tone=tone)
    section = residual_section(lay_out(instances, cuts, excerpts, tables), frames, excerpts.rate)
    loci, locus = _loci(corpus, instances, leading, tone)
    return Section({**section.meta, "words": words}, {**section.arrays, "loci": loci, "locus": locus})


def _loci(corpus: AlignedCorpus, instances: Instances, leading: Contexts, tone: float) -> tuple[Floats, Ints]:
    """The levels and filters that vowels end with, and which of them goes with [vowel, the phone after].

    Number 0 stands for none, where the corpus never has that phone after a vowel.
    """
    cost = leading.cost + UNVOICED_COST * np.isnan(instances.pitch[:, -1])
    rows, cuts = cheapest(leading.key, np.where(instances.having("vowel"), cost, np.inf)), Cuts()
    locus = fill_table(corpus.phoneset, leading.key[rows], np.arange(1, len(rows) + 1))
    locus[:, ~np.isin(np.arange(len(locus)), instances.after[rows])] = 0
    if not len(rows):
        return np.zeros((1, 1), np.float16), locus
    cuts.add(Part(leading, rows, LOCUS, LOCUS))
    excerpts = read_excerpts(corpus, instances, cuts)
    change = corrections(instances, cuts, excerpts)
    frames = normalise_frames(split_frames(excerpts), change, excerpts.rate, tone=tone)
    loci = np.column_stack([frames.level, np.arctanh(frames.reflection)])
    return np.insert(loci, 0, 0, axis=0).astype(np.float16), locus


def _cut_units(
    instances: Instances, cuts: Cuts, leading: Contexts, following: Contexts
) -> tuple[Ints, Ints, Ints]:
    """A vowel is its opening piece and a consonant its closing one: from a CV unit, or else a lone one."""
    phoneset, vowel = instances.phoneset, instances.having("vowel")
    in_syllable = ~vowel & (instances.phone != 0) & np.roll(vowel, -1)
    ends = np.where(vowel & ~instances.having("diphthong"), VOWEL_END, 1.0)
    context_free = regardless(instances, instances.vowel_or_unreleased() & ~np.roll(in_syllable, 1))
    own = instances.is_unit & (instances.before == 0) & (instances.after == 0)
    rows = cheapest(
        instances.phone, np.where(instances.phone == 0, np.inf, context_free.cost + BORROWED_COST * ~own)
    )
    lone = fill_row(phoneset, instances.phone[rows], cuts.add(Part(context_free, rows, last=ends[rows]))[0])
    is_vowel, contexts = phoneset.having("vowel"), np.ones_like(lone)
    opening = np.outer(np.where(is_vowel, lone, NOTHING), contexts)
    closing = np.outer(np.where(is_vowel, NOTHING, lone), contexts)
    preferring = replace(leading, cost=leading.cost + BORROWED_COST * ~instances.is_unit)
    rows = best_pairs(instances, preferring, following, in_syllable)
    onsets, nuclei = cuts.add(Part(leading, rows), Part(following, rows + 1, last=ends[rows + 1]))
    closing.flat[leading.key[rows]], opening.flat[following.key[rows + 1]] = onsets, nuclei
    return opening, np.zeros_like(lone), closing


def _lone_words(corpus: AlignedCorpus, instances: Instances, most: int) -> Iterator[tuple[Word, Ints]]:
    """The takes that hold one word and nothing else, shortest first, each with its phones' rows."""
    words = np.bincount(instances.take, instances.starts_word & (instances.phone != 0))
    spoken = instances.phone != 0
    # A word said by itself is slow, so some of its phones are pruned as too long. Most mean a faulty take.
    sound = np.bincount(instances.take, spoken * np.where(instances.usable, 1, -1)) >= 0
    for_units = np.bincount(instances.take, instances.ends_target | instances.is_unit) > 0
    takes = np.flatnonzero((words == 1) & sound & ~for_units)
    seen: set[str] = set()
    for take in takes[np.argsort(np.bincount(instances.take)[takes], kind="stable")].tolist():
        if len(seen) >= most:
            return
        (word,) = corpus.takes[take].alignment.utterance.words
        # No text will ask for a take that is known only by its phones.
        if word.text not in seen and word.text != " ".join(word.phones):
            seen.add(word.text)
            yield word, np.flatnonzero((instances.take == take) & spoken)


def _keys(word: Word) -> Iterator[str]:
    """The recording stands for each full way of saying the word that has as many phones."""
    yield word_key(word.text, word.phones)
    for way in word.alternatives:
        phones = tuple(phone for syllable in way for phone in syllable.phones)
        if len(phones) == len(word.phones) and any(syllable.stress != UNSTRESSED for syllable in way):
            yield word_key(word.text, phones)
