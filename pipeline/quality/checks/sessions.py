"""What can be said of a long recording before it is split."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ....configs.errors import VoicewrightError
from ....corpora.audio import stream_audio
from ....corpora.manifest import Book, Manifest, Take
from ....runtime.quantities import Seconds
from ...transcripts import Transcript
from .lengths import USUAL_PHONE
from .problems import Facts, Problem
from .recording import inspect_recording
from .sound import session_problems

LEAST_SHARE = 0.5
"""Of the time that the prompts need. With less speech than this, many were not read."""
MOST_SHARE = 3.0
"""With more, even of a slow reader, most of what is said is not in the text."""


def inspect_sessions(
    manifest: Manifest, transcripts: Mapping[str, Transcript]
) -> tuple[Seconds, list[Problem]]:
    """How much speech the long recordings hold, and their problems."""
    speech, problems = dict[Path, Seconds](), list[Problem]()
    for path in manifest.long_recordings:
        try:
            parts = _parts(path)
        except VoicewrightError as error:
            problems.append(
                Problem("audio", str(error).replace(str(path), manifest.place(path)), excludes=True)
            )
        else:
            speech[path] = sum(facts.speech for facts in parts.values())
            problems += session_problems(manifest.place(path), parts)
    if not all(session.audio in speech for session in manifest.sessions):
        return 0.0, problems
    if manifest.sessions:
        waiting = replace(manifest, books=()).listed[len(manifest.takes) :]
        heard = sum(speech[session.audio] for session in manifest.sessions)
        problems += _misfit(manifest.sessions[0].audio.name, heard, waiting, "prompts", transcripts)
    for book in manifest.books:
        problems += _book_problems(manifest, book, speech, transcripts)
    return sum(speech.values()), [*problems, *_overview(manifest.books)]


def _book_problems(
    manifest: Manifest, book: Book, speech: Mapping[Path, Seconds], transcripts: Mapping[str, Transcript]
) -> Iterator[Problem]:
    heard = sum(speech.get(chapter.audio, 0.0) for chapter in book.chapters)
    others = f" and {len(book.chapters) - 1} more" if len(book.chapters) > 1 else ""
    name, kind = manifest.place(book.chapters[0].audio) + others, "cues" if book.timed else "sentences"
    if heard:
        yield from _misfit(name, heard, book.supposed_takes, kind, transcripts)
    else:
        cause = f"its recording, {name}, cannot be used."
        yield from (
            Problem("audio", f"{t.origin}: {cause}", t.id, excludes=True) for t in book.supposed_takes
        )


def _misfit(
    name: str, speech: Seconds, takes: Sequence[Take], kind: str, transcripts: Mapping[str, Transcript]
) -> Iterator[Problem]:
    waiting = [transcripts[take.id] for take in takes if take.id in transcripts]
    needed = USUAL_PHONE * sum(len(word.phones) for each in waiting for word in each.words)
    cause = f"{speech:.0f} s of speech for {len(waiting)} {kind}, which take about {needed:.0f} s"
    if speech < LEAST_SHARE * needed:
        yield Problem("length", f"{name}: only {cause}. Those that were not read will be left out.")
    elif kind == "sentences" and speech > MOST_SHARE * needed:
        yield Problem(
            "length", f"{name}: as much as {cause}. Check that the text is whole, and is this one's."
        )


def _overview(books: Sequence[Book]) -> Iterator[Problem]:
    if running := [book for book in books if not book.timed]:
        sentences, chapters = sum(len(b.passages) for b in running), sum(len(b.chapters) for b in running)
        yield Problem(
            "note",
            f"Sentences of running text: {sentences:,}. Long recordings: {chapters:,}. Each sentence counts "
            "as a take here. The build finds which of them were read, and leaves out what is in doubt.",
        )


def _parts(path: Path) -> dict[Seconds, Facts]:
    """The measures of each part with speech in it, by the time at which it starts."""
    parts, start = {}, 0.0
    for part in stream_audio(path):
        with suppress(VoicewrightError):
            parts[start] = inspect_recording(part)
        start += part.duration
    if not parts:
        raise VoicewrightError(f"{path}: the recording is silent. Check the microphone, and record it again.")
    return parts
