"""How soon sound reaches the card after a message to speech-dispatcher, by our module and by the generic one.

python benchmarks/screen_reader.py VOICE SENTENCES.txt [--messages 20]
"""

from __future__ import annotations

import argparse
import socket
import statistics
import sys
import time
from collections.abc import Sequence
from contextlib import redirect_stdout
from itertools import cycle, islice
from pathlib import Path
from string import ascii_lowercase
from typing import TextIO

import numpy as np
from measuring import print_table, read_sentences

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.dispatcher import private_dispatcher

AUDIBLE = 100
"""Of 32,768. Opening silence does not count as sound."""
LOOK = 0.0005
"""Seconds between looks at the card's file."""
PATIENCE = 20.0
MODULES = {"voicewright": False, "voicewright-generic": True}
"""Whether each is the generic one."""


def wait_for(server: TextIO, code: str) -> None:
    while not (line := server.readline()).startswith(f"{code} "):
        if not line:
            sys.exit("speech-dispatcher has gone.")


def delay(server: TextIO, card: Path, command: str, *, generic: bool) -> float:
    """Milliseconds. Each `aplay` starts the card's file afresh, and the server itself adds to it."""
    if generic:
        card.unlink(missing_ok=True)
    before = card.stat().st_size if card.exists() else 0
    started = time.perf_counter()
    print(command, end="\r\n", file=server, flush=True)
    while not (card.exists() and (np.abs(np.fromfile(card, "<i2", offset=before)) > AUDIBLE).any()):
        time.sleep(LOOK)
        if time.perf_counter() - started > PATIENCE:
            sys.exit(f"{command!r} made no sound.")
    taken = time.perf_counter() - started
    wait_for(server, "702")
    return 1000 * taken


def rows(voice: Path, module: str, kinds: dict[str, Sequence[str]]) -> list[list[object]]:
    generic, found = MODULES[module], []
    with (
        redirect_stdout(sys.stderr),
        private_dispatcher(voice, generic=generic) as running,
        socket.socket(socket.AF_UNIX) as connection,
    ):
        connection.connect(str(running.socket))
        server = connection.makefile("rw", encoding="utf-8", newline="")
        for setting, code in ((f"OUTPUT_MODULE {module}", "216"), ("NOTIFICATION end on", "220")):
            print(f"SET self {setting}", end="\r\n", file=server, flush=True)
            wait_for(server, code)
        delay(server, running.card, "CHAR a", generic=generic)
        for kind, commands in kinds.items():
            delays = [delay(server, running.card, command, generic=generic) for command in commands]
            found.append([module, kind, statistics.median(delays), max(delays)])
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("voice", type=Path)
    parser.add_argument("sentences", type=Path)
    parser.add_argument("--messages", type=int, default=20, help="of each kind")
    args = parser.parse_args()
    kinds = {
        "a key": [f"CHAR {letter}" for letter in islice(cycle(ascii_lowercase), args.messages)],
        "a sentence": [f"SPEAK\r\n{text}\r\n." for text in read_sentences(args.sentences)[: args.messages]],
    }
    found = [row for module in MODULES for row in rows(args.voice, module, kinds)]
    print_table(["module", "message", "median ms", "longest ms"], found)


if __name__ == "__main__":
    main()
