"""A voice's takes in the LJSpeech layout, from which other systems can be trained."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence

from anyascii import anyascii

from ....configs.errors import VoicewrightWarning
from ....corpora.text.phonetic import ipa_of
from ....runtime.formats.wav import wav_bytes
from ....runtime.linguistics.phones import PAUSE, PhoneSet
from ....runtime.linguistics.utterance import PRIMARY, Utterance, Word
from ....runtime.text.language import Language
from ...records import AlignedCorpus, AlignedTake

METADATA, CREDITS = "metadata.csv", "CREDITS.txt"
_EDGES = re.compile(r"""(["'(\[]*)(.*?)(["')\],;:.?!\s]*)""", re.DOTALL)
"""A written word, between the punctuation on either side."""


def audio_name(id: str) -> str:
    return f"wavs/{id}.wav"


def is_used(take: AlignedTake) -> bool:
    """A take that is badly at fault is aligned, and then kept out of the voice whole."""
    return any(
        usable
        for usable, phone in zip(take.usable, take.alignment.utterance.phones, strict=True)
        if phone != PAUSE
    )


def corpus_files(
    corpus: AlignedCorpus, texts: Mapping[str, str], language: Language, credit: str
) -> Iterator[tuple[str, bytes]]:
    """Each file's name and content. A line of the list is `id|text|the text spelt out`.

    The audio is as the voice was made from it, in 16 bits. A take with no text has its phones, in IPA.
    """
    lines = []
    for take in filter(is_used, corpus.takes):
        written = texts.get(take.id) or f"/{_in_ipa(take.alignment.utterance, corpus.phoneset)}/"
        forms = (written, written) if ipa_of(written) else (written, _spelt_out(written, language))
        # The layout has no quoting, and a bar in a text stands for a full stop.
        lines.append("|".join([take.id, *(form.replace("|", ".") for form in forms)]))
        yield audio_name(take.id), wav_bytes(take.analysis.samples, take.analysis.rate)
    yield METADATA, "".join(f"{line}\n" for line in lines).encode(errors="replace")
    if credit:
        yield CREDITS, f"{credit}\n".encode(errors="replace")


def _in_ipa(utterance: Utterance, phoneset: PhoneSet) -> str:
    def written(word: Word) -> str:
        return "".join(
            "ˈ" * (syllable.stress == PRIMARY) + "".join(phoneset[name].ipa for name in syllable.phones)
            for syllable in word.syllables
        )

    return " ".join(written(word) + word.punctuation for word in utterance.words)


def _spelt_out(text: str, language: Language) -> str:
    """With numbers, signs and abbreviations as words, and all else as it was written."""
    with warnings.catch_warnings(action="ignore", category=VoicewrightWarning):  # The build gave them.
        words = language.words(text)
    groups: list[list[Word]] = []
    for word in words:
        if word.written or not groups:
            groups.append([])
        groups[-1].append(word)
    return " ".join(map(_as_said, groups)) or text


def _as_said(words: Sequence[Word]) -> str:
    """`words` are all that one written word was read as."""
    written, edges = words[0].written, _EDGES.fullmatch(words[0].written)
    assert edges
    opening, core, closing = edges.groups()
    said = " ".join(word.text + word.punctuation for word in words[:-1]) + f" {words[-1].text}"
    is_acronym = core.isalpha() and core.isupper() and len(words) >= len(core)
    if (
        is_acronym
        or (_bare(said) == _bare(core) and not re.search(r"\d", core))
        or said.strip() == core.lower()
    ):
        return written
    said = re.sub(r"\b\w\b", lambda m: m[0].upper() if m[0].upper() in core else m[0], said.strip())
    said = said[:1].upper() + said[1:] if core[:1].isupper() else said
    return opening + said + (closing if words[-1].punctuation == "." else closing.removeprefix("."))


def _bare(text: str) -> str:
    return re.sub(r"[\W_]+", "", anyascii(text.lower()))
