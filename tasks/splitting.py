"""Cutting long recordings into takes: by their prompts, or by the running or timed text of a book."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from ..configs.digests import Input, digest
from ..corpora.audio.clips import Clip
from ..corpora.manifest import Passage, Session
from ..pipeline.splitting import split_sessions
from ..pipeline.splitting.books.stretches import Stretch, Stretches
from ..pipeline.splitting.books.text import Text
from .cache.pins import Pins
from .cache.results import phoneset_of
from .cache.store import Key, Result, Store, fault_of
from .execution.jobs import Job
from .execution.tasks import BuildTask, CorpusTask, ShardedTask, remembered
from .language import CompileLanguage, Remarks, language_of

RELEARN_AFTER = 0.5
"""The share of a book's chapters that must change before its reader is learnt again."""
SUPPOSED = Stretches([Stretch(0, 1, text="?")])
"""What a dry run takes a chapter to hold, until it has been searched."""


def text_of(store: Store, key: Key) -> Text:
    return Text.from_section(store.read(key)["text"])


class SplitRecordings(CorpusTask):
    """Find each prompt in the long recordings."""

    stage = "split"

    def requires(self) -> BuildTask:
        return self.need(CompileLanguage)

    def plan(self) -> Job:
        sessions, language = self.manifest.sessions, self.key(CompileLanguage)
        files = [self.build.sources.file(session.audio) for session in sessions]
        prompts = [[(p.id, p.text, p.phones) for p in session.prompts] for session in sessions]
        recipe = {"recordings": [file.digest for file in files], "prompts": prompts, "language": language}
        return self.job(recipe, sessions, files, language)

    @staticmethod
    def make(store: Store, sessions: Sequence[Session], files: Sequence[Input], language: Key) -> Result:
        found = split_sessions(sessions, store.load(language, language_of))
        for file in files:
            file.confirm()
        return {"split": found}


class TranscribeBooks(ShardedTask):
    """Read each book's words and phones. A book goes by the id of its first chapter."""

    stage, may_fail = "text", False

    def requires(self) -> BuildTask:
        return self.need(CompileLanguage)

    def plan_each(self) -> Mapping[str, Job]:
        language = self.key(CompileLanguage)
        return {
            book.chapters[0].id: self.job(
                {"text": digest([(p.text, p.span, p.opens) for p in book.passages]), "language": language},
                book.passages,
                language,
            )
            for book in self.manifest.books
        }

    @staticmethod
    def make(store: Store, passages: Sequence[Passage], language: Key) -> Result:
        return {"text": Text.of(passages, store.load(language, language_of)).to_section()}


class LearnReader(CorpusTask):
    """Learn the reader's phones from the books. It is pinned, so that a changed chapter leaves the others."""

    stage, may_fail = "reader", True

    def requires(self) -> Sequence[BuildTask]:
        return self.shards(TranscribeBooks, [book.chapters[0].id for book in self.manifest.books])

    @remembered
    def chapters(self) -> dict[str, tuple[Input, Key]]:
        """By id, the recording and the text of each one that can be opened."""
        found = {}
        for book in self.manifest.books:
            text = self.key(TranscribeBooks, book.chapters[0].id)
            for chapter in book.chapters:
                with suppress(OSError):
                    found[chapter.id] = self.build.sources.file(chapter.audio), text
        return found

    @remembered
    def pins(self) -> Pins:
        """The least id of a text's passages outlasts a correction, and not the whole text's replacement."""
        build, chapters, heard = self.build, self.chapters(), []
        for book in self.manifest.books:
            text = min(passage.id for passage in book.passages)
            heard += [digest(chapters[c.id][0].digest, text) for c in book.chapters if c.id in chapters]
        before = build.before.corpora.get(self.role, {}).get("reader", {})
        return Pins(build.store, before, heard, limit=RELEARN_AFTER, renew=build.order.recalibrate)

    def plan(self) -> Job:
        language, remarks = self.key(CompileLanguage), self.finding(CompileLanguage, Remarks)
        chapters = list(self.chapters().values())
        job = self.job({"phone set": remarks.digest if remarks else language}, chapters, language)
        return self.pins().hold(job, [(file.digest, text) for file, text in chapters])

    @staticmethod
    def make(store: Store, chapters: Sequence[tuple[Input, Key]], language: Key) -> Result:
        from ..pipeline.splitting.books.learning import learn_reader

        texts = [(file.path, store.load(text, text_of)) for file, text in chapters]
        try:
            return {"reader": learn_reader(texts, phoneset_of(store, language)).to_section()}
        finally:
            for file, _ in chapters:
                file.confirm()


class SplitChapters(ShardedTask):
    """Find what is read in each recording of a book, and cut it into takes."""

    stage = "chapters"

    def requires(self) -> BuildTask:
        return self.need(LearnReader)

    def plan_each(self) -> Mapping[str, Job]:
        reader = self.key(LearnReader)
        return {
            id: self.job({"recording": file.digest, "text": text, "reader": reader}, file, text, reader)
            for id, (file, text) in self.need(LearnReader).chapters().items()
        }

    @staticmethod
    def make(store: Store, file: Input, text: Key, reader: Key) -> Result:
        from ..pipeline.splitting.books.cutting import split_chapter
        from ..pipeline.splitting.books.learning import Reader
        from ..pipeline.splitting.pieces import cut_into_pieces

        with Clip(file, None).reading():
            pieces = cut_into_pieces(file.path)
        if fault_of(learnt := store.read(reader)):
            return learnt
        found = split_chapter(pieces, store.load(text, text_of), Reader.from_section(learnt["reader"]))
        return {"stretches": found.to_section()}

    def stretches(self) -> dict[str, Stretches | str]:
        """By chapter, what was found or why nothing was."""
        found: dict[str, Stretches | str] = {}
        for id in self.jobs():
            result = self.found(SplitChapters, id) or {"stretches": SUPPOSED.to_section()}
            found[id] = fault_of(result) or Stretches.from_section(result["stretches"])
        return found
