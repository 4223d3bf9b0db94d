"""Passing each sentence, as it is spoken, to all the outputs that the user named."""

from __future__ import annotations

import argparse
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, nullcontext
from pathlib import Path
from typing import BinaryIO

from ...runtime.formats.wav import WavWriter, open_output
from ...runtime.quantities import Floats
from ...runtime.speaking.speech import Speech, sentences_of
from .reading import STANDARD_STREAM


def deliver(sentences: Iterable[Speech], rate: int, args: argparse.Namespace) -> None:
    """After an error, no file has been replaced."""
    with ExitStack() as files:
        if args.explain:
            sentences = _explained(sentences, to_stderr=STANDARD_STREAM in {args.output, args.pho_out})
        if args.pho_out:
            sentences = _with_pho(sentences, files.enter_context(_opened(args.pho_out)))
        if args.timings:
            sentences = _with_timings(sentences, files.enter_context(_opened(args.timings)), args.timings)
        blocks: Iterable[Floats] = (sentence.samples for sentence in sentences)
        if args.output:
            blocks = _with_wav(blocks, WavWriter(files.enter_context(_opened(args.output)), rate))
        if args.play:
            from .playing import play

            play(blocks, rate)
        deque(blocks, maxlen=0)


def _opened(path: Path) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdout.buffer) if path == STANDARD_STREAM else open_output(path)


def _with_wav(blocks: Iterable[Floats], writer: WavWriter) -> Iterator[Floats]:
    for block in blocks:
        writer.write(block)
        yield block
    writer.finish()


def _with_pho(sentences: Iterable[Speech], file: BinaryIO) -> Iterator[Speech]:
    for sentence in sentences:
        file.write(sentence.pho.encode(errors="replace"))
        yield sentence


def _with_timings(sentences: Iterable[Speech], file: BinaryIO, path: Path) -> Iterator[Speech]:
    from .timings import Timings

    timings = Timings(path)
    for sentence in sentences:
        timings.add(sentence)
        yield sentence
    file.write(timings.text().encode(errors="replace"))


def _explained(sentences: Iterable[Speech], *, to_stderr: bool) -> Iterator[Speech]:
    from .explaining import COLUMNS, explanation

    heading = ["\t".join(COLUMNS)]
    for speech in sentences:
        lines = heading + [line for sentence in sentences_of(speech) for line in explanation(sentence)]
        (sys.stderr if to_stderr else sys.stdout).writelines(f"{line}\n" for line in lines)
        heading = []
        yield speech
