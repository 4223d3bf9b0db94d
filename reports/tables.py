"""A corpus's takes, syllables and phones as tables, for phoneticians' own analysis (docs/tables.md)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType

import numpy as np
import pandas as pd

from ..pipeline.prosody.accents import label_accents
from ..pipeline.prosody.examples import FEWEST_VOICED_FRAMES, Example, example_of
from ..pipeline.prosody.stylisation import FEWEST_FRAMES, stylise
from ..pipeline.records import AlignedCorpus, AlignedTake
from ..runtime.linguistics.phones import PhoneSet
from ..runtime.prosody.patterns import word_class
from ..runtime.quantities import Array, Flags, Floats, Ints, Seconds, to_frames
from ..runtime.text.language import Language
from .spreadsheets import format_csv

TIMES = ("start", "end", "duration", "speech_duration")
TIME_DECIMALS = 6
"""A microsecond is less than any sample."""
MEASURE_DECIMALS = 2
"""For hertz, decibels and semitones, of which a hundredth is far below what a tracker can tell."""
COUNTS = ("word_number", "syllable_number", "stress", "accent")

Columns = dict[str, Array]
"""One take's rows. A DataFrame for each take would cost more than all the measuring."""


def corpus_tables(
    corpus: AlignedCorpus, language: Language, *, starts: Mapping[str, Seconds] = MappingProxyType({})
) -> dict[str, bytes]:
    """The content of takes.csv, phones.csv and syllables.csv, by name.

    `starts` says by id where a take begins in its file, if not at zero. Each take is read once.
    """
    takes, phones, syllables, sentences = [], [], [], {}
    for take in corpus.takes:
        example, start = example_of(take, corpus), starts.get(take.id, 0.0)
        takes.append(_take(take, language, start))
        times = _file_times(take, start)
        phones.append(_phones(take, example, times, corpus.phoneset))
        syllables.append(_syllables(take, example, times, corpus.phoneset))
        if not (corpus.carriers or take.targets) and example.voiced.sum() >= FEWEST_VOICED_FRAMES:
            sentences[len(takes) - 1] = example
    labels = label_accents(list(sentences.values()), len(sentences)) if sentences else []
    for place, accented in zip(sentences, labels, strict=True):
        syllables[place]["accent"][:] = accented
    tables = {
        "takes.csv": pd.DataFrame(takes),
        "phones.csv": _joined(phones).query("duration > 0"),  # A pause at either end may be empty.
        "syllables.csv": _joined(syllables),
    }
    return {name: format_csv(_rounded(table)) for name, table in tables.items()}


def _take(take: AlignedTake, language: Language, start: Seconds) -> dict[str, object]:
    analysis, utterance = take.analysis, take.alignment.utterance
    spoken, voiced = utterance.syllable_of_phone >= 0, analysis.f0[analysis.f0 > 0]
    return {
        "take": take.id,
        "language": language.code,
        "text": utterance.text,
        "start": start,
        "end": start + analysis.original_duration,
        "duration": analysis.original_duration,
        "speech_duration": float(take.alignment.durations[spoken].sum()),
        "words": len(utterance.words),
        "syllables": len(utterance.syllables),
        "phones": int(spoken.sum()),
        "usable_phones": int(take.usable[spoken].sum()),
        "f0_hz": float(np.median(voiced)) if len(voiced) else np.nan,
        "recorded_level_db": analysis.measures.level,
        "snr_db": analysis.measures.snr,
    }


def _file_times(take: AlignedTake, start: Seconds) -> Floats:
    """The phones' edges as the label files have them, with the outer pauses stretched to the take's ends."""
    times = take.alignment.edges.astype(np.float64) + take.analysis.offset + start
    times[0], times[-1] = min(start, times[1]), max(start + take.analysis.original_duration, times[-2])
    return times


def _phones(take: AlignedTake, example: Example, times: Floats, phoneset: PhoneSet) -> Columns:
    utterance, places = take.alignment.utterance, np.arange(len(take.usable))
    word, syllable = utterance.word_of_phone, utterance.syllable_of_phone
    # A pause has word and syllable -1, and so picks the blank at the end of each list.
    return {
        "take": _texts([take.id] * len(places)),
        "word_number": np.where(word < 0, np.nan, word + 1),
        "word": _texts([*(each.text for each in utterance.words), ""])[word],
        "syllable_number": np.where(syllable < 0, np.nan, syllable + 1),
        "phone": _texts(utterance.phones),
        "ipa": _texts([phoneset[name].ipa for name in utterance.phones]),
        "stress": np.array([*(each.stress for each in utterance.syllables), np.nan])[syllable],
        **_measured(take, example, times, places, places),
    }


def _syllables(take: AlignedTake, example: Example, times: Floats, phoneset: PhoneSet) -> Columns:
    sentence, lines = example.sentence, stylise(example)
    utterance, word = sentence.utterance, sentence.utterance.word_of_syllable
    letters = iter(lines.letters)
    patterns = [word_class("".join(next(letters) for _ in each.syllables)) for each in utterance.words]
    return {
        "take": _texts([take.id] * len(word)),
        "word_number": word + 1,
        "word": _texts([each.text for each in utterance.words])[word],
        "syllable_number": np.arange(len(word)) + 1,
        "phones": _texts([" ".join(each.phones) for each in utterance.syllables]),
        "ipa": _texts(["".join(phoneset[name].ipa for name in each.phones) for each in utterance.syllables]),
        "stress": np.array([each.stress for each in utterance.syllables]),
        "tone": _texts([each.tone for each in utterance.syllables]),
        **_measured(take, example, times, sentence.first, sentence.last),
        "accent": np.full(len(word), np.nan),
        "f0_slope": np.where(to_frames(lines.durations) >= FEWEST_FRAMES, lines.slopes, np.nan),
        "pattern": _texts(list(lines.letters)),
        "word_pattern": _texts(patterns)[word],
    }


def _measured(take: AlignedTake, example: Example, times: Floats, first: Ints, last: Ints) -> Columns:
    """The times, pitch and level of stretches that run from phone `first` to phone `last`, inclusive."""
    f0, power = take.analysis.f0, 10 ** (take.analysis.mfcc[:, 0].astype(np.float64) / 10)
    frames = np.clip(to_frames(example.edges), 0, len(f0))
    begin, end = frames[first], frames[last + 1]
    with np.errstate(invalid="ignore", divide="ignore"):
        voiced = _sums(example.voiced, begin, end)
        return {
            "start": times[first],
            "end": times[last + 1],
            "duration": times[last + 1] - times[first],
            "f0_hz": _sums(f0, begin, end) / voiced,
            "voiced_share": voiced / (end - begin),
            "level_db": 10 * np.log10(_sums(power, begin, end) / (end - begin)),
            "usable": (_sums(~take.usable, first, last + 1) == 0).astype(int),
        }


def _sums(values: Floats | Flags, begin: Ints, end: Ints) -> Floats:
    running = np.concatenate([[0.0], values.cumsum(dtype=np.float64)])
    return np.asarray(running[end] - running[begin])


def _texts(cells: Sequence[str]) -> Array:
    return np.array(cells, dtype=object)


def _joined(takes: Sequence[Columns]) -> pd.DataFrame:
    return pd.DataFrame({name: np.concatenate([take[name] for take in takes]) for name in takes[0]})


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    """Counts become whole numbers again, which they are not in an array with gaps."""
    decimals = {name: TIME_DECIMALS if name in TIMES else MEASURE_DECIMALS for name in table}
    return table.round(decimals).astype({name: "Int64" for name in COUNTS if name in table})
